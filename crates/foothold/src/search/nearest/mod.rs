//! The rules under which only each firm's nearest store counts.
//!
//! Fix the opponent's sites, and let `cost[i][k]` be what the mover loses of customer `k` if `i` is its nearest
//! site. As every rule is monotone, the mover loses the sum over `k` of the least `cost[i][k]` among its open
//! sites. So both firms pick sites that hold tables below a cutoff. Tables are integers, rounded down, and only
//! ever rule positions out. A position that survives is valued in f64. So rounding can cost time, but never the optimum.
//!
//! The leader has a folder for each of its trees, and `leader.rs` chooses among them. `sparse` has both firms'
//! searches for a reduced game, and `parts` the bound that such a game often allows.

mod best_reply;
mod column;
pub(super) mod contested;
pub(super) mod cuts;
pub(super) mod follower;
mod interchange;
mod lanes;
pub(super) mod leader;
mod mixture;
mod neighbourhoods;
pub(super) mod parts;
mod quantised;
pub(super) mod ranked;
mod regions;
pub(super) mod sparse;
pub(super) mod sparse_game;
mod tables;
mod twins;
