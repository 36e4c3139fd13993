//! Foothold's page. It holds no solver or parser logic: that is all in the library, and runs in workers.

mod address;
mod app;
mod browser;
mod canvas;
mod components;
mod data;
mod display;
mod import;
mod jobs;
mod shares;
mod state;
mod storage;
mod views;
mod widgets;
mod wording;
pub mod worker;

pub use app::App;
