//! A run of a method: its events, its state while it goes, and its outcome.

mod event;
mod outcome;
mod position;
mod state;

pub use event::{Event, Observer, Step, Unwatched};
pub use outcome::{Outcome, Plan, Status, StoreDemand};
pub(crate) use position::Position;
pub(crate) use state::{MILLISECOND, Run, Running, Stopped};
