//! Watching a run, stopping it, and keeping its steps.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::outcome::Outcome;
use crate::model::Site;
use crate::run::{Event, Status};

/// An event with the state of the run at that moment, as logs and replays keep it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// What happened.
    #[serde(flatten)]
    pub event: Event,
    /// The iteration in which it happened.
    pub iteration: u64,
    /// Seconds since the start.
    pub seconds: f64,
    /// The lower bound after it.
    pub lower_bound: f64,
    /// The upper bound after it.
    pub upper_bound: f64,
    /// The leader's best sites so far.
    pub best_leader: Vec<Site>,
    /// The reply to them.
    pub best_follower: Vec<Site>,
}

impl Step {
    /// Records what an observer was given. Ticks are not steps, and nor is a best position whose reply is
    /// unproven, which is only kept in case the run stops.
    pub fn new(event: &Event, so_far: &Outcome) -> Option<Self> {
        let provisional = *event == Event::Improved && so_far.status == Status::Unproven;
        (!provisional && !matches!(event, Event::Tick { .. })).then(|| Self {
            event: event.clone(),
            iteration: so_far.iterations,
            seconds: so_far.seconds,
            lower_bound: so_far.lower_bound,
            upper_bound: so_far.upper_bound,
            best_leader: so_far.leader_sites.clone(),
            best_follower: so_far.follower_sites.clone(),
        })
    }
}

/// Watches a run, and can stop it. Closures of the same shape are observers.
pub trait Observer {
    /// `so_far` is a valid result at every call. After a `Break` the run returns promptly.
    fn observe(&mut self, event: &Event, so_far: &Outcome) -> ControlFlow<()>;
}

impl<F: FnMut(&Event, &Outcome) -> ControlFlow<()>> Observer for F {
    fn observe(&mut self, event: &Event, so_far: &Outcome) -> ControlFlow<()> {
        self(event, so_far)
    }
}

/// An observer that lets a run go on to its end.
#[derive(Debug, Clone, Copy)]
pub struct Unwatched;

impl Observer for Unwatched {
    fn observe(&mut self, _: &Event, _: &Outcome) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}
