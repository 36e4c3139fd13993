//! The roads between junctions. Times are whole milliseconds, so they add up alike on every machine.

use std::ops::Range;

use super::extract::{Extract, Node, Way};
use crate::model::{EARTH_RADIUS_KM, Metric, Travel};

/// What a car loses at a junction of three roads or more, and at traffic lights.
const JUNCTION_MS: u32 = 500;
const SIGNALS_MS: u32 = 2_000;
pub(super) const MS_PER_HOUR: f64 = 3_600_000.0;
const MS_PER_MINUTE: f64 = 60_000.0;

/// A stretch of road from one junction to the next.
pub(super) struct Road {
    pub ends: [u32; 2],
    /// From its first end to its second, and back. Nothing for a direction that is closed.
    pub times: [Option<u32>; 2],
    /// Where its nodes stand among those of the extract's ways.
    nodes: Range<u32>,
    pub rank: u8,
    pub has_frontage: bool,
}

/// A list for each junction, all in one vector.
pub(super) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    pub fn new(junctions: usize, entries: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0; junctions + 1];
        for (junction, _) in entries.clone() {
            starts[junction as usize] += 1;
        }
        for junction in 0..junctions {
            starts[junction + 1] += starts[junction];
        }
        // Each start is the list's end for now, and moves down as the list fills.
        let mut items = vec![T::default(); starts[junctions] as usize];
        for (junction, item) in entries {
            starts[junction as usize] -= 1;
            items[starts[junction as usize] as usize] = item;
        }
        Self { starts, items }
    }

    pub fn of(&self, junction: u32) -> &[T] {
        &self.items[self.starts[junction as usize] as usize..self.starts[junction as usize + 1] as usize]
    }
}

pub(super) struct Network {
    extract: Extract,
    pub roads: Vec<Road>,
    /// The time that passing through each junction takes.
    pub delays: Vec<u32>,
    /// For each junction, those from which a road leads to it, each with the time for that road and this junction.
    pub arrivals: Lists<(u32, u32)>,
    /// Whether each junction is in the largest part in which all can reach each other.
    is_connected: Vec<bool>,
}

/// A position in space, in kilometres from the earth's centre. Over a road's short pieces a chord is as long as its arc.
pub(super) fn in_space(position: [f64; 2]) -> [f64; 3] {
    Metric::GreatCircle.prepare(position).map(|part| EARTH_RADIUS_KM * part)
}

pub(super) fn length(positions: impl Iterator<Item = [f64; 2]>) -> f64 {
    let mut spots = positions.map(in_space);
    let Some(mut last) = spots.next() else { return 0.0 };
    spots.map(|spot| Metric::Euclidean.between(std::mem::replace(&mut last, spot), spot)).sum()
}

fn positions(extract: &Extract, nodes: Range<usize>) -> impl Iterator<Item = [f64; 2]> {
    extract.way_nodes[nodes].iter().filter_map(|&node| extract.nodes[node as usize]).map(Node::position)
}

/// Cuts the ways into roads, and numbers the junctions.
struct Cutter<'a> {
    extract: &'a Extract,
    travel: Travel,
    /// How often the ways pass each node.
    uses: Vec<u8>,
    junction_at: Vec<Option<u32>>,
    delays: Vec<u32>,
    roads: Vec<Road>,
}

impl Cutter<'_> {
    fn node(&self, place: usize) -> Option<Node> {
        self.extract.nodes[self.extract.way_nodes[place] as usize]
    }

    fn junction(&mut self, place: usize) -> u32 {
        let index = self.extract.way_nodes[place] as usize;
        let node = self.node(place);
        // Each road that ends at a barrier has an end of its own there, and so leads no further.
        if let Some(known) = self.junction_at[index]
            && !node.is_some_and(|node| node.is_barrier)
        {
            return known;
        }
        let has_signals = self.travel == Travel::Drive && node.is_some_and(|node| node.has_signals);
        self.delays.push(if has_signals { SIGNALS_MS } else { 0 });
        *self.junction_at[index].insert(self.delays.len() as u32 - 1)
    }

    fn cut(&mut self, way: &Way) {
        let whole_length = way.passage.minutes.map(|_| length(positions(self.extract, way.nodes.clone())));
        let mut start = None;
        for place in way.nodes.clone() {
            // No road runs straight across what the extract's border has cut out.
            let Some(node) = self.node(place) else {
                start = None;
                continue;
            };
            let is_last = place + 1 == way.nodes.end || self.node(place + 1).is_none();
            let is_shared = self.uses[self.extract.way_nodes[place] as usize] > 1;
            match start {
                None => start = Some(place),
                Some(first) if is_last || is_shared || node.is_barrier || node.has_signals => {
                    self.add_road(way, first..place + 1, whole_length);
                    start = Some(place);
                }
                Some(_) => {}
            }
        }
    }

    fn add_road(&mut self, way: &Way, nodes: Range<usize>, whole_length: Option<f64>) {
        let kilometres = length(positions(self.extract, nodes.clone()));
        let by_timetable = way
            .passage
            .minutes
            .zip(whole_length)
            .map(|(minutes, whole)| MS_PER_MINUTE * minutes * kilometres / whole);
        let time = |speed: f64| by_timetable.unwrap_or(MS_PER_HOUR * kilometres / speed).round() as u32;
        let ends = [self.junction(nodes.start), self.junction(nodes.end - 1)];
        self.roads.push(Road {
            ends,
            times: way.passage.speeds.map(|speed| speed.map(time)),
            nodes: nodes.start as u32..nodes.end as u32,
            rank: way.passage.rank,
            has_frontage: way.passage.has_frontage,
        });
    }
}

