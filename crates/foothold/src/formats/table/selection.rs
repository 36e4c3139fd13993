//! Which of a table's rows are read, and the account of those that aren't.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::columns::Columns;
use super::rows::Table;
use crate::error::{Error, Result, counted, excerpt, refuse};
use crate::formats::note::Note;
use crate::formats::text::Row;
use crate::names::canonical;

/// The most rows, or values, that a message names.
const LISTED: usize = 8;

/// Which rows to keep, written `COLUMN=A|B` or `COLUMN!=A`. Case and stray spaces don't count, and an empty value means a blank.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Condition {
    /// A heading, or a column's number as in [`Columns`].
    pub column: String,
    /// What the cell is compared with.
    pub values: Vec<String>,
    /// Whether the rows with these values are the ones to leave out.
    pub is_negated: bool,
}

fn comparable(text: &str) -> String {
    canonical(text).to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Condition {
    /// Keeps the rows whose cell is none of these values.
    pub fn excluding(column: impl Into<String>, values: Vec<String>) -> Self {
        Self { column: column.into(), values, is_negated: true }
    }
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (left, right) = text.split_once('=').unwrap_or_default();
        let column = left.strip_suffix('!').unwrap_or(left).trim();
        if column.is_empty() {
            refuse!("a condition is written COLUMN=A|B or COLUMN!=A; found \"{}\"", excerpt(text));
        }
        let values = right.split('|').map(|value| value.trim().to_owned()).collect();
        Ok(Self { column: column.to_owned(), values, is_negated: left.ends_with('!') })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}={}", self.column, if self.is_negated { "!" } else { "" }, self.values.join("|"))
    }
}

impl<'a> Table<'a> {
    /// Keeps the rows that meet the conditions. One about a column that this table lacks is for another file.
    pub fn select(&mut self, conditions: &[Condition]) -> Result<()> {
        let mut choices = Vec::new();
        for condition in conditions {
            let Some(column) = Columns::find(&self.headings, &condition.column) else { continue };
            self.warn_of_absent_values(condition, column);
            choices.push((condition, column));
        }
        for (condition, column) in choices {
            // A row with a cell too many has another column's value here, so it stays, to be refused.
            let width = self.headings.len();
            let values: HashSet<String> = condition.values.iter().map(|value| comparable(value)).collect();
            let fails = |row: Row| {
                row.width() <= width && values.contains(&comparable(row.cell(column))) == condition.is_negated
            };
            if self.rows.iter().all(|&row| fails(row)) && !self.rows.is_empty() {
                refuse!(
                    "no row is left by {}: the column has {}",
                    excerpt(&condition.to_string()),
                    self.some_values(column)
                );
            }
            let note = self.leave_out(&format!("for their {}", excerpt(&self.reference(column))), fails);
            self.notes.extend(note);
            self.selecting.push(column);
        }
        Ok(())
    }

    /// A misspelt value would keep, or leave out, other rows than were meant.
    fn warn_of_absent_values(&mut self, condition: &Condition, column: usize) {
        let present: HashSet<String> = self.cells(column).map(comparable).collect();
        for value in condition.values.iter().filter(|value| !present.contains(&comparable(value))) {
            let heading = excerpt(&self.reference(column));
            let text = format!(
                "no row has \"{}\" for its {heading}, which has {}",
                excerpt(value),
                self.some_values(column)
            );
            self.notes.push(Note::warning(text));
        }
    }

    /// A column's first values, each once, for a message.
    pub fn some_values(&self, column: usize) -> String {
        let mut seen = HashSet::new();
        let values = self.cells(column).filter(|cell| seen.insert(*cell));
        listed(values.map(|cell| format!("\"{}\"", excerpt(cell))))
    }

    /// Sets some rows aside. Returns the note that says which and why, if there are any.
    pub fn leave_out(&mut self, why: &str, is_left_out: impl Fn(Row<'a>) -> bool) -> Option<Note> {
        let left_out: Vec<Row> = self.rows.extract_if(.., |row| is_left_out(*row)).collect();
        let first = left_out.first()?;
        let numbers = listed(left_out.iter().map(|row| row.number().to_string()));
        let text = format!("{} left out {why} ({} {numbers})", counted(left_out.len(), "row"), first.unit());
        self.left_out.extend(left_out);
        Some(Note::new(text))
    }
}

fn listed(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<String> = items.take(LISTED + 1).collect();
    if let Some(one_more) = items.get_mut(LISTED) {
        *one_more = "…".into();
    }
    items.join(", ")
}
