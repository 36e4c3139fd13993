//! The leader's tree where there are many candidates and few stores: it branches on regions.
//!
//! A node gives each store a region, and several may share one. Let the leader hold every site of them all.
//! Rules are monotone, so a reply that wins the cutoff even so refutes every position in the node.
//! Where that falls short, penalties count what each store must give up by taking one site of its region.
//! Replies are valued on the quantised game, so learning one writes no table.

mod node;
mod penalties;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use tree::RegionTree;
