//! Dividing a game's demand among both firms' stores, which gives a [`Market`].

use super::asked::Game;
use super::customers::OpenStore;
use super::firm::Firm;
use super::layout::Layout;
use super::market::{Market, Split, Store};
use crate::error::{Result, excerpt, refuse};
use crate::model::instance::Site;

/// A smaller change in a customer's fraction is no change of hands.
const NOTICEABLE: f64 = 0.05;

/// One firm's stores, new and then old.
struct Chain {
    points: Vec<usize>,
    nearest: Vec<Option<Store>>,
    /// What the rule compares, for each customer: a distance or a disutility.
    remoteness: Vec<f64>,
}

/// What one firm wins.
struct Winnings {
    /// Each store's point and demand.
    by_store: Vec<(usize, f64)>,
    /// Its part of the demand that none of its stores reaches.
    unreached: f64,
}

impl Game {
    /// Divides the demand between any two sets of sites. A firm with no store wins nothing.
    ///
    /// # Errors
    /// If a site is repeated, or is not of this instance.
    pub fn market(&self, leader: &[Site], follower: &[Site]) -> Result<Market> {
        let leader = self.instance.checked_sites(leader)?;
        let follower = self.instance.checked_sites(follower)?;
        if let Some(&site) = follower.iter().find(|&&site| !self.openings.is_free(site, &leader)) {
            let label = excerpt(&self.instance.site_labels(&[site])[0]);
            refuse!("both firms are at \"{label}\", but sites are exclusive");
        }
        let leader = self.chain(Firm::Leader, &leader);
        let mut market = self.divide(&leader, &self.chain(Firm::Follower, &follower));
        let has_stores = self.instance.destinations().len() > self.instance.sites().len();
        if has_stores {
            let rival_today = self.chain(Firm::Follower, &[]);
            let today = self.divide(&self.chain(Firm::Leader, &[]), &rival_today);
            let splits = market.splits.iter().zip(&today.splits);
            let rises = splits.map(|(now, then)| now.follower_fraction - then.follower_fraction);
            market.changed_hands = rises.enumerate().filter(|(_, rise)| rise.abs() >= NOTICEABLE).collect();
            market.today = Some(today.into());
            market.before_reply = Some(self.divide(&leader, &rival_today).into());
        }
        Ok(market)
    }

    fn divide(&self, leader: &Chain, follower: &Chain) -> Market {
        let may_stay_at_home = self.settings.outside.is_some();
        let splits = self.splits(leader, follower);
        let demands = |fraction: fn(&Split) -> f64| -> Vec<f64> {
            splits
                .iter()
                .zip(self.customers.weights.iter())
                .map(|(split, weight)| weight * fraction(split))
                .collect()
        };
        let leaders = self.share_out(leader, &demands(|split| 1.0 - split.follower_fraction));
        let followers = self.share_out(follower, &demands(|split| split.follower_fraction));
        let outside_demand = may_stay_at_home.then(|| demands(|split| split.outside_fraction).iter().sum());
        let rule = self.settings.rule;
        Market {
            splits,
            leader: leaders.by_store,
            follower: followers.by_store,
            unreached: [leaders.unreached, if may_stay_at_home { 0.0 } else { followers.unreached }],
            today: None,
            before_reply: None,
            changed_hands: Vec::new(),
            proportional_rule: rule.is_proportional().then_some(rule),
            outside_demand,
            has_no_territories: may_stay_at_home || self.instance.metric().is_given(),
            size_power: Some(self.settings.size_power),
        }
    }

    fn splits(&self, leader: &Chain, follower: &Chain) -> Vec<Split> {
        let has_rival = !follower.points.is_empty() || self.settings.outside.is_some();
        let at_home = self.parts_at_home(follower);
        let split = |k: usize| {
            let follower_fraction = if !has_rival {
                0.0
            } else if leader.points.is_empty() {
                1.0
            } else {
                self.customers.choice.fraction(k, leader.remoteness[k], follower.remoteness[k])
            };
            let outside_fraction = follower_fraction * at_home[k];
            Split {
                leader: leader.nearest[k],
                follower: follower.nearest[k],
                follower_fraction,
                outside_fraction,
            }
        };
        (0..self.customers.count()).map(split).collect()
    }

    /// For each customer, the part of what the follower wins that stays at home.
    fn parts_at_home(&self, follower: &Chain) -> Vec<f64> {
        let mut parts = vec![0.0; self.customers.count()];
        if let Layout::Pulls(attraction) = &self.layout {
            for (k, home) in attraction.pulls.outside.iter().flat_map(|home| home.iter()) {
                parts[k] = libm::exp(follower.remoteness[k] - home).min(1.0);
            }
        } else if self.settings.outside.is_some() {
            for (part, store) in parts.iter_mut().zip(&follower.nearest) {
                *part = if store.is_none() { 1.0 } else { 0.0 };
            }
        }
        parts
    }

    fn chain(&self, firm: Firm, sites: &[Site]) -> Chain {
        let nearest = self.customers.nearest_stores(firm, sites);
        let remoteness = match &self.layout {
            Layout::Pulls(attraction) => attraction.of_chain(&self.customers.distances, firm, sites),
            Layout::Dense | Layout::Reduced(_) => nearest.iter().map(|store| store.distance).collect(),
        };
        let in_reach = |&OpenStore { distance, point }: &OpenStore| {
            (distance.is_finite() && point != OpenStore::OUTSIDE).then_some(Store { point, distance })
        };
        let new = sites.iter().map(|&site| self.instance.site_point(site));
        let old = self.instance.stores_of(firm.role(self.settings.swap));
        Chain {
            points: new.chain(old).collect(),
            nearest: nearest.iter().map(in_reach).collect(),
            remoteness,
        }
    }

    /// Shares what a firm has `won` of each customer among its stores.
    fn share_out(&self, chain: &Chain, won: &[f64]) -> Winnings {
        let mut by_point = vec![0.0; self.instance.points().len()];
        let mut unreached = 0.0;
        for (store, won) in chain.nearest.iter().zip(won) {
            match store {
                Some(store) => by_point[store.point] += won,
                None => unreached += won,
            }
        }
        let demand = |point: usize| match &self.layout {
            Layout::Pulls(attraction) => {
                attraction.pulls.column(&self.customers.distances, point).share_of(won, &chain.remoteness)
            }
            Layout::Dense | Layout::Reduced(_) => by_point[point],
        };
        Winnings { by_store: chain.points.iter().map(|&point| (point, demand(point))).collect(), unreached }
    }
}
