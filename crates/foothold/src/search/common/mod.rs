//! What every search shares, and the traits between them.

pub(super) mod branch;
pub(super) mod cut;
pub(super) mod family;
pub(super) mod follower;
pub(super) mod leader;
pub(super) mod mean_costs;
pub(super) mod multistart;
pub(super) mod open_or_ban;
pub(super) mod oracle;
pub(super) mod recent;
pub(super) mod tree;
