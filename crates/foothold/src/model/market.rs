//! Who wins each customer, once both firms have opened.

use serde::{Deserialize, Serialize};

use super::game::OpenStore;
use super::{Game, Site};
use crate::error::Result;

/// A customer's nearest store of one firm.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Store {
    /// Where the store stands in the instance's points.
    pub point: usize,
    /// The customer's distance to it.
    pub distance: f64,
}

/// How one customer divides its demand.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Split {
    /// The leader's nearest store, if it has any in reach.
    pub leader: Option<Store>,
    /// The follower's nearest store, if it has any in reach.
    pub follower: Option<Store>,
    /// The fraction that the follower gets.
    pub follower_fraction: f64,
}

/// The market after both firms have opened.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Market {
    /// One for each customer, in order.
    pub splits: Vec<Split>,
    /// The leader's stores, new and old, as points, each with the demand that it wins.
    pub leader: Vec<(usize, f64)>,
    /// The same for the follower.
    pub follower: Vec<(usize, f64)>,
    /// The leader's and the follower's part of the demand that no store reaches. It is split as a tie is.
    #[serde(default)]
    pub unreached: [f64; 2],
}

impl Market {
    /// The follower's demand.
    pub fn follower_demand(&self) -> f64 {
        self.follower.iter().fold(self.unreached[1], |sum, (_, demand)| sum + demand)
    }
}

impl Game {
    /// Divides the demand between any two sets of sites. A firm with no store wins nothing.
    pub fn market(&self, leader: &[Site], follower: &[Site]) -> Result<Market> {
        let (leader, follower) = (self.checked(leader)?, self.checked(follower)?);
        let points = self.instance().points();
        let mut won = vec![[0.0; 2]; points.len()];
        let mut unreached = [0.0; 2];
        let is_present = |sites: &[Site], role| !sites.is_empty() || self.instance().has_stores(role);
        let present =
            (is_present(&leader, super::Role::Leader), is_present(&follower, super::Role::Follower));
        let split = |customer: usize| {
            let leader = self.nearest_store(customer, &leader, self.leader_stores[customer]);
            let follower = self.nearest_store(customer, &follower, self.follower_stores[customer]);
            let follower_fraction = match present {
                (true, true) => {
                    let [x, y] =
                        [leader, follower].map(|store| store.map_or(f64::INFINITY, |store| store.distance));
                    self.fraction(customer, x, y)
                }
                (_, follower) => f64::from(u8::from(follower)),
            };
            for (firm, store, fraction) in
                [(0, leader, 1.0 - follower_fraction), (1, follower, follower_fraction)]
            {
                *store.map_or(&mut unreached[firm], |store| &mut won[store.point][firm]) +=
                    self.weights[customer] * fraction;
            }
            Split { leader, follower, follower_fraction }
        };
        let splits = (0..self.n()).map(split).collect();
        let stores = |sites: &[Site], role: super::Role, firm: usize| {
            let new = sites.iter().map(|&site| self.instance().site_point(site));
            let old = (0..points.len()).filter(|&point| points[point].role == role);
            new.chain(old).map(|point| (point, won[point][firm])).collect()
        };
        let leader = stores(&leader, super::Role::Leader, 0);
        Ok(Market { splits, leader, follower: stores(&follower, super::Role::Follower, 1), unreached })
    }

    fn nearest_store(&self, customer: usize, sites: &[Site], open: OpenStore) -> Option<Store> {
        let new = sites.iter().map(|&site| (self.instance().site_point(site), self.distance(customer, site)));
        let nearest = [(open.point, open.distance)].into_iter().chain(new).min_by(|a, b| a.1.total_cmp(&b.1));
        nearest
            .filter(|(_, distance)| distance.is_finite())
            .map(|(point, distance)| Store { point, distance })
    }
}
