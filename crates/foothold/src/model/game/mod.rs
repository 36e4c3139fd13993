//! An instance with its settings.

mod asked;
mod market;
mod openings;
mod precision;
mod reduction;
mod set_up;

pub(crate) use asked::Firm;
pub use asked::Game;
pub use market::{Market, Split, Store, Takings};
pub(crate) use precision::{Precision, common_step};
#[cfg(test)]
pub(crate) use set_up::Listing;
