//! GIS layers. Each becomes a grid: a row for each feature, with its position and then its properties.

mod dbf;
pub(in crate::formats) mod geojson;
pub(in crate::formats) mod kml;
mod layer;
mod shape;
pub(in crate::formats) mod shapefile;
