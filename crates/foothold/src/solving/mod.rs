//! Running a method on the user's game: prepare, search, then restore and check.

#[cfg(test)]
mod combination_tests;
#[cfg(test)]
mod method_tests;
mod observer;
mod outcome;
mod restore;
mod running;
pub mod split;

pub use observer::{Observer, Step, Unwatched};
pub use outcome::{Outcome, Plan, StoreDemand};
pub(crate) use restore::Restorer;
