//! The problem: places, distances, choice rules, settings and market shares.

mod choice;
mod density;
mod destinations;
mod details;
mod distances;
mod disutility;
mod elementary;
mod game;
mod given;
mod index;
mod instance;
mod labels;
mod layout;
pub(crate) mod limits;
mod market;
mod metric;
mod near_sites;
mod point;
mod precision;
mod pulls;
mod reduction;
mod routes;
mod rule;
mod set_up;
mod settings;

pub(crate) use choice::Choice;
pub(crate) use density::{fewer_candidates, round_below};
pub(crate) use destinations::Destinations;
pub(crate) use details::Details;
pub(crate) use distances::Distances;
pub(crate) use disutility::Column as Disutilities;
pub(crate) use elementary::exp;
pub(crate) use game::Firm;
pub use game::Game;
pub use instance::{Customer, Instance, Site};
pub(crate) use labels::labels;
pub use market::{Market, Split, Store, Takings};
pub(crate) use metric::EARTH_RADIUS_KM;
pub use metric::Metric;
pub(crate) use near_sites::NearSites;
pub use point::{Point, Role};
pub(crate) use precision::{Precision, common_step};
pub use rule::Rule;
#[cfg(test)]
pub(crate) use set_up::Listing;
pub use settings::{BucketOrder, Engine, KernelSettings, Method, Settings};
