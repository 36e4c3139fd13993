//! A run of a method on a search game: its events, its findings, its clock and the work that it has done.

mod event;
mod findings;
mod position;
mod state;

pub use event::Event;
pub(crate) use findings::Findings;
pub use findings::Status;
pub(crate) use position::Position;
pub(crate) use state::{Listener, MILLISECOND, Run, Running, Stopped};
