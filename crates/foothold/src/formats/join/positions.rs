//! Which listed place each of a router's waypoints is, by where they lie.

use crate::formats::common::places::Places;
use crate::model::{EARTH_RADIUS_KM, Metric, Point};

/// A router moves a place to the nearest road, but not this far.
const SNAP_KM: f64 = 10.0;
/// A waypoint this near to a place is that place, and not an unlisted site in the same town.
const SAME_SPOT_KM: f64 = 0.25;
/// A waypoint is plainly not a place if another is nearer by this factor, and by at least `MARGIN_KM`.
const PLAINLY: f64 = 3.0;
const MARGIN_KM: f64 = 0.05;

/// The places and the waypoints of one side of a router's table, where all have a position in degrees.
pub(super) struct Positions {
    places: Vec<[f64; 3]>,
    waypoints: Vec<[f64; 3]>,
}

impl Positions {
    pub fn of(places: &Places, given: &Places, side: &[&Point]) -> Option<Self> {
        let spot = |point: &Point| Some(Metric::GreatCircle.prepare(point.position?));
        let waypoints = side.iter().map(|point| spot(point)).collect::<Option<_>>()?;
        let spots = places.points.iter().map(spot).collect::<Option<_>>()?;
        (places.system.in_degrees && given.system.in_degrees).then_some(Self { places: spots, waypoints })
    }

    /// Over short ways a chord is as long as its arc.
    fn apart(&self, waypoint: usize, place: usize) -> f64 {
        EARTH_RADIUS_KM * Metric::Euclidean.between(self.waypoints[waypoint], self.places[place])
    }

    fn nearest(&self, waypoint: usize, group: &[usize]) -> Option<usize> {
        group.iter().copied().min_by(|&a, &b| self.apart(waypoint, a).total_cmp(&self.apart(waypoint, b)))
    }

    /// Whether the waypoints may be a group's places in their order, and if so how many plainly lie at another of them.
    pub fn strays_from(&self, group: &[usize]) -> Option<usize> {
        let strays = |&(waypoint, &own): &(usize, &usize)| {
            let apart = self.apart(waypoint, own);
            apart > MARGIN_KM
                && self
                    .nearest(waypoint, group)
                    .is_some_and(|other| apart > PLAINLY * self.apart(waypoint, other) + MARGIN_KM)
        };
        let pairs = || group.iter().enumerate();
        pairs()
            .all(|(waypoint, &own)| self.apart(waypoint, own) < SNAP_KM)
            .then(|| pairs().filter(strays).count())
    }

    /// Each waypoint's nearest place of a group, if it is near and no two share one.
    pub fn matches_in(&self, group: &[usize]) -> Option<Vec<usize>> {
        let limit = if group.len() == self.waypoints.len() { SNAP_KM } else { SAME_SPOT_KM };
        let mut is_taken = vec![false; self.places.len()];
        let find = |waypoint: usize| {
            let place = self.nearest(waypoint, group)?;
            (self.apart(waypoint, place) < limit && !std::mem::replace(&mut is_taken[place], true))
                .then_some(place)
        };
        (0..self.waypoints.len()).map(find).collect()
    }
}
