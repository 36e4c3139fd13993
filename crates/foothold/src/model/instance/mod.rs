//! The points of a market, their labels and limits, and the source of their distances.

mod details;
mod given;
mod labels;
pub(crate) mod limits;
mod metric;
mod places;
mod point;

pub(crate) use details::Details;
pub use details::Travel;
pub(crate) use labels::labels;
pub(crate) use metric::EARTH_RADIUS_KM;
pub use metric::Metric;
pub use places::{Customer, Instance, Site};
pub use point::{OpenTo, Point, Role};
