//! What solves or values a game again and again: runners-up, the worth of each site, and hints for players.

mod hints;
mod plans;
mod rank;
mod ruled_out;
#[cfg(test)]
mod tests;
mod variants;

pub(crate) use plans::list_plans;
pub use rank::{Ranking, SiteWorth};
pub use ruled_out::RuledOut;
