//! GIS layers. Each becomes a grid: a row for each feature, with its position and then its properties.

mod create_table;
mod dbf;
mod description;
pub(in crate::formats) mod geojson;
pub(in crate::formats) mod geopackage;
pub(in crate::formats) mod kml;
mod layer;
mod shape;
pub(in crate::formats) mod shapefile;
mod sqlite;
pub(in crate::formats) mod well_known;
