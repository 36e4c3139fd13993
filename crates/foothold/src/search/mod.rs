//! The site-picking searches.
//!
//! Fix the opponent's sites, and let `cost[i][k]` be what the mover loses of customer `k` if `i` is its
//! nearest site. As every rule is monotone, the mover loses the sum over `k` of the least `cost[i][k]`
//! among its open sites. So both firms, and the p-median, pick sites that hold tables below a cutoff.
//!
//! Tables are integers, rounded down, and only ever rule positions out. A position that survives is
//! valued in f64. So rounding can cost time, but never the optimum.

mod arena;
mod atlas;
mod branch;
mod column;
mod family;
mod follower;
mod judge;
mod lanes;
mod leader;
mod levels;
mod line;
mod median;
mod patches;
mod regions;
mod scale;
mod scout;
mod sketch;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod tree;
mod twins;

pub(crate) use arena::Arena;
pub(crate) use branch::Branch;
pub(crate) use family::{Family, Reply};
pub(crate) use follower::Follower;
pub(crate) use judge::{FamilyJudge, Judge, TrueJudge};
pub(crate) use leader::{LeaderSearch, Plan};
pub(crate) use median::median;
pub(crate) use tree::TreeKind;
