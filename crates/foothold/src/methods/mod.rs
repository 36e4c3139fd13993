//! The methods, and the functions that run them.

mod alternating;
mod bounds;
mod engine;
mod exact;
mod hints;
mod iterative;
mod kernel_search;
mod local;
mod median;
mod ruled_out;
mod running;
mod solve;
#[cfg(test)]
mod tests;

pub use exact::split;
pub use ruled_out::RuledOut;
pub use solve::{evaluate, solve};
