//! The problem: places, distances, choice rules, settings and market shares.

mod choice;
mod details;
mod distances;
mod game;
mod instance;
mod labels;
mod layout;
pub(crate) mod limits;
mod market;
mod metric;
mod point;
mod precision;
mod pulls;
mod rule;
mod settings;

pub(crate) use choice::Choice;
pub(crate) use details::Details;
pub(crate) use distances::Distances;
pub(crate) use game::Firm;
pub use game::Game;
pub use instance::{Customer, Instance, Site};
pub(crate) use labels::labels;
pub use market::{Market, Split, Store, Takings};
pub(crate) use metric::EARTH_RADIUS_KM;
pub use metric::Metric;
pub use point::{Point, Role};
pub(crate) use precision::{Precision, common_step};
pub use rule::Rule;
pub use settings::{BucketOrder, Engine, KernelSettings, Method, Settings};
