//! Working out an instance's distances, and finding the sites that are near a customer.

mod deadline;
mod density;
mod destinations;
mod distances;
mod index;
mod near_sites;
mod nearby;
mod routes;
mod spread;

pub(crate) use deadline::{Deadline, PAIRS_PER_LOOK_UP};
pub(crate) use density::{fewer_candidates, is_sparse};
pub(crate) use destinations::{Destination, Destinations};
pub(crate) use distances::Distances;
pub(crate) use near_sites::{NearSites, NearSitesBuilder};
pub(crate) use routes::shortest_paths;
pub(crate) use spread::Spread;
