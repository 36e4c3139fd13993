//! The site-picking searches. A [`Board`] gives the methods a judge, a follower and a leader's search.
//!
//! Under most rules only each firm's nearest store counts. Fix the opponent's sites, and let `cost[i][k]` be
//! what the mover loses of customer `k` if `i` is its nearest site. As every rule is monotone, the mover loses
//! the sum over `k` of the least `cost[i][k]` among its open sites. So both firms, and the p-median, pick sites
//! that hold tables below a cutoff. Tables are integers, rounded down, and only ever rule positions out. A
//! position that survives is valued in f64. So rounding can cost time, but never the optimum.
//!
//! Under the proportional rules pulls add up instead, and `pulls` has the tree for that.

mod arena;
mod atlas;
mod board;
mod branch;
mod column;
mod cut;
mod family;
mod filling;
mod follower;
mod judge;
mod lanes;
mod leader;
mod levels;
mod line;
mod median;
mod patches;
mod pulls;
mod regions;
mod replies;
mod scale;
mod scout;
mod sketch;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod tree;
mod trees;
mod twins;

pub(crate) use board::Board;
pub(crate) use branch::Branch;
pub(crate) use cut::Cut;
pub(crate) use family::{Family, Reply};
pub(crate) use follower::Follower;
pub(crate) use judge::{FamilyJudge, Judge, TrueJudge};
pub(crate) use leader::{LeaderSearch, Plan};
pub(crate) use median::median;
pub(crate) use tree::TreeKind;
