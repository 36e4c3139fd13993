//! The methods, and the functions that run them.

mod alternating;
mod bounds;
#[cfg(test)]
mod decision_tests;
mod engine;
mod exact;
mod iterative;
mod kernel_search;
mod local;
mod median;
mod running;
mod solve;
#[cfg(test)]
mod tests;

pub use exact::split;
pub(crate) use solve::by_its_method;
pub use solve::{evaluate, solve};
