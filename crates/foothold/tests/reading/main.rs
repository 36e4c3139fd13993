//! Files in and out, through the public API.

#[path = "../common/mod.rs"]
mod common;
mod data_frames;
mod formats;
mod gis;
mod joins;
mod layouts;
mod misreads;
mod mutations;
mod one_map;
mod roads;
mod round_trips;
mod rows;
mod tables_in_disguise;
mod workbooks;
