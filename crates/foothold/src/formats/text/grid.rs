//! Rows of text cells, whatever file they came from. All text is in one buffer, so memory follows the file's size.

use std::ops::Range;

use super::number::{is_failure, is_measure};
use crate::error::{Error, excerpt};

pub(in crate::formats) struct Grid {
    text: String,
    /// Where each cell ends, and whether the file itself typed it as a number.
    cells: Vec<(u32, bool)>,
    /// Each row's number in the file, and its cells.
    rows: Vec<(u32, Range<u32>)>,
    /// What the file calls a row.
    unit: &'static str,
    /// Whether blanks separate the cells.
    pub spaced: bool,
    /// Whether the rows are features or records, under a first row of their properties' names.
    is_layer: bool,
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct Row<'a> {
    grid: &'a Grid,
    index: usize,
}

impl Grid {
    pub fn new(unit: &'static str) -> Self {
        Self {
            text: String::new(),
            cells: Vec::new(),
            rows: Vec::new(),
            unit,
            spaced: false,
            is_layer: false,
        }
    }

    pub fn of_layer(unit: &'static str) -> Self {
        Self { is_layer: true, ..Self::new(unit) }
    }

    /// Adds a row of trimmed cells, unless all are empty. A typed number is written with a decimal point.
    pub fn push<T: AsRef<str>>(&mut self, number: usize, cells: impl IntoIterator<Item = (T, bool)>) {
        let first = self.cells.len();
        let length = self.text.len();
        for (cell, typed) in cells {
            self.text.push_str(cell.as_ref().trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}'));
            self.cells.push((self.text.len() as u32, typed));
        }
        if self.text.len() == length {
            self.cells.truncate(first);
        } else {
            self.rows.push((number as u32, first as u32..self.cells.len() as u32));
        }
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + self.cells.len()
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> + DoubleEndedIterator + Clone {
        (0..self.rows.len()).map(|index| Row { grid: self, index })
    }

    /// The rows that are not comments.
    pub fn plain_rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows().filter(|row| !row.is_marked())
    }
}

impl<'a> Row<'a> {
    pub fn index(self) -> usize {
        self.index
    }

    pub fn number(self) -> usize {
        self.grid.rows[self.index].0 as usize
    }

    /// The number of cells, empty ones too.
    pub fn len(self) -> usize {
        self.grid.rows[self.index].1.len()
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// Empty past the row's end.
    pub fn cell(self, column: usize) -> &'a str {
        if column >= self.len() {
            return "";
        }
        let cell = self.grid.rows[self.index].1.start as usize + column;
        let start = cell.checked_sub(1).map_or(0, |before| self.grid.cells[before].0);
        &self.grid.text[start as usize..self.grid.cells[cell].0 as usize]
    }

    pub fn is_typed(self, column: usize) -> bool {
        column < self.len() && self.grid.cells[self.grid.rows[self.index].1.start as usize + column].1
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    /// The cells that hold a number or a time, or that were meant to.
    pub fn numbers(self) -> usize {
        self.cells().filter(|cell| is_measure(cell) || is_failure(cell)).count()
    }

    /// Whether the row starts as a comment does.
    pub fn is_marked(self) -> bool {
        let is_data = self.is_feature() || (self.len() > 1 && is_failure(self.cell(0)));
        !is_data && (self.cell(0).starts_with(['#', '%']) || self.cell(0).starts_with("//"))
    }

    /// Whether it comes from a GIS layer, whose first row is always its header.
    pub fn is_feature(self) -> bool {
        self.grid.is_layer
    }

    /// Its cells, for a message.
    pub fn excerpt(self) -> String {
        excerpt(&self.cells().take(40).collect::<Vec<_>>().join(" "))
    }

    pub fn is_spaced(self) -> bool {
        self.grid.spaced
    }

    /// What its file calls a row.
    pub fn unit(self) -> &'static str {
        self.grid.unit
    }

    pub fn blame(self, error: Error) -> Error {
        // A layer's header is no row of its file.
        let is_made_up = self.is_feature() && self.index == 0;
        if is_made_up { error } else { error.at(self.grid.unit, self.number()) }
    }

    pub fn place(self) -> String {
        format!("{} {}", self.grid.unit, self.number())
    }
}
