//! GIS layers. Each becomes a grid: a row for each feature, with its position and then its properties.

mod dbf;
pub(super) mod geojson;
pub(super) mod kml;
mod layer;
mod shape;
pub(super) mod shapefile;
mod system;

pub(super) use system::System;
