//! Files in. Each module uses only those above it in this list.
//!
//! - `note`: what a reading has to say, short of a refusal.
//! - `text` and `table`: decoding, grids and numbers; headers, fields and rows.
//! - `common`: formats, the user's options, a file's places, and coordinate systems.
//! - `readers`: a file or folder for each format, and nothing else.
//! - `roads`: travel times from a street map.
//! - `join`: several files into one market.
//! - `load`: what a file is and which part it has, previews, and the account of a reading.

mod common;
mod join;
mod load;
mod note;
mod readers;
mod roads;
mod table;
mod text;

pub use common::data_frame::{DataFrame, Geometries, Series};
pub use common::format::Format;
pub use common::import::{File, Import, Input, Part};
pub use load::{FileAccount, Preview, Reading, read};
pub use note::Note;
pub use table::{Column, Columns, Condition, Field};
pub use text::DecimalMark;
