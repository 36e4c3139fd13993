//! Which destinations are near a customer, found without trying them all.

use super::deadline::{Deadline, PAIRS_PER_LOOK_UP};
use super::destinations::{Destinations, Finder};
use super::distances::Distances;
use crate::model::instance::Metric;

impl Distances {
    /// Visits each destination that is in reach of a customer and no farther than `horizon`, in no fixed
    /// order, with its place in the list and its distance.
    pub fn within(
        &self,
        customer: usize,
        ends: &Destinations,
        horizon: f64,
        visit: &mut dyn FnMut(usize, f64),
    ) {
        let Some(origin) = self.origin(customer) else { return };
        let horizon = horizon.min(self.cutoff);
        let mut offer = |index: usize, distance: f64| {
            if distance <= horizon && distance.is_finite() {
                visit(index, distance);
            }
        };
        match (&ends.finder, self.metric()) {
            (Finder::Index(index), metric) => {
                index.within(origin.place, metric.chord_around(horizon), &mut |index| {
                    offer(index, self.to(customer, &ends.list[index]))
                })
            }
            (Finder::Columns(places), Metric::Sparse(rows)) => {
                for &(column, distance) in &rows[origin.row] {
                    if let Some(place) = places[column as usize] {
                        offer(place as usize, distance);
                    }
                }
            }
            _ => ends.list.iter().enumerate().for_each(|(index, end)| offer(index, self.to(customer, end))),
        }
    }

    /// The nearest of those, and of equals the first.
    pub fn nearest(&self, customer: usize, ends: &Destinations, horizon: f64) -> Option<(usize, f64)> {
        if let Finder::Index(index) = &ends.finder {
            let radius = self.metric().chord_around(horizon.min(self.cutoff));
            let index = index.nearest(self.origin(customer)?.place, radius)?;
            let distance = self.to(customer, &ends.list[index]);
            return (distance <= horizon && distance.is_finite()).then_some((index, distance));
        }
        let mut nearest: Option<(usize, f64)> = None;
        self.within(customer, ends, horizon, &mut |index, distance| {
            if nearest.is_none_or(|(first, least)| (distance, index) < (least, first)) {
                nearest = Some((index, distance));
            }
        });
        nearest
    }

    /// The longest distance in reach from any customer to any of the destinations, or 0.
    /// If the deadline passes, it is the longest so far.
    pub fn farthest(&self, ends: &Destinations, deadline: &mut Deadline) -> f64 {
        let mut farthest = 0.0f64;
        let mut chord = 0.0;
        let radius = self.metric().chord_around(self.cutoff);
        for customer in 0..self.customers() {
            if deadline.passes_with(PAIRS_PER_LOOK_UP) {
                break;
            }
            let Some(origin) = self.origin(customer) else { continue };
            let Finder::Index(index) = &ends.finder else {
                self.within(customer, ends, f64::INFINITY, &mut |_, distance| {
                    farthest = farthest.max(distance)
                });
                continue;
            };
            let is_in_reach = |index: usize| self.to(customer, &ends.list[index]).is_finite();
            if let Some((index, longer)) = index.farthest(origin.place, [chord, radius], &is_in_reach) {
                farthest = farthest.max(self.to(customer, &ends.list[index]));
                chord = longer;
            }
        }
        farthest
    }

    pub fn count_within(&self, customer: usize, ends: &Destinations, horizon: f64) -> usize {
        let mut count = 0;
        self.within(customer, ends, horizon, &mut |_, _| count += 1);
        count
    }
}
