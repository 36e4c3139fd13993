//! What a running method tells whoever watches it.

use serde::{Deserialize, Serialize};

use super::position::Position;
use crate::model::Site;

/// One step of a run. Demands are the follower's.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Event {
    /// Sent about every 25 ms, so that an observer can stop the run.
    #[non_exhaustive]
    Tick {
        /// In `exact`'s tree: a guess at the share that is closed, from 0 to 1. It runs low, often by
        /// several times, so show the bounds and not this.
        explored: Option<f64>,
    },
    /// A starting position for the leader, and the reply to it.
    #[non_exhaustive]
    Start {
        /// The leader's sites.
        leader: Vec<Site>,
        /// The reply.
        follower: Vec<Site>,
        /// What the reply wins.
        demand: f64,
    },
    /// A reply to a position that the leader considered.
    #[non_exhaustive]
    Reply {
        /// The leader's sites.
        leader: Vec<Site>,
        /// The reply.
        follower: Vec<Site>,
        /// What the reply wins.
        demand: f64,
        /// Whether it is proven best, and not merely good enough to rule the position out.
        proven: bool,
    },
    /// The best position so far has changed: see the outcome.
    Improved,
    /// The lower bound has risen: see the outcome.
    Bound,
    /// The leader's answer to a family of replies.
    #[non_exhaustive]
    Restricted {
        /// The leader's sites.
        leader: Vec<Site>,
        /// The most that a reply of the family wins against them.
        demand: f64,
        /// The size of the family.
        replies: usize,
    },
    /// The LP relaxation of the leader's problem against the family.
    #[non_exhaustive]
    Relaxation {
        /// Its value.
        value: f64,
        /// The sites that are non-zero, with their values.
        fractions: Vec<(Site, f64)>,
    },
    /// The initial kernel and the best position within it.
    #[non_exhaustive]
    Kernel {
        /// The kernel's sites.
        kernel: Vec<Site>,
        /// The best position.
        leader: Vec<Site>,
        /// Its value against the family.
        demand: f64,
    },
    /// One bucket was tried.
    #[non_exhaustive]
    Bucket {
        /// The kernel before the trial.
        kernel: Vec<Site>,
        /// The bucket's sites.
        bucket: Vec<Site>,
        /// The best position of this kernel search after the trial.
        leader: Vec<Site>,
        /// Its value against the family.
        demand: f64,
        /// Sites that join the kernel; none if the bucket brought no improvement.
        entering: Vec<Site>,
        /// Sites that leave it.
        leaving: Vec<Site>,
    },
}

impl Event {
    pub(crate) fn leader_mut(&mut self) -> Option<&mut Vec<Site>> {
        match self {
            Self::Start { leader, .. }
            | Self::Reply { leader, .. }
            | Self::Restricted { leader, .. }
            | Self::Kernel { leader, .. }
            | Self::Bucket { leader, .. } => Some(leader),
            _ => None,
        }
    }

    /// Whether it is something that a method did, as opposed to news of the bounds or of the time.
    pub(crate) fn is_a_cause(&self) -> bool {
        !matches!(self, Self::Tick { .. } | Self::Improved | Self::Bound)
    }

    pub(crate) fn start(position: &Position) -> Self {
        let Position { leader, follower, demand, .. } = position.clone();
        Self::Start { leader, follower, demand }
    }

    pub(crate) fn reply(position: &Position) -> Self {
        let Position { leader, follower, demand, proven, .. } = position.clone();
        Self::Reply { leader, follower, demand, proven }
    }
}
