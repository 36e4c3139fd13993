//! Who wins each customer, once both firms have opened.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::asked::{Firm, Game, OpenStore};
use crate::error::{Result, excerpt, refuse};
use crate::model::choice::{Rule, Utility};
use crate::model::distance::{Destination, Destinations, Distances};
use crate::model::instance::{Instance, Role, Site};

/// A smaller change in a customer's fraction is no change of hands.
const NOTICEABLE: f64 = 0.05;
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

/// One firm's stores, new and then old.
struct Chain {
    points: Vec<usize>,
    nearest: Vec<Option<Store>>,
    /// What the rule compares, for each customer.
    reach: Vec<f64>,
}

impl Game {
    /// Divides the demand between any two sets of sites. A firm with no store wins nothing.
    pub fn market(&self, leader: &[Site], follower: &[Site]) -> Result<Market> {
        let leader = self.checked(leader)?;
        let follower = self.checked(follower)?;
        if let Some(&site) = follower.iter().find(|&&site| !self.is_free(site, &leader)) {
            refuse!(
                "both firms are at \"{}\", but sites are exclusive",
                excerpt(&self.instance().site_labels(&[site])[0])
            );
        }
        let leader = self.chain(Firm::Leader, &leader);
        let follower = self.chain(Firm::Follower, &follower);
        let mut market = self.divide([&leader, &follower]);
        if self.instance().destinations().len() > self.m {
            let rivals_today = self.chain(Firm::Follower, &[]);
            let today = self.divide([&self.chain(Firm::Leader, &[]), &rivals_today]);
            let rises = market
                .splits
                .iter()
                .zip(&today.splits)
                .map(|(now, then)| now.follower_fraction - then.follower_fraction);
            market.changed_hands = rises.enumerate().filter(|(_, rise)| rise.abs() >= NOTICEABLE).collect();
            market.today = Some(today.into());
            market.before_reply = Some(self.divide([&leader, &rivals_today]).into());
        }
        Ok(market)
    }

    fn divide(&self, chains: [&Chain; 2]) -> Market {
        let may_stay_at_home = self.settings().outside.is_some();
        let at_home = self.parts_at_home(chains[1]);
        let split = |k: usize| {
            let follower_fraction =
                match [!chains[0].points.is_empty(), !chains[1].points.is_empty() || may_stay_at_home] {
                    [true, true] => self.choice().fraction(k, chains[0].reach[k], chains[1].reach[k]),
                    [_, follower] => f64::from(u8::from(follower)),
                };
            let outside_fraction = follower_fraction * at_home[k];
            Split {
                leader: chains[0].nearest[k],
                follower: chains[1].nearest[k],
                follower_fraction,
                outside_fraction,
            }
        };
        let splits: Vec<Split> = (0..self.n()).map(split).collect();
        let [(leader, leaders), (follower, followers)] = [0, 1].map(|firm| {
            let fraction = |split: &Split| {
                if firm == 0 { 1.0 - split.follower_fraction } else { split.follower_fraction }
            };
            self.share_out(
                chains[firm],
                &splits
                    .iter()
                    .zip(self.weights.iter())
                    .map(|(split, weight)| weight * fraction(split))
                    .collect::<Vec<_>>(),
            )
        });
        let proportional_rule = self.is_proportional().then_some(self.settings().rule);
        let outside_demand = may_stay_at_home.then(|| {
            splits
                .iter()
                .zip(self.weights.iter())
                .map(|(split, weight)| weight * split.outside_fraction)
                .sum()
        });
        Market {
            outside_demand,
            has_no_territories: may_stay_at_home || self.instance().metric().is_given(),
            size_power: Some(self.settings().size_power),
            splits,
            leader,
            follower,
            unreached: [leaders, if may_stay_at_home { 0.0 } else { followers }],
            proportional_rule,
            today: None,
            before_reply: None,
            changed_hands: Vec::new(),
        }
    }

    /// For each customer, the part of what the follower wins that stays at home.
    fn parts_at_home(&self, follower: &Chain) -> Vec<f64> {
        let mut parts = vec![0.0; self.n()];
        match self.pulls.as_ref().map(|pulls| &pulls.outside) {
            Some(Some(column)) => {
                column.iter().for_each(|(k, own)| parts[k] = libm::exp(follower.reach[k] - own).min(1.0))
            }
            None if self.settings().outside.is_some() => {
                parts
                    .iter_mut()
                    .zip(&follower.nearest)
                    .for_each(|(part, store)| *part = f64::from(u8::from(store.is_none())));
            }
            _ => {}
        }
        parts
    }

    fn chain(&self, firm: Firm, sites: &[Site]) -> Chain {
        let nearest = self.nearest_stores(firm, sites);
        let reach = if self.is_proportional() {
            self.disutility_with_stores(firm, sites)
        } else {
            nearest.iter().map(|store| store.distance).collect()
        };
        let in_reach = |store: &OpenStore| {
            (store.distance.is_finite() && store.point != OpenStore::OUTSIDE)
                .then_some(Store { point: store.point, distance: store.distance })
        };
        let new = sites.iter().map(|&site| self.instance().site_point(site));
        Chain {
            points: new.chain(self.open_stores(firm)).collect(),
            nearest: nearest.iter().map(in_reach).collect(),
            reach,
        }
    }

    /// Shares what a firm wins of each customer among its stores. Also returns the part that none of them reaches.
    fn share_out(&self, chain: &Chain, won: &[f64]) -> (Vec<(usize, f64)>, f64) {
        let mut by_point = vec![0.0; self.instance().points().len()];
        let mut unreached = 0.0;
        for (store, won) in chain.nearest.iter().zip(won) {
            *store.map_or(&mut unreached, |store| &mut by_point[store.point]) += won;
        }
        let demand = |point: usize| match self.is_proportional() {
            true => self.disutility(point).share_of(won, &chain.reach),
            false => by_point[point],
        };
        (chain.points.iter().map(|&point| (point, demand(point))).collect(), unreached)
    }
}
