//! Travel times from an OpenStreetMap extract. `extract` reads the roads that `rules` lets a traveller use, `network`
//! keeps their junctions, `anchors` joins each place to a road, and `times` searches backwards from each site.

mod anchors;
mod extract;
mod network;
mod rules;
mod times;
mod travel_times;

pub(super) use extract::is_extract;
pub(super) use travel_times::travel_times;
