//! The programs that run in workers.

mod message;
pub mod reader;
pub mod solver;

pub(crate) use message::{Reply, pack, unpack};
