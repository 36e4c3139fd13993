//! The search on one table of costs, by a Lagrangian bound whose proof opens `node.rs`.
//!
//! It serves the follower and the p-median, which have one table each, and the leader's mixture tree.

pub(super) mod ascent;
pub(super) mod branching;
mod costs;
pub(super) mod dense;
mod heading;
pub(super) mod median;
pub(super) mod node;
pub(super) mod sparse;
pub(super) mod swap;
pub(super) mod table;
#[cfg(test)]
mod tests;
