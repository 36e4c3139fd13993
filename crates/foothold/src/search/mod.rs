//! The site-picking searches. A [`PreparedGame`] gives the methods an oracle, a follower and a leader's search.
//!
//! Each module uses only those above it in this list.
//!
//! - `support`: vector lines, integer scales, and the cluster tree of sites.
//! - `common`: branches, cuts, the family of replies, and the traits that every search implements.
//! - `lagrangian`: the search on one table, which the follower, the p-median and the leader share.
//! - `nearest`: the rules under which only each firm's nearest store counts.
//! - `proportional`: Huff and logit.
//! - `prepared`: the one place that picks between those.

mod common;
mod lagrangian;
mod nearest;
mod prepared;
mod proportional;
mod support;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

pub(crate) use common::branch::Branch;
pub(crate) use common::cut::Cut;
pub(crate) use common::family::{Family, Reply};
pub(crate) use common::follower::Follower;
pub(crate) use common::leader::{LeaderSearch, RootFindings};
pub(crate) use common::oracle::{BestReplyOracle, FamilyOracle, Oracle};
pub(crate) use common::tree::TreeKind;
pub(crate) use nearest::contested::anneal;
pub(crate) use nearest::parts::Patience;

pub(crate) use prepared::PreparedGame;
