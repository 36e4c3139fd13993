//! Workbooks: which sheet is read, and what it hides. calamine reads the cells.

mod choice;
mod older;
mod sheet;
mod xlsx;

pub(in crate::formats) use choice::{is_likely, read};
