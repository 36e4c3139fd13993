//! The shares that people are shown, worked out in one place.
//!
//! In the library "the follower" is all that isn't the leader. People see those who stay at home as a share of their own.

use foothold::{Market, Outcome, Settings};

use crate::wording::{amount, percent};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shares {
    pub total: f64,
    pub leader: f64,
    /// What the follower's stores win. While customers may stay at home, that is known only with the market.
    pub follower: Option<f64>,
    pub at_home: Option<f64>,
}

impl Shares {
    pub fn of_market(market: &Market, total: f64) -> Self {
        Self::new(total, market.follower_demand(), market.outside_demand)
    }

    pub fn of_outcome(outcome: &Outcome, settings: &Settings) -> Self {
        let shares = Self::new(outcome.total_demand, outcome.follower_demand, outcome.outside_demand);
        let is_home_unknown = settings.outside.is_some() && shares.at_home.is_none();
        if is_home_unknown { Self { follower: None, ..shares } } else { shares }
    }

    fn new(total: f64, not_the_leaders: f64, at_home: Option<f64>) -> Self {
        let follower = (not_the_leaders - at_home.unwrap_or(0.0)).max(0.0);
        Self { total, leader: (total - not_the_leaders).max(0.0), follower: Some(follower), at_home }
    }

    /// The leader's and the follower's, in percent.
    pub fn percentages(shares: Option<Self>) -> [String; 2] {
        let demands = [shares.map(|shares| shares.leader), shares.and_then(|shares| shares.follower)];
        let total = shares.map_or(1.0, |shares| shares.total);
        demands.map(|demand| demand.map_or("–".into(), |demand| percent(demand, total)))
    }
}

/// Words for a value that a method works with, which is all that the leader doesn't keep. Where customers may stay
/// at home that is not the follower's share, so it is told from the leader's side.
#[derive(Clone, Copy)]
pub struct Viewpoint {
    total: f64,
    is_leaders: bool,
}

impl Viewpoint {
    pub fn new(total: f64, settings: &Settings) -> Self {
        Self { total, is_leaders: settings.outside.is_some() }
    }

    /// The demand that is shown for a value.
    pub fn demand(self, value: f64) -> f64 {
        if self.is_leaders { self.total - value } else { value }
    }

    /// The phrase that speaks of the follower, or the one that speaks of the leader.
    pub fn choose(self, of_follower: &'static str, of_leader: &'static str) -> &'static str {
        if self.is_leaders { of_leader } else { of_follower }
    }

    /// One of the two phrases, followed by the demand and its share.
    pub fn say(self, of_follower: &'static str, of_leader: &'static str, value: f64) -> String {
        let demand = self.demand(value);
        format!(
            "{} {} ({})",
            self.choose(of_follower, of_leader),
            amount(demand),
            percent(demand, self.total)
        )
    }
}
