//! The search on one table, by a Lagrangian bound whose proof opens `node.rs`.
//!
//! It serves the follower and the p-median, which have one table each. It serves the leader where a mean
//! of replies comes close to the best value, as under smooth rules or with many stores.

pub(super) mod branching;
mod kernels;
mod matrix_game;
mod mixer;
pub(super) mod node;
pub(super) mod swap;
pub(super) mod table;
#[cfg(test)]
mod tests;
mod tree;
mod weights;

pub(super) use tree::LevelTree;
