//! A market's distances as minutes along the roads, with the account of how they were found.

use super::anchors::{Anchor, anchors};
use super::extract;
use super::network::{Network, length};
use super::times::Search;
use crate::error::{Error, Result, counted, excerpt, refuse};
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::map::RoadMap;
use crate::model::limits::{MAX_PAIRS, all_pairs_fit};
use crate::model::{Metric, Role, Travel, labels};
use crate::remedy::{ReadOption, Remedy};

/// A place farther than this from a road is warned of.
const FAR_KM: f64 = 1.0;
/// The most roads that are drawn, and the most times that are kept to colour them.
const MOST_LINES: usize = 15_000;
const MOST_LINE_TIMES: usize = 2_000_000;
/// The part of the work that is reading, for a progress bar.
const READING: f64 = 0.4;
/// Minutes have three decimals, which keeps links short.
const MS_PER_STEP: f64 = 60.0;
const STEPS_PER_MINUTE: f64 = 1_000.0;
/// A drive that few shoppers exceed.
const USUAL_CUTOFF: f64 = 15.0;

/// Gives the places their times. `cutoff` is in minutes, and `progress` hears how much is done, from 0 to 1.
pub(in crate::formats) fn travel_times(
    bytes: &[u8],
    places: &mut Places,
    travel: Travel,
    cutoff: Option<f64>,
    progress: &mut dyn FnMut(f64),
) -> Result<(RoadMap, Vec<Note>)> {
    if places.metric != Metric::GreatCircle {
        refuse!("roads need places with longitudes and latitudes, and with no distances of their own");
    }
    let positions: Vec<[f64; 2]> =
        places.points.iter().map(|point| point.position.unwrap_or_default()).collect();
    let customers = places.having(Role::is_customer);
    let ends = places.having(Role::is_destination);
    if cutoff.is_none() && !all_pairs_fit(customers.len(), ends.len()) {
        return Err(too_many_pairs(USUAL_CUTOFF));
    }
    let network = Network::new(extract::read(bytes, travel, &mut |part| progress(READING * part))?, travel);
    let anchors = anchors(&network, &positions, travel).ok_or_else(|| Error::new("the extract has no connected streets that a place could join: download one with all its roads and their nodes"))?;
    let far_places: Vec<usize> =
        (0..anchors.len()).filter(|&point| anchors[point].kilometres_off > FAR_KM).collect();
    let notes = account(&network, places, &anchors, far_places.len())?;

    let drawn = main_roads(&network, MOST_LINES.min(MOST_LINE_TIMES / ends.len().max(1)));
    let middles = drawn.iter().map(|&road| Anchor { road, along: 0.5, kilometres_off: 0.0, access: 0 });
    let origins: Vec<Anchor> = customers.iter().map(|&point| anchors[point]).chain(middles).collect();
    // A time just past the cutoff may round down to it, so the search goes a step further.
    let limit =
        cutoff.map_or(u32::MAX - 1, |minutes| ((minutes * STEPS_PER_MINUTE + 1.0) * MS_PER_STEP) as u32);
    let mut search = Search::new(&network, &origins);
    let mut rows = vec![Vec::new(); customers.len()];
    let mut seconds = vec![Vec::new(); positions.len()];
    let mut pairs = 0;
    for (column, &end) in (0..).zip(&ends) {
        progress(READING + (1.0 - READING) * f64::from(column) / ends.len() as f64);
        for (origin, time) in search.to(&anchors[end], limit) {
            let origin = origin as usize;
            let Some(&customer) = customers.get(origin) else {
                seconds[end].push((
                    (origin - customers.len()) as u16,
                    u16::try_from(time / 1_000).unwrap_or(u16::MAX),
                ));
                continue;
            };
            // Nobody goes to the road and back to reach their own door.
            let time = if positions[customer] == positions[end] { 0 } else { time };
            rows[origin].push((column, (f64::from(time) / MS_PER_STEP).round() / STEPS_PER_MINUTE));
            pairs += 1;
        }
        if pairs > MAX_PAIRS {
            return Err(too_many_pairs(cutoff.unwrap_or(USUAL_CUTOFF) / 2.0));
        }
    }
    places.metric = Metric::of_rows(rows, ends.len(), f64::INFINITY);
    places.details.travel = Some(travel);
    places.details.cutoff = None;
    let line = |&road: &u32| {
        network
            .line(&network.roads[road as usize])
            .map(|position| position.map(|degrees| degrees as f32))
            .collect()
    };
    Ok((RoadMap { lines: drawn.iter().map(line).collect(), far_places, seconds }, notes))
}

fn too_many_pairs(cutoff: f64) -> Error {
    let remedy = Remedy::new(format!("Leave out trips of over {cutoff} minutes"), ReadOption::Cutoff, cutoff);
    Error::too_large("the trips from customers to sites and stores are past the limit of 25 million pairs")
        .offer([remedy])
}

/// The most important roads, in whole classes as far as those fit.
fn main_roads(network: &Network, most: usize) -> Vec<u32> {
    let rank = |road: &u32| network.roads[*road as usize].rank;
    let mut roads: Vec<u32> = (0..)
        .zip(&network.roads)
        .filter(|(_, road)| network.connects(road))
        .map(|(number, _)| number)
        .collect();
    roads.sort_by_key(rank);
    if let Some(cut_class) = roads.get(most).map(rank) {
        let whole_classes = roads.partition_point(|road| rank(road) < cut_class);
        roads.truncate(if whole_classes > 0 { whole_classes } else { most });
    }
    roads
}

fn account(network: &Network, places: &Places, anchors: &[Anchor], far: usize) -> Result<Vec<Note>> {
    let off = |point: &usize| anchors[*point].kilometres_off;
    let farthest =
        (0..anchors.len()).max_by(|one, other| off(one).total_cmp(&off(other))).unwrap_or_default();
    let farthest = format!(
        "the farthest place, \"{}\", is {:.2} km from a road",
        excerpt(&labels(&places.points)[farthest]),
        off(&farthest)
    );
    if 2 * far > anchors.len() {
        refuse!(
            "{far} of {} places are over {FAR_KM} km from any of its roads, so it is of another region: download one that covers the market",
            anchors.len()
        );
    }
    let [used, dropped] = [true, false].map(|connects| {
        let roads = network.roads.iter().filter(|road| network.connects(road) == connects);
        roads.fold(0.0, |sum, road| sum + length(network.line(road)))
    });
    let roads = Note::new(format!(
        "{used:.0} km of roads © OpenStreetMap contributors are used, and {dropped:.1} km of islands dropped"
    ));
    let places = match far {
        0 => Note::new(farthest),
        _ => Note::warning(format!(
            "no road is within {FAR_KM} km of {}, whose times may be far off: {farthest}",
            counted(far, "place")
        )),
    };
    Ok(vec![roads, places])
}
