//! Good sites and a bound for a market that doesn't fall into parts, where a proof may be out of reach.
//!
//! Both come from many thousands of small changes, so they work on a rough copy of the game, in `f32` and on lists of
//! the pairs that matter. Nothing is reported from that copy: sites get an exact reply, and the bound is worked out
//! again on the game itself.

mod annealing;
mod cooling;
mod fractional;
mod leader_moves;
mod mixed_reply;
mod proposals;
mod rough_game;
mod rough_rule;
mod suitability;
mod swaps;
#[cfg(test)]
mod tests;

pub(crate) use annealing::anneal;
pub(crate) use mixed_reply::{MixedBound, bound_by_mixed_reply};
pub(crate) use rough_game::RoughGame;
pub(crate) use suitability::MOST_ROUGH_PAIRS;
