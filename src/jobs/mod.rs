//! The page's side of the workers: asking questions, and keeping only the answers that are still wanted.

mod answer;
mod batch;
mod channel;
mod solution;
mod solver;
mod team;

pub use answer::{Answer, Asked, Phase, use_answer};
pub use batch::use_batch;
pub use channel::Channel;
pub use solution::{Solution, use_solution};
pub use solver::Job;
