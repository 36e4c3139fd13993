//! The leader's tree where a weighted mean of replies comes close to the best value, as under smooth rules or
//! with many stores. It is the Lagrangian search on that one mean table.

mod balance;
mod matrix_game;
mod tables;
#[cfg(test)]
mod tests;
mod tree;
mod weights;

pub(super) use tables::{Blend, ReplyTables};
pub(super) use tree::MixtureTree;
