//! Files in. `open` finds what a file is from its content, `file` reads it as places, and `join` makes
//! one instance of several files.

mod arrange;
mod benchmark;
mod counted;
mod detect;
mod distance_list;
mod file;
mod format;
mod gis;
mod import;
mod join;
mod matrix;
mod open;
mod or_library;
mod osrm;
mod places;
mod points;
mod preview;
mod reading;
mod sheets;
mod table;
mod text;
mod tsplib;
mod ufl_library;
mod unreadable;
mod workbook;

pub use format::Format;
pub use import::{File, Import, Input, Part};
pub use preview::Preview;
pub use reading::{Reading, read};
pub use table::{Columns, Field};
pub use text::DecimalMark;
