//! A grid as a table: its header, its columns' meanings, and the values in its cells.

mod account;
mod cells;
mod columns;
mod doubts;
mod evidence;
mod field;
mod header;
mod rows;
mod selection;
mod status;

pub use account::Column;
pub use columns::Columns;
pub(super) use evidence::{Behaviour, KeyColumn, is_serial};
pub use field::Field;
pub(super) use field::{has_any, words};
pub(super) use header::is_corner;
pub(super) use rows::Table;
pub use selection::Condition;
pub(super) use status::{Standing, StatusColumn};
