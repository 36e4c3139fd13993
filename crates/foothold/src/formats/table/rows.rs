//! Which rows of a grid are its header, its data and its comments.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::columns::{Assignment, Columns};
use super::field::Field;
use super::header::{first_data_row, headings, recognised_header, unrecognised_header, upper_header};
use crate::error::{Error, Result, excerpt};
use crate::formats::note::Note;
use crate::formats::text::{DecimalMark, Grid, Row, UNSAVED, is_blank, is_failure, is_measure};

pub(in crate::formats) struct Table<'a> {
    /// Empty where a column has none.
    pub headings: Vec<String>,
    pub header: Option<Row<'a>>,
    pub rows: Vec<Row<'a>>,
    /// The rows that are data, but are not read.
    pub left_out: Vec<Row<'a>>,
    /// The columns by which the user has chosen rows.
    pub(super) selecting: Vec<usize>,
    /// Whether the weights are whole numbers, once that has been asked.
    pub(super) has_counts: OnceCell<bool>,
    pub skips_unplaced: bool,
    /// Whether it is joined to another by whichever columns agree.
    pub wants_keys: bool,
    pub fields: Assignment,
    pub notes: Vec<Note>,
    /// What the user has said of the columns, the decimal mark and empty weights.
    pub columns: Columns,
    pub decimal: Option<DecimalMark>,
    pub blank_weight: Option<f64>,
    pub no_route: Option<f64>,
    /// Whether every place needs a position, as no distances are given.
    pub needs_positions: bool,
    /// Whether it is the only file that could give weights.
    pub wants_weights: bool,
    /// The fields that several columns could hold.
    pub(super) doubts: Vec<(Field, Vec<usize>)>,
}

impl<'a> Table<'a> {
    /// Finds the header, under any title, and the data under it.
    pub fn new(grid: &'a Grid, columns: &Columns) -> Self {
        let header = recognised_header(grid, columns).or_else(|| unrecognised_header(grid, columns));
        let header = header.map(|header| upper_header(grid, header, columns).unwrap_or(header));
        Self::with_header(grid, header, columns)
    }

    pub fn with_header(grid: &'a Grid, header: Option<Row<'a>>, columns: &Columns) -> Self {
        let first = header.map(|row| row.index() + 1).or_else(|| first_data_row(grid).map(Row::index));
        let mut table = Self::of_rows(grid.rows().skip(first.unwrap_or(0)).collect(), &[]);
        table.header = header;
        table.headings = match header {
            Some(row) => headings(row),
            None => vec![
                String::new();
                table.rows.iter().find(|row| !row.is_marked()).map_or(0, |row| row.width())
            ],
        };
        (table.fields, table.doubts) = columns.assign(&table.headings);
        table.columns = columns.clone();
        let top = header.map_or(first.unwrap_or(0), Row::index);
        if let Some(title) = grid.rows().take(top).find(|row| !row.is_marked()) {
            table.notes.push(Note::new(format!("skipped the title \"{}\"", title.excerpt())));
        }
        table.warn_of_data_among(grid.rows().take(top), "as part of the title");
        table.drop_comments();
        table.drop_footer();
        table.drop_second_header();
        table
    }

    /// Rows whose meaning a format fixes.
    pub fn of_rows(rows: Vec<Row<'a>>, fields: &[Field]) -> Self {
        Self {
            headings: fields.iter().map(|field| field.name().to_owned()).collect(),
            header: None,
            rows,
            left_out: Vec::new(),
            selecting: Vec::new(),
            has_counts: OnceCell::new(),
            skips_unplaced: false,
            wants_keys: false,
            fields: fields.iter().copied().zip(0..).collect(),
            notes: Vec::new(),
            columns: Columns::default(),
            decimal: None,
            blank_weight: None,
            wants_weights: true,
            no_route: None,
            needs_positions: true,
            doubts: Vec::new(),
        }
    }

    /// A whole row that starts with a name like "#1 Main St" is data, and the reading says so.
    fn drop_comments(&mut self) {
        let width = self.headings.len();
        let starts_with_text = self.header.is_some()
            && !self.fields.iter().any(|(field, &column)| column == 0 && field.is_numeric());
        let is_data = |row: &Row| {
            let after_mark = row.cell(0).chars().nth(1);
            starts_with_text
                && row.len() >= width
                && row.numbers() > 0
                && after_mark.is_some_and(|c| !" #/".contains(c))
        };
        let (data, comments): (Vec<Row>, Vec<Row>) =
            self.rows.iter().partition(|row| !row.is_marked() || is_data(row));
        self.rows = data;
        if !comments.is_empty() {
            self.notes.push(Note::new(format!("comment lines skipped: {}", comments.len())));
        }
        self.warn_of_data_among(comments.into_iter(), "as a comment: to keep it, delete its mark");
        if let Some(row) = self.rows.iter().find(|row| row.is_marked()) {
            self.notes.push(Note::new(format!(
                "{} is read as data; a comment has a space after its mark",
                row.place()
            )));
        }
    }

