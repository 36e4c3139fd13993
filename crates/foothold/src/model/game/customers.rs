//! The demand that the firms compete for: each customer's weight, distances, rule and nearest open stores.

use std::sync::Arc;

use super::firm::Firm;
use crate::model::choice::Choice;
use crate::model::distance::{Destinations, Distances};
use crate::model::instance::Site;
use crate::support::elementary::lesser;

/// A customer's nearest store among those that one firm already has.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OpenStore {
    /// Infinite if the firm has none in reach.
    pub distance: f64,
    pub point: usize,
}

impl OpenStore {
    /// Stands in for the point of staying at home, which counts as a store of the follower's.
    pub(super) const OUTSIDE: usize = usize::MAX;
}

/// Either the user's own customers, or the fewer that a reduction merges them into. Cheap to clone.
#[derive(Debug, Clone)]
pub(crate) struct Customers {
    pub weights: Arc<[f64]>,
    pub distances: Arc<Distances>,
    pub choice: Arc<Choice>,
    /// For each firm, and in that for each customer.
    pub(super) stores: [Arc<[OpenStore]>; 2],
    /// What a trip counts as in the p-median if it is out of reach: twice the longest that is in reach.
    pub(super) longest_trip: f64,
}

impl Customers {
    pub fn count(&self) -> usize {
        self.weights.len()
    }

    #[inline(always)]
    pub fn stores(&self, firm: Firm) -> &[OpenStore] {
        &self.stores[firm as usize]
    }

    /// The demand that one customer gives the follower, at these distances to the firms' nearest new sites.
    /// It is not for the proportional rules.
    #[inline(always)]
    pub fn captured(&self, customer: usize, to_leader: f64, to_follower: f64) -> f64 {
        let to_leader = lesser(to_leader, self.stores(Firm::Leader)[customer].distance);
        let to_follower = lesser(to_follower, self.stores(Firm::Follower)[customer].distance);
        self.weights[customer] * self.choice.fraction(customer, to_leader, to_follower)
    }

    /// The sum of [`Self::captured`] over all customers.
    pub fn all_captured(&self, to_leader: &[f64], to_follower: &[f64]) -> f64 {
        let distances = to_leader.iter().zip(to_follower).enumerate();
        distances.fold(0.0, |sum, (customer, (&x, &y))| sum + self.captured(customer, x, y))
    }

    /// Each customer's nearest store of a firm that opens these sites. On a tie it is the old one.
    pub fn nearest_stores(&self, firm: Firm, sites: &[Site]) -> Vec<OpenStore> {
        let new = self.distances.destinations_at(sites.iter().copied());
        let nearest = |(k, &old): (usize, &OpenStore)| match self.distances.nearest(k, &new, old.distance) {
            Some((index, distance)) if distance < old.distance || old.point == OpenStore::OUTSIDE => {
                OpenStore { distance, point: new.list[index].point }
            }
            _ => old,
        };
        self.stores(firm).iter().enumerate().map(nearest).collect()
    }

    /// The same customers, once the leader has stores at these sites too.
    pub(super) fn with_leader_at(&self, sites: &[Site]) -> Self {
        let mut customers = self.clone();
        if !sites.is_empty() {
            customers.stores[Firm::Leader as usize] = self.nearest_stores(Firm::Leader, sites).into();
        }
        customers
    }

    /// The same, from each customer's distance to the nearest of the new stores. Their points are not kept.
    pub(super) fn with_leader_within(&self, distances: &[f64]) -> Self {
        let nearer = |(store, &distance): (&OpenStore, &f64)| OpenStore {
            distance: store.distance.min(distance),
            ..*store
        };
        let mut customers = self.clone();
        customers.stores[Firm::Leader as usize] =
            self.stores(Firm::Leader).iter().zip(distances).map(nearer).collect();
        customers
    }

    /// The same customers with the firms exchanged.
    pub(super) fn mirrored(mut self) -> Self {
        self.stores.reverse();
        self.choice = Arc::new(Choice::clone(&self.choice).mirrored());
        self
    }

    /// Lists the sites that are within a horizon of a customer or tie with it, the nearest first.
    pub fn sites_within(
        &self,
        customer: usize,
        sites: &Destinations,
        horizon: f64,
        near: &mut Vec<(Site, f64)>,
    ) {
        near.clear();
        self.distances.within(customer, sites, self.choice.past_ties(horizon), &mut |index, distance| {
            if distance <= horizon || self.choice.ties(horizon, distance) {
                near.push((Site(index as u16), distance));
            }
        });
        near.sort_unstable_by_key(|&(site, distance)| (distance.abs().to_bits(), site));
    }

    /// A distance as the p-median counts it.
    pub fn trip(&self, distance: f64) -> f64 {
        distance.min(self.longest_trip)
    }

    /// The demand-weighted distance to a firm's nearest store, new or old.
    pub fn travel(&self, firm: Firm, sites: &[Site]) -> f64 {
        let trips = self.nearest_stores(firm, sites).into_iter().zip(self.weights.iter());
        trips.fold(0.0, |sum, (store, weight)| sum + weight * self.trip(store.distance))
    }
}
