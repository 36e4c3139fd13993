//! A reader for each format. It gives `Places`, or a `Grid` that is then read as a table of points.

pub(super) mod benchmark;
pub(super) mod capacitated;
pub(super) mod counted;
pub(super) mod distance_list;
pub(super) mod gis;
pub(super) mod matrix;
pub(super) mod or_library;
pub(super) mod points;
pub(super) mod router;
pub(super) mod tsplib;
pub(super) mod ufl_library;
mod unlisted_pairs;
pub(super) mod visits;
pub(super) mod workbook;
