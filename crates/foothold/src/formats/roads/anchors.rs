//! Where each place joins the network: at the nearest point of a road that has frontage.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::network::{MS_PER_HOUR, Network, in_space, length};
use super::rules::WALKING_KMH;
use crate::model::{Metric, Travel};

/// The way to the road counts for nothing up to here, as a house is not where its address is.
const FREE_KM: f64 = 0.1;
const OFF_ROAD_KMH: f64 = 20.0;
/// The pieces are indexed in batches, as an index of them all would take several times the network's own memory.
const PIECES_AT_ONCE: usize = 100_000;

#[derive(Clone, Copy)]
pub(super) struct Anchor {
    pub road: u32,
    /// How far along the road it is, from 0 to 1.
    pub along: f64,
    pub kilometres_off: f64,
    /// The milliseconds between the place and the road.
    pub access: u32,
}

/// A straight piece of a road, with the road's number and its own number within it.
type Piece = GeomWithData<Line<[f32; 3]>, [u32; 2]>;

/// A place's nearest piece so far.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Nearest {
    squared_distance: f32,
    piece: [u32; 2],
}

/// Nothing if no road has frontage.
pub(super) fn anchors(network: &Network, positions: &[[f64; 2]], travel: Travel) -> Option<Vec<Anchor>> {
    // Measured from a place of the market, short floats are exact to a few centimetres, and take half the room.
    let centre = in_space(*positions.first()?);
    let local = |position: [f64; 2]| {
        let spot = in_space(position);
        [0, 1, 2].map(|axis| (spot[axis] - centre[axis]) as f32)
    };
    let spots: Vec<[f32; 3]> = positions.iter().copied().map(local).collect();
    let mut nearest = vec![None; spots.len()];
    let mut pieces = Vec::new();
    for (number, road) in
        (0..).zip(&network.roads).filter(|(_, road)| road.has_frontage && network.connects(road))
    {
        let corners: Vec<[f32; 3]> = network.line(road).map(local).collect();
        let proper = (0..).zip(corners.windows(2)).filter(|(_, ends)| ends[0] != ends[1]);
        pieces.extend(proper.map(|(piece, ends)| Piece::new(Line::new(ends[0], ends[1]), [number, piece])));
        if pieces.len() >= PIECES_AT_ONCE {
            find_nearer(std::mem::take(&mut pieces), &spots, &mut nearest);
        }
    }
    find_nearer(pieces, &spots, &mut nearest);
    let anchor = |(&position, nearest): (&[f64; 2], Option<Nearest>)| {
        Some(on_piece(network, position, nearest?.piece, travel))
    };
    positions.iter().zip(nearest).map(anchor).collect()
}

/// Of equally near pieces the first counts, whatever shape the index has.
fn find_nearer(pieces: Vec<Piece>, spots: &[[f32; 3]], nearest: &mut [Option<Nearest>]) {
    let index = RTree::bulk_load(pieces);
    for (&spot, nearest) in spots.iter().zip(nearest) {
        // Most places are far from these pieces, which the index shows at once.
        if nearest
            .is_some_and(|known| index.locate_within_distance(spot, known.squared_distance).next().is_none())
        {
            continue;
        }
        for (piece, squared_distance) in index.nearest_neighbor_iter_with_distance_2(spot) {
            let found = Nearest { squared_distance, piece: piece.data };
            match nearest {
                Some(known) if squared_distance > known.squared_distance => break,
                Some(known) if found >= *known => {}
                _ => *nearest = Some(found),
            }
        }
    }
}

fn on_piece(network: &Network, position: [f64; 2], [road, piece]: [u32; 2], travel: Travel) -> Anchor {
    let line: Vec<[f64; 2]> = network.line(&network.roads[road as usize]).collect();
    let piece = piece as usize;
    let start = in_space(line[piece]);
    let spot = in_space(position);
    let nearest = Line::new(start, in_space(line[piece + 1])).nearest_point(&spot);
    let before = length(line[..=piece].iter().copied()) + Metric::Euclidean.between(start, nearest);
    let kilometres_off = Metric::Euclidean.between(spot, nearest);
    let speed = if travel == Travel::Walk { WALKING_KMH } else { OFF_ROAD_KMH };
    let hours = (kilometres_off - FREE_KM).max(0.0) / speed;
    Anchor {
        road,
        along: (before / length(line.into_iter())).min(1.0),
        kilometres_off,
        access: (MS_PER_HOUR * hours).round() as u32,
    }
}