impl Network {
    pub fn new(mut extract: Extract, travel: Travel) -> Self {
        let ways = std::mem::take(&mut extract.ways);
        let mut uses = vec![0u8; extract.nodes.len()];
        for &node in &extract.way_nodes {
            uses[node as usize] = uses[node as usize].saturating_add(1);
        }
        let junction_at = vec![None; uses.len()];
        let mut cutter =
            Cutter { extract: &extract, travel, uses, junction_at, delays: Vec::new(), roads: Vec::new() };
        for way in ways {
            cutter.cut(&way);
        }
        let Cutter { mut delays, roads, .. } = cutter;
        let mut branches = vec![0u8; delays.len()];
        for end in roads.iter().flat_map(|road| road.ends) {
            branches[end as usize] = branches[end as usize].saturating_add(1);
        }
        for (delay, branches) in delays.iter_mut().zip(branches) {
            *delay += if travel == Travel::Drive && branches > 2 { JUNCTION_MS } else { 0 };
        }
        let arcs = roads.iter().flat_map(|road| {
            (0..2).filter_map(|side| Some((road.ends[side], road.ends[1 - side], road.times[side]?)))
        });
        let arrivals = Lists::new(
            delays.len(),
            arcs.clone().map(|(from, to, time)| (to, (from, time.saturating_add(delays[to as usize])))),
        );
        let departures = Lists::new(delays.len(), arcs.map(|(from, to, _)| (from, to)));
        let is_connected = largest_strong_component(delays.len(), &departures, &arrivals);
        Self { extract, roads, delays, arrivals, is_connected }
    }

    pub fn line(&self, road: &Road) -> impl Iterator<Item = [f64; 2]> {
        positions(&self.extract, road.nodes.start as usize..road.nodes.end as usize)
    }

    /// Whether a road leads both to and from the rest of the network. A place on any other could not come or go.
    pub fn connects(&self, road: &Road) -> bool {
        road.ends.iter().all(|&end| self.is_connected[end as usize])
    }
}

/// Kosaraju's two searches, with stacks of their own, as a road network is too deep for recursion.
fn largest_strong_component(
    junctions: usize,
    departures: &Lists<u32>,
    arrivals: &Lists<(u32, u32)>,
) -> Vec<bool> {
    let mut finished = Vec::with_capacity(junctions);
    let mut is_seen = vec![false; junctions];
    let mut path = Vec::new();
    for root in 0..junctions as u32 {
        if !std::mem::replace(&mut is_seen[root as usize], true) {
            path.push((root, departures.of(root).iter()));
        }
        while let Some((junction, untried)) = path.last_mut() {
            match untried.next() {
                Some(&next) if !std::mem::replace(&mut is_seen[next as usize], true) => {
                    path.push((next, departures.of(next).iter()))
                }
                Some(_) => {}
                None => {
                    finished.push(*junction);
                    path.pop();
                }
            }
        }
    }
    let mut root_of = vec![None; junctions];
    let mut largest = (0, None);
    for &root in finished.iter().rev() {
        let mut size = 0;
        let mut pending = vec![root];
        while let Some(junction) = pending.pop() {
            if root_of[junction as usize].is_none() {
                root_of[junction as usize] = Some(root);
                size += 1;
                pending.extend(arrivals.of(junction).iter().map(|&(from, _)| from));
            }
        }
        largest = largest.max((size, Some(root)));
    }
    root_of.into_iter().map(|root| root == largest.1).collect()
}
