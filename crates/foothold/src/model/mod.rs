//! The problem. Each folder uses only those above it in this list.
//!
//! - `instance`: the points, their labels and limits, and the source of their distances.
//! - `distance`: working those distances out, and finding what is near.
//! - `choice`: how customers choose between the firms.
//! - `settings`: everything about an experiment but its places.
//! - `game`: all of those together, their market, and preparing them for a search.

mod choice;
mod distance;
mod game;
mod instance;
mod settings;

pub(crate) use choice::{Choice, Disutilities, check_none_is_next_door, utility};
pub use choice::{Outside, Rule};
pub(crate) use distance::{
    Destination, Destinations, Distances, NearSites, NearSitesBuilder, fewer_candidates, shortest_paths,
};
#[cfg(test)]
pub(crate) use game::Forcing;
pub(crate) use game::{Customers, Firm, Layout, Openings, Precision, Recount, SearchGame, common_step};
pub use game::{Game, Market, Split, Store, Takings};
pub use instance::Travel;
pub use instance::{Customer, Instance, Metric, OpenTo, Point, Role, Site};
pub(crate) use instance::{Details, EARTH_RADIUS_KM, labels, limits};
pub use settings::{BucketOrder, Engine, KernelSettings, Method, Settings};
