//! What the browser keeps for us. The names in this folder are released: later versions must still read them.

mod database;
pub mod instances;
mod preferences;

pub use preferences::{preference, set_preference};
