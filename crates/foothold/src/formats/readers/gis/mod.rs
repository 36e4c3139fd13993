//! GIS layers. Each becomes a grid: a row for each feature, with its position and then its properties.

mod create_table;
pub(in crate::formats) mod data_frame;
mod dbf;
mod description;
pub(in crate::formats) mod geojson;
pub(in crate::formats) mod geopackage;
pub(in crate::formats) mod grid_cell;
pub(in crate::formats) mod kml;
mod layer;
pub(in crate::formats) mod one_cell;
mod placing;
pub(in crate::formats) mod records;
mod shape;
pub(in crate::formats) mod shapefile;
mod sqlite;
mod well_known;
mod write_ahead;
