//! An instance and its market on a flat sheet, for whatever draws them.

mod ground;
mod markers;
mod projection;
mod roads;
mod scaling;

pub use ground::Territory;
pub use markers::{Label, Marker};
pub use projection::Map;
pub use roads::RoadMap;
