//! From files to an instance. `open` finds what a file is from its content, `file` reads it as places, and
//! `reading` has them joined.

mod arrange;
mod detect;
mod file;
mod open;
mod preview;
mod reading;

pub use preview::Preview;
pub use reading::{Reading, read};
