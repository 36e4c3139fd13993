//! What a search has found so far, in the terms of its own game.

use serde::{Deserialize, Serialize};

use crate::model::{Precision, Site};
use crate::names::named_enum;

named_enum! {
    /// How much of an [`Outcome`](crate::Outcome) is proven.
    Status, "status" {
        /// The bounds are within 1e-6 of total demand.
        Optimal = "optimal",
        /// The reply is proven best, but better sites for the leader may exist.
        Feasible = "feasible",
        /// The run ended before any reply was proven best: it was stopped, or was within its gap.
        Unproven = "unproven",
    }
}

/// The best position so far, with valid bounds. The fields mean what an [`Outcome`](crate::Outcome)'s do.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Findings {
    pub status: Status,
    pub leader: Vec<Site>,
    pub follower: Vec<Site>,
    pub follower_demand: f64,
    pub lower_bound: f64,
    pub upper_bound: f64,
    pub iterations: u64,
    pub iterations_to_best: u64,
    pub seconds: f64,
    pub seconds_to_best: f64,
    pub stopped: bool,
    pub notes: Vec<String>,
}

impl Findings {
    /// No sites, and only the bounds that hold in any game with this total demand.
    pub fn none(total: f64) -> Self {
        Self {
            status: Status::Unproven,
            leader: Vec::new(),
            follower: Vec::new(),
            follower_demand: total,
            lower_bound: 0.0,
            upper_bound: total,
            iterations: 0,
            iterations_to_best: 0,
            seconds: 0.0,
            seconds_to_best: 0.0,
            stopped: false,
            notes: Vec::new(),
        }
    }

    /// Whether a position is preferred to this one: a proven reply first, then a smaller demand.
    pub fn is_beaten_by(&self, demand: f64, is_proven: bool) -> bool {
        let was_proven = self.status != Status::Unproven;
        if is_proven == was_proven { demand < self.follower_demand } else { is_proven }
    }

    /// Takes a valid lower bound, and works out the status. Nothing else makes a result optimal.
    pub fn settle(&mut self, lower_bound: f64, precision: Precision) {
        self.lower_bound = self.lower_bound.max(lower_bound).min(self.upper_bound);
        if self.status == Status::Unproven {
            return;
        }
        self.lower_bound = self.lower_bound.min(self.follower_demand);
        let is_optimal = precision.meet(self.lower_bound, self.upper_bound);
        self.status = if is_optimal { Status::Optimal } else { Status::Feasible };
        if is_optimal && precision.step().is_some() {
            // They are the same number of steps, and differ only by the order of summation.
            self.lower_bound = self.follower_demand;
            self.upper_bound = self.follower_demand;
        }
    }
}
