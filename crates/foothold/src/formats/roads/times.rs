//! Dijkstra's search, backwards from one destination, for the quickest way to it from every origin.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::anchors::Anchor;
use super::network::{Lists, Network, Road};

const UNREACHED: u32 = u32::MAX;

/// The time along a road from one part of it to another, if it is open that way or there is no way to go.
fn time_along(road: &Road, from: f64, to: f64) -> Option<u32> {
    let part = |whole: u32| ((to - from).abs() * f64::from(whole)).round() as u32;
    let side = usize::from(to < from);
    road.times[side].map(part).or(road.times[1 - side].map(part).filter(|&time| time == 0))
}

/// Times that are lowered during one search, and cleared for the next at the cost of those alone.
struct Times {
    times: Vec<u32>,
    reached: Vec<u32>,
}

impl Times {
    fn new(count: usize) -> Self {
        Self { times: vec![UNREACHED; count], reached: Vec::new() }
    }

    fn lower(&mut self, index: u32, time: u32) -> bool {
        let known = &mut self.times[index as usize];
        if time >= *known {
            return false;
        }
        if std::mem::replace(known, time) == UNREACHED {
            self.reached.push(index);
        }
        true
    }

    fn drain(&mut self) -> impl Iterator<Item = (u32, u32)> {
        self.reached
            .drain(..)
            .map(|index| (index, std::mem::replace(&mut self.times[index as usize], UNREACHED)))
    }
}

pub(super) struct Search<'a> {
    network: &'a Network,
    origins: &'a [Anchor],
    /// For each junction, the origins that get to it along their own road, each with its time until it is through.
    entering: Lists<(u32, u32)>,
    on_road: HashMap<u32, Vec<u32>>,
    from_junctions: Times,
    from_origins: Times,
    /// Each entry has a time in its upper half, and a junction in its lower.
    queue: BinaryHeap<Reverse<u64>>,
}

impl<'a> Search<'a> {
    pub fn new(network: &'a Network, origins: &'a [Anchor]) -> Self {
        let mut on_road: HashMap<u32, Vec<u32>> = HashMap::new();
        let mut entries = Vec::new();
        for (origin, anchor) in (0..).zip(origins) {
            let road = &network.roads[anchor.road as usize];
            on_road.entry(anchor.road).or_default().push(origin);
            for (junction, end) in road.ends.into_iter().zip([0.0, 1.0]) {
                let Some(time) = time_along(road, anchor.along, end) else { continue };
                // One who starts at a junction doesn't pass through it.
                let delay = if time == 0 { 0 } else { network.delays[junction as usize] };
                entries.push((junction, (origin, time.saturating_add(delay).saturating_add(anchor.access))));
            }
        }
        let junctions = network.delays.len();
        Self {
            network,
            origins,
            entering: Lists::new(junctions, entries.iter().copied()),
            on_road,
            from_junctions: Times::new(junctions),
            from_origins: Times::new(origins.len()),
            queue: BinaryHeap::new(),
        }
    }

    fn reach(&mut self, junction: u32, time: u32, limit: u32) {
        if time <= limit && self.from_junctions.lower(junction, time) {
            self.queue.push(Reverse(u64::from(time) << 32 | u64::from(junction)));
        }
    }

    /// The origins from which the destination takes at most `limit` milliseconds, each with its time.
    pub fn to(&mut self, destination: &Anchor, limit: u32) -> Vec<(u32, u32)> {
        let network = self.network;
        let road = &network.roads[destination.road as usize];
        let mut arrival = None;
        for (junction, end) in road.ends.into_iter().zip([0.0, 1.0]) {
            let Some(time) = time_along(road, end, destination.along) else { continue };
            self.reach(junction, time.saturating_add(destination.access), limit);
            arrival = arrival.or((time == 0).then_some(junction));
        }
        for &origin in self.on_road.get(&destination.road).into_iter().flatten() {
            let anchor = &self.origins[origin as usize];
            if let Some(time) = time_along(road, anchor.along, destination.along) {
                self.from_origins
                    .lower(origin, time.saturating_add(anchor.access).saturating_add(destination.access));
            }
        }
        while let Some(Reverse(entry)) = self.queue.pop() {
            let time = (entry >> 32) as u32;
            let junction = entry as u32;
            if time > self.from_junctions.times[junction as usize] {
                continue;
            }
            // Nor does one who stops at a junction pass through it.
            let spared = if arrival == Some(junction) { network.delays[junction as usize] } else { 0 };
            for &(origin, before) in self.entering.of(junction) {
                let access = self.origins[origin as usize].access;
                self.from_origins
                    .lower(origin, time.saturating_add(before.saturating_sub(spared).max(access)));
            }
            for &(from, before) in network.arrivals.of(junction) {
                self.reach(from, time.saturating_add(before - spared), limit);
            }
        }
        self.from_junctions.drain().for_each(drop);
        self.from_origins.drain().filter(|&(_, time)| time <= limit).collect()
    }
}
