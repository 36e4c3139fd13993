//! Who wins each customer, once both firms have opened.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::model::choice::{Rule, Utility};
use crate::model::distance::{Destination, Destinations, Distances};
use crate::model::instance::{Instance, Role};

/// In a chain of more stores than this, a store's fractions below `FAINT` are given as 0, which saves most of the time.
const LONG_CHAIN: usize = 100;
const FAINT: f64 = 1e-3;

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
    /// The part of that fraction that stays at home.
    #[serde(default)]
    pub outside_fraction: f64,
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
    /// Before anybody opens, if there are stores already.
    #[serde(default)]
    pub today: Option<Takings>,
    /// After the leader's openings and before the reply, if there are stores already.
    #[serde(default)]
    pub before_reply: Option<Takings>,
    /// The customers that change hands between today and after the reply, by their numbers. Each has the rise in the
    /// follower's fraction, which is at least a twentieth either way.
    #[serde(default)]
    pub changed_hands: Vec<(usize, f64)>,
    /// The rule, if it is a proportional one. No store then has a territory of its own.
    #[serde(default)]
    pub proportional_rule: Option<Rule>,
    /// The demand that stays at home, if customers may. It counts as the follower's.
    #[serde(default)]
    pub outside_demand: Option<f64>,
    /// Whether a map can't show who wins where: distances are given, or customers may stay at home.
    #[serde(default)]
    pub(crate) has_no_territories: bool,
    #[serde(default)]
    pub(crate) size_power: Option<f64>,
}

/// An earlier stage of a [`Market`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Takings {
    /// The leader's stores then, as points, each with the demand that it won.
    pub leader: Vec<(usize, f64)>,
    /// The same for the follower.
    pub follower: Vec<(usize, f64)>,
    /// The leader's demand.
    pub leader_demand: f64,
}

impl From<Market> for Takings {
    fn from(Market { leader, follower, unreached, .. }: Market) -> Self {
        let leader_demand = leader.iter().fold(unreached[0], |sum, (_, demand)| sum + demand);
        Self { leader, follower, leader_demand }
    }
}

impl Takings {
    /// What the leader's or the follower's store at a point won, if it was open.
    pub fn of(&self, is_leader: bool, point: usize) -> Option<f64> {
        let stores = if is_leader { &self.leader } else { &self.follower };
        stores.iter().find(|(other, _)| *other == point).map(|&(_, demand)| demand)
    }

    /// The same for all of a firm's stores at once.
    pub fn by_point(&self, is_leader: bool) -> HashMap<usize, f64> {
        if is_leader { &self.leader } else { &self.follower }.iter().copied().collect()
    }
}

impl Market {
    /// A store as the market's proportional rule sees it.
    pub(crate) fn utility(&self, instance: &Instance, point: usize) -> Utility {
        Utility::new(instance.points()[point].attractiveness, self.size_power.unwrap_or(1.0))
    }

    /// The follower's demand.
    pub fn follower_demand(&self) -> f64 {
        self.follower
            .iter()
            .fold(self.unreached[1] + self.outside_demand.unwrap_or(0.0), |sum, (_, demand)| sum + demand)
    }

    /// The fraction of each customer that the leader's or the follower's store at a point wins. The market must be of this instance.
    /// In a chain of over 100 stores, fractions below a thousandth may be 0.
    pub fn fractions_of(&self, instance: &Instance, is_leader: bool, point: usize) -> Vec<f64> {
        let distances = Distances::new(instance);
        let mut chain = Destination::all(instance, Role::is_destination);
        let stores: HashSet<usize> =
            if is_leader { &self.leader } else { &self.follower }.iter().map(|store| store.0).collect();
        chain.retain(|store| stores.contains(&store.point));
        let chain = Destinations::new(instance, chain);
        let Some(own) = chain.list.iter().find(|store| store.point == point) else {
            return vec![0.0; self.splits.len()];
        };
        let fraction = |(k, split): (usize, &Split)| {
            let (nearest, firms) = if is_leader {
                (split.leader, 1.0 - split.follower_fraction)
            } else {
                (split.follower, split.follower_fraction - split.outside_fraction)
            };
            let Some(rule) = self.proportional_rule else {
                return if nearest.is_some_and(|store| store.point == point) { firms } else { 0.0 };
            };
            let disutility = |store: &Destination| {
                self.utility(instance, store.point).disutility(rule, distances.to(k, store))
            };
            let own = disutility(own);
            let outpulls = |store: Store| {
                libm::exp(self.utility(instance, store.point).disutility(rule, store.distance) - own) < FAINT
            };
            if own.is_infinite() || (chain.list.len() > LONG_CHAIN && nearest.is_some_and(outpulls)) {
                return 0.0;
            }
            let mut pulls = 0.0;
            distances.within(k, &chain, f64::INFINITY, &mut |store, _| {
                pulls += libm::exp(own - disutility(&chain.list[store]))
            });
            firms / pulls
        };
        self.splits.iter().enumerate().map(fraction).collect()
    }

    /// The same market with the firms' names exchanged, and no account of its earlier stages.
    pub fn mirrored(&self) -> Self {
        let mirror = |split: &Split| Split {
            leader: split.follower,
            follower: split.leader,
            follower_fraction: 1.0 - split.follower_fraction,
            outside_fraction: 0.0,
        };
        Self {
            splits: self.splits.iter().map(mirror).collect(),
            leader: self.follower.clone(),
            follower: self.leader.clone(),
            unreached: [self.unreached[1], self.unreached[0]],
            proportional_rule: self.proportional_rule,
            has_no_territories: self.has_no_territories,
            size_power: self.size_power,
            ..Self::default()
        }
    }
}
