//! Rules, markets, maps and large instances, through the public API.

#[path = "../common/mod.rs"]
mod common;
mod explanations;
mod from_values;
mod large_markets;
mod markers;
mod model;
mod proportional;
