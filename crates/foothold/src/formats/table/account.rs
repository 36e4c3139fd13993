//! What became of each of a table's columns.

use serde::{Deserialize, Serialize};

use super::field::Field;
use super::rows::Table;
use crate::error::excerpt;

/// One column of a file that was read.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Column {
    /// Its heading, cut short if it is long, or its number if it has none.
    pub heading: String,
    /// What it was read as. Nothing if it was not used.
    pub field: Option<Field>,
}

impl Table<'_> {
    /// Every column that holds anything, but for a matrix's `distances`.
    pub fn account(&self, distances: &[usize]) -> Vec<Column> {
        let is_listed = |column: &usize| {
            distances.binary_search(column).is_err() && self.cells(*column).any(|cell| !cell.is_empty())
        };
        let column = |column: usize| {
            let heading = Some(excerpt(&self.headings[column])).filter(|heading| !heading.is_empty());
            let field = self.fields.iter().find(|(_, used)| **used == column).map(|(&field, _)| field);
            Column { heading: heading.unwrap_or_else(|| format!("column {}", column + 1)), field }
        };
        (0..self.headings.len()).filter(is_listed).map(column).collect()
    }
}