    /// A census describes its codes in a second row, and a logger gives its units there.
    fn drop_second_header(&mut self) {
        let Some(header) = self.header else { return };
        let [first, data @ ..] = &self.rows[..] else { return };
        let is_numeric = |&column: &usize| data.iter().take(20).all(|row| is_measure(row.cell(column)));
        let numeric: Vec<usize> = (0..self.headings.len()).filter(is_numeric).collect();
        let is_words = |cell: &str| {
            cell.contains(char::is_alphabetic)
                && !cell.starts_with(|c: char| c.is_ascii_digit())
                && !is_blank(cell)
                && !is_failure(cell)
        };
        let is_header = data.len() > 2
            && !numeric.is_empty()
            && numeric.iter().all(|&column| is_words(first.cell(column)));
        // One bad cell of a place is no header.
        let names_itself =
            || first.cells().any(|cell| Field::Id.is_called(cell)) || first.cells().eq(header.cells());
        if is_header && !header.is_feature() && first.numbers() == 0 && (numeric.len() > 1 || names_itself())
        {
            let text =
                format!("{} (\"{}\") is skipped as a second row of headings", first.place(), first.excerpt());
            self.notes.push(Note { may_change_answer: !names_itself(), ..Note::new(text) });
            self.rows.remove(0);
        }
    }

    /// Remarks under the data: lone cells of prose, after an empty line or with a word like "Source:".
    fn drop_footer(&mut self) {
        let is_prose = |row: &&Row| {
            let mut filled = row.cells().filter(|cell| !cell.is_empty());
            row.numbers() == 0
                && !row.is_feature()
                && (row.is_spaced()
                    || (filled.next().is_some_and(|cell| cell.contains(' ')) && filled.next().is_none()))
        };
        let start = self.rows.len() - self.rows.iter().rev().take_while(is_prose).count();
        let ([.., last], [first, ..]) = self.rows.split_at(start) else { return };
        let is_set_apart =
            first.number() > last.number() + 1 || first.cells().take(2).any(|cell| cell.contains(':'));
        if is_set_apart && last.numbers() > 0 && self.headings.len() > 1 {
            self.notes.push(Note::new(format!("skipped the footer \"{}\"", first.excerpt().trim())));
            self.rows.truncate(start);
        }
    }

    /// A row that is left out must not vanish, if it is shaped like the rows that are read.
    fn warn_of_data_among(&mut self, left_out: impl Iterator<Item = Row<'a>>, why: &str) {
        let Some(&usual) = self.rows.iter().find(|row| !row.is_marked()) else { return };
        // The mark may spoil one number, and be a cell of its own.
        let mut alike = left_out.filter(|row| {
            (usual.width()..=usual.len() + usize::from(row.is_spaced())).contains(&row.width())
                && row.numbers() > 0
                && row.numbers() + 2 >= usual.numbers() + usize::from(!row.is_marked())
        });
        if let Some(first) = alike.next() {
            let more = Some(alike.count())
                .filter(|&more| more > 0)
                .map_or(String::new(), |more| format!(", like {more} more,"));
            self.notes.push(Note::warning(format!(
                "{} (\"{}\"){more} looks like data, but is skipped {why}",
                first.place(),
                first.excerpt()
            )));
        }
    }

    /// Whether one of the first columns has every label on several rows, as in a list of pairs.
    pub fn has_repeats(&self) -> bool {
        let is_label = |column: &usize| {
            *column == 0 || self.rows.iter().take(20).all(|row| !is_measure(row.cell(*column)))
        };
        (0..self.headings.len().min(4))
            .filter(is_label)
            .any(|column| 2 * self.cells(column).collect::<HashSet<_>>().len() <= self.rows.len())
    }

    pub fn has(&self, fields: &[Field]) -> bool {
        fields.iter().all(|field| self.fields.contains_key(field))
    }

    /// The text of a field, or nothing if it has no column.
    pub fn text(&self, row: Row<'a>, field: Field) -> &'a str {
        let text = self.fields.get(&field).map_or("", |&column| row.cell(column));
        if text == UNSAVED && matches!(field, Field::Id | Field::Name) { "" } else { text }
    }

    pub fn blame(&self, row: Row, column: usize, error: Error) -> Error {
        let heading = self.headings.get(column).filter(|heading| !heading.is_empty());
        row.blame(error).in_column(&heading.cloned().unwrap_or_else(|| (column + 1).to_string()))
    }

    pub fn check_has_rows(&self) -> Result<()> {
        if self.rows.is_empty() { Err(Error::new("the table has a header but no rows")) } else { Ok(()) }
    }

    /// A row that is too short or too long may have its cells in the wrong columns.
    pub fn check_length(&self, row: Row, at_least: usize) -> Result<()> {
        let (kind, cells, advice) = match self.headings.len() {
            width if row.width() > width => {
                ("long", row.width(), "; a cell that holds the delimiter needs quotes")
            }
            _ if row.len() < at_least => ("short", row.len(), ""),
            _ => return Ok(()),
        };
        let text = excerpt(&row.cells().collect::<Vec<_>>().join(" | "));
        Err(row.blame(Error::new(format!(
            "the row is too {kind}: expected {} cells, found {cells} in \"{text}\"{advice}",
            self.headings.len()
        ))))
    }

    /// The headings, for a message.
    pub fn list(&self, columns: impl Iterator<Item = usize>) -> String {
        let mut names: Vec<String> = columns
            .filter(|&column| !self.headings[column].is_empty())
            .map(|column| excerpt(&self.headings[column]))
            .take(13)
            .collect();
        if names.len() == 13 {
            names[12] = "…".into();
        }
        names.join(", ")
    }
}
