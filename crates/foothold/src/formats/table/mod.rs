//! A grid as a table: its header, its columns' meanings, and the values in its cells.

mod cells;
mod columns;
mod doubts;
mod field;
mod header;
mod rows;

pub use columns::Columns;
pub use field::Field;
pub(super) use header::is_corner;
pub(super) use rows::Table;
