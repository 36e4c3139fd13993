//! The seven methods. They work on a search game, and so know nothing of ids, required sites or swapping.

mod alternating;
mod bounds;
mod dispatch;
mod engine;
mod exact;
mod good_sites;
pub(crate) mod iterative;
mod kernel_search;
mod local;
mod median;

pub(crate) use dispatch::{only_reply, solve};
pub(crate) use exact::shared::{Core, Handback, SharedJob, SharedProof};
