//! How customers choose between the firms: the rules, the stores' pulls, and staying at home.

mod disutility;
mod fractions;
mod outside;
mod pulls;
mod rule;

pub(crate) use disutility::{Disutilities, PullSum, follower_demand_by_pulls};
pub(crate) use fractions::Choice;
pub use outside::Outside;
pub(crate) use pulls::{PullRule, Pulls, check_none_is_next_door, utility};
pub use rule::Rule;
pub(crate) use rule::Utility;
