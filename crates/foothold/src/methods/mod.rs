//! The methods, and the functions that run them.

mod alternating;
mod bounds;
#[cfg(test)]
mod decision_tests;
mod engine;
mod exact;
mod hints;
mod iterative;
mod kernel_search;
mod local;
mod median;
mod plans;
mod rank;
mod ruled_out;
mod running;
mod solve;
#[cfg(test)]
mod tests;
mod variants;

pub use exact::split;
pub use rank::{Ranking, SiteWorth};
pub use ruled_out::RuledOut;
pub use solve::{evaluate, solve};
