//! From files to an instance. `open` finds what a file is from its content, `file` reads it as places, and
//! `reading` has them joined.

mod account;
mod api;
mod arrange;
mod choices;
mod detect;
mod file;
mod flags;
mod open;
mod paths;
mod preview;
mod reading;
mod trial;
mod visits;

pub use account::FileAccount;
pub use api::read;
pub use preview::Preview;
pub use reading::Reading;
