//! The command line, run as a user would run it.

mod commands;
mod common;
mod decisions;
mod gap;
mod layouts;
mod manual;
mod reference;
mod released;
