//! The frame of the page, and the parts that several views use.

mod advanced;
mod app;
mod chart;
mod columns;
mod controls;
mod display;
mod editor;
mod fields;
mod files;
mod gallery;
mod header;
mod help;
mod icons;
mod notice;
mod overlay;
mod remedies;
mod save;
mod shares;
mod status;

pub use app::App;
pub use chart::{Chart, Series};
pub use display::Display;
pub use editor::{Editor, edit_by_gesture};
pub use fields::{Number, Segments};
pub use icons::icon;
pub use save::save_text;
pub use shares::shares;
