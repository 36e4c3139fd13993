//! An invented town on both banks of a river, with one bridge. Links name it, so it must never change.

use crate::error::Result;
use crate::map::RoadMap;
use crate::model::{Details, Instance, Metric, Point, Travel, shortest_paths};

const COLUMNS: usize = 8;
const ROWS: usize = 6;
/// The river runs east of this column, and the bridge is in the first row.
const WEST_BANK: usize = 2;
/// A block takes a minute to drive along.
const BLOCK_METRES: f64 = 400.0;

/// People live at every crossing, and most of them up the river.
pub(crate) fn crossings() -> Vec<Point> {
    let crossing = |number: usize| {
        let column = number % COLUMNS;
        let row = number / COLUMNS;
        let weight = 10 + 6 * row + (7 * number) % 11;
        Point::new(BLOCK_METRES * column as f64, BLOCK_METRES * row as f64, weight as f64)
    };
    (0..COLUMNS * ROWS).map(crossing).collect()
}

fn streets() -> Vec<[usize; 2]> {
    let crosses_the_water = |from: usize| from % COLUMNS == WEST_BANK && from >= COLUMNS;
    let eastwards =
        (0..COLUMNS * ROWS).filter(|&from| from % COLUMNS + 1 < COLUMNS && !crosses_the_water(from));
    let northwards = (0..COLUMNS * (ROWS - 1)).map(|from| [from, from + COLUMNS]);
    eastwards.map(|from| [from, from + 1]).chain(northwards).collect()
}

fn minutes() -> Vec<Vec<f64>> {
    let mut neighbours = vec![Vec::new(); COLUMNS * ROWS];
    for [one, other] in streets() {
        neighbours[one].push((other, 1.0));
        neighbours[other].push((one, 1.0));
    }
    (0..neighbours.len()).map(|start| shortest_paths(&neighbours, start)).collect()
}

pub(crate) fn by_road(name: &str) -> Result<Instance> {
    let instance = Instance::new(name, crossings(), Metric::Matrix(minutes().concat().into()))?;
    instance.with_details(Details { travel: Some(Travel::Drive), ..Details::default() })
}

pub(crate) fn road_map() -> RoadMap {
    let crossings = crossings();
    let streets = streets();
    let position =
        |crossing: usize| crossings[crossing].position.unwrap_or_default().map(|metres| metres as f32);
    let from_middles = |minutes: Vec<f64>| {
        let seconds =
            streets.iter().map(|&[one, other]| (60.0 * (minutes[one].min(minutes[other]) + 0.5)) as u16);
        (0..).zip(seconds).collect()
    };
    RoadMap {
        lines: streets.iter().map(|ends| ends.map(position).to_vec()).collect(),
        far_places: Vec::new(),
        seconds: minutes().into_iter().map(from_middles).collect(),
    }
}
