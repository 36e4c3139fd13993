//! An instance with its settings, in two forms that have two types.
//!
//! A [`Game`] is what the user asked. [`Game::prepare`] makes a [`SearchGame`] of it, which is all that a method
//! sees: the firms are already swapped, the required sites are open stores, and nothing has an id.

mod asked;
mod customers;
mod division;
mod firm;
mod layout;
mod market;
mod openings;
mod precision;
mod preparing;
mod recount;
mod reduction;
mod search_game;
mod set_up;

pub use asked::Game;
pub(crate) use customers::Customers;
pub(crate) use firm::Firm;
#[cfg(test)]
pub(crate) use layout::Forcing;
pub(crate) use layout::Layout;
pub use market::{Market, Split, Store, Takings};
pub(crate) use openings::Openings;
pub(crate) use precision::{Precision, common_step};
pub(crate) use recount::Recount;
pub(crate) use search_game::SearchGame;
