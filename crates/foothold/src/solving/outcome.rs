//! What a run found, and how much of it is proven.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::{Instance, Market, Method, Role, Site};
use crate::run::{Findings, Status};

/// The best sites found, with proven bounds. It serialises as `foothold solve --json` prints it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The version of this JSON: 1.
    pub format: u32,
    /// How much is proven.
    pub status: Status,
    /// The method that ran.
    pub method: Method,
    /// The sum of the customers' weights.
    pub total_demand: f64,
    /// What the follower wins with `follower` against `leader`.
    pub follower_demand: f64,
    /// The rest.
    pub leader_demand: f64,
    /// The demand that no store of either firm reaches. It is split as a tie is, and counted in the two above.
    #[serde(default)]
    pub unreached_demand: f64,
    /// No leader can hold the follower below this.
    pub lower_bound: f64,
    /// No reply to `leader` wins more than this.
    pub upper_bound: f64,
    /// The labels of the leader's sites.
    pub leader: Vec<String>,
    /// The labels of the follower's sites.
    pub follower: Vec<String>,
    /// The leader's sites, in order.
    pub leader_sites: Vec<Site>,
    /// The follower's sites, in order.
    pub follower_sites: Vec<Site>,
    /// IT: rounds of a loop; for `exact` and `local`, replies learnt.
    pub iterations: u64,
    /// ITO: `iterations` when the leader's sites were found.
    pub iterations_to_best: u64,
    /// T: the run's duration.
    pub seconds: f64,
    /// TO: `seconds` when the leader's sites were found.
    pub seconds_to_best: f64,
    /// ER: the gap between the bounds, in percent of total demand.
    pub gap_percent: f64,
    /// Whether the time limit or the observer ended the run.
    pub stopped: bool,
    /// For `median`: the demand-weighted distance to the leader's nearest store.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub median_cost: Option<f64>,
    /// The leader's demand before anybody opens, if there are stores already.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leader_demand_today: Option<f64>,
    /// The same after its own openings, before the reply.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub leader_demand_before_reply: Option<f64>,
    /// Every store, new and old. Like the two fields above and `unreached_demand`, it is filled in when a run ends.
    #[serde(default)]
    pub stores: Vec<StoreDemand>,
    /// The part of `follower_demand` that stays at home, if customers may. It is filled in when a run ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub outside_demand: Option<f64>,
    /// If [plans](crate::Settings::plans) are asked for: the best sets of sites, the best first. The status is then that of the whole list.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub plans: Vec<Plan>,
    /// Anything unusual about the run, such as a fallback.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// Present only if the result failed Foothold's own check, which is a bug in Foothold. The outcome then has no
    /// sites and claims nothing. [`Self::checked`] turns it into an error.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<Error>,
}

/// The best sites among some positions, with the reply to them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// How much is proven, among those positions.
    pub status: Status,
    /// The labels of the leader's sites.
    pub leader: Vec<String>,
    /// The labels of the follower's sites.
    pub follower: Vec<String>,
    /// The leader's sites, in order.
    pub leader_sites: Vec<Site>,
    /// The follower's sites, in order.
    pub follower_sites: Vec<Site>,
    /// What the follower wins. If the reply is not proven, the most that it could win.
    pub follower_demand: f64,
    /// None of those positions holds the follower below this.
    pub lower_bound: f64,
}

impl From<&Outcome> for Plan {
    fn from(outcome: &Outcome) -> Self {
        Self {
            status: outcome.status,
            leader: outcome.leader.clone(),
            follower: outcome.follower.clone(),
            leader_sites: outcome.leader_sites.clone(),
            follower_sites: outcome.follower_sites.clone(),
            follower_demand: if outcome.status == Status::Unproven {
                outcome.upper_bound
            } else {
                outcome.follower_demand
            },
            lower_bound: outcome.lower_bound,
        }
    }
}

/// What one store wins.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoreDemand {
    /// Its label.
    pub id: String,
    /// The leader or the follower.
    pub firm: Role,
    /// Its demand after both firms' openings.
    pub demand: f64,
    /// Its demand before anybody opens. Nothing for a new store.
    pub demand_today: Option<f64>,
    /// Its demand before the reply, if it is open by then and there were stores already.
    pub demand_before_reply: Option<f64>,
}

impl Outcome {
    /// With no sites and no figures yet.
    pub(super) fn blank(method: Method, total_demand: f64) -> Self {
        Self {
            format: 1,
            status: Status::Unproven,
            method,
            total_demand,
            follower_demand: 0.0,
            leader_demand: 0.0,
            unreached_demand: 0.0,
            lower_bound: 0.0,
            upper_bound: 0.0,
            leader: Vec::new(),
            follower: Vec::new(),
            leader_sites: Vec::new(),
            follower_sites: Vec::new(),
            iterations: 0,
            iterations_to_best: 0,
            seconds: 0.0,
            seconds_to_best: 0.0,
            gap_percent: 0.0,
            stopped: false,
            median_cost: None,
            leader_demand_today: None,
            leader_demand_before_reply: None,
            stores: Vec::new(),
            outside_demand: None,
            plans: Vec::new(),
            notes: Vec::new(),
            fault: None,
        }
    }

    /// Fills in what the market of its sites shows. A run does this itself when it ends.
    #[doc(hidden)]
    pub fn describe(&mut self, instance: &Instance, market: &Market) {
        let stages = [&market.today, &market.before_reply].map(Option::as_ref);
        [self.leader_demand_today, self.leader_demand_before_reply] =
            stages.map(|stage| Some(stage?.leader_demand));
        self.unreached_demand = market.unreached.iter().sum();
        self.outside_demand = market.outside_demand;
        self.stores.clear();
        for (firm, stores) in [(Role::Leader, &market.leader), (Role::Follower, &market.follower)] {
            let earlier = stages.map(|stage| stage.map(|stage| stage.by_point(firm == Role::Leader)));
            self.stores.extend(stores.iter().map(|&(point, demand)| {
                let [demand_today, demand_before_reply] =
                    earlier.each_ref().map(|stage| stage.as_ref()?.get(&point).copied());
                StoreDemand {
                    id: instance.label(point).to_owned(),
                    firm,
                    demand,
                    demand_today,
                    demand_before_reply,
                }
            }));
        }
    }

    /// Whether nothing is better by any amount. An [optimal](Status::Optimal) result that is not exact
    /// may be beaten by up to a millionth of all demand.
    pub fn is_exact(&self) -> bool {
        self.status == Status::Optimal && self.lower_bound == self.upper_bound
    }

    /// Itself, unless it has a [`fault`](Self::fault).
    ///
    /// # Errors
    /// With the fault, which is a bug in Foothold.
    pub fn checked(self) -> Result<Self> {
        match self.fault {
            Some(fault) => Err(fault),
            None => Ok(self),
        }
    }

    /// Takes a search's status, bounds and counts, which are the same in the user's terms.
    pub(super) fn take_figures(&mut self, found: &Findings) {
        self.status = found.status;
        self.follower_demand = found.follower_demand;
        self.leader_demand = (self.total_demand - found.follower_demand).max(0.0);
        self.lower_bound = found.lower_bound;
        self.upper_bound = found.upper_bound;
        self.gap_percent = 100.0 * (found.upper_bound - found.lower_bound) / self.total_demand;
        self.iterations = found.iterations;
        self.iterations_to_best = found.iterations_to_best;
        self.seconds = found.seconds;
        self.seconds_to_best = found.seconds_to_best;
        self.stopped = found.stopped;
    }
}
