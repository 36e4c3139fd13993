//! A grid as a table: its header, its data rows, and the numbers in them.

use super::columns::{Assignment, Columns, Field};
use super::grid::{Grid, Row};
use super::header::{first_data_row, headings, recognised_header, unrecognised_header};
use super::number::{DecimalMark, is_number, not_a_number};
use crate::error::{Error, Result, excerpt};

pub(super) struct Table<'a> {
    /// Empty where a column has none.
    pub headings: Vec<String>,
    pub header: Option<Row<'a>>,
    pub rows: Vec<Row<'a>>,
    pub fields: Assignment,
    pub ambiguity: Option<Error>,
    pub notes: Vec<String>,
    mark: DecimalMark,
}

impl<'a> Table<'a> {
    /// Finds the header, under any title, and the data under it.
    pub fn new(grid: &'a Grid, columns: &Columns) -> Self {
        let header = recognised_header(grid, columns).or_else(|| unrecognised_header(grid));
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
        (table.fields, table.ambiguity) = columns.assign(&table.headings);
        let top = header.map_or(first.unwrap_or(0), Row::index);
        if let Some(title) = grid.rows().take(top).find(|row| !row.is_marked()) {
            table.notes.push(format!(
                "skipped the title \"{}\"",
                excerpt(&title.cells().collect::<Vec<_>>().join(" "))
            ));
        }
        table.drop_comments();
        table
    }

    /// Rows whose meaning a format fixes.
    pub fn of_rows(rows: Vec<Row<'a>>, fields: &[Field]) -> Self {
        Self {
            headings: fields.iter().map(|field| field.name().to_owned()).collect(),
            header: None,
            rows,
            fields: fields.iter().copied().zip(0..).collect(),
            ambiguity: None,
            notes: Vec::new(),
            mark: DecimalMark::Point,
        }
    }

    /// A whole row that starts with a name like "#1 Main St" is data, and the reading says so.
    fn drop_comments(&mut self) {
        let width = self.headings.len();
        let starts_with_text = self.header.is_some()
            && !self.fields.iter().any(|(field, &column)| column == 0 && is_numeric(*field));
        let is_data = |row: &Row| {
            let after_mark = row.cell(0).chars().nth(1);
            starts_with_text
                && row.len() >= width
                && row.numbers() > 0
                && after_mark.is_some_and(|c| !" #/".contains(c))
        };
        let before = self.rows.len();
        self.rows.retain(|row| !row.is_marked() || is_data(row));
        if before > self.rows.len() {
            self.notes.push(format!("comment lines skipped: {}", before - self.rows.len()));
        }
        if let Some(row) = self.rows.iter().find(|row| row.is_marked()) {
            self.notes.push(format!("{} is read as data; a comment has a space after its mark", row.place()));
        }
    }

    pub fn has(&self, fields: &[Field]) -> bool {
        fields.iter().all(|field| self.fields.contains_key(field))
    }

    /// The text of a field, or nothing if it has no column.
    pub fn text(&self, row: Row<'a>, field: Field) -> &'a str {
        self.fields.get(&field).map_or("", |&column| row.cell(column))
    }

    /// Settles the decimal mark from the columns that will be read as numbers, or else from the unused ones.
    pub fn find_decimal_mark(&mut self, numeric: &[usize], given: Option<DecimalMark>) {
        let rows = &self.rows;
        let cells = |columns: Vec<usize>| {
            rows.iter().flat_map(move |row| {
                let written =
                    columns.iter().filter(|&&column| !row.is_typed(column)).map(|&column| row.cell(column));
                written.filter(|cell| cell.contains(['.', ','])).collect::<Vec<_>>()
            })
        };
        let unused =
            (0..self.headings.len()).filter(|column| !self.fields.values().any(|used| used == column));
        let shown = given.or_else(|| cells(numeric.to_vec()).find_map(DecimalMark::shown_by)).or_else(|| {
            cells(numeric.to_vec())
                .next()
                .and_then(|_| cells(unused.collect()).find_map(DecimalMark::shown_by))
        });
        self.mark = shown.unwrap_or(DecimalMark::Point);
        let doubtful = cells(numeric.to_vec())
            .find_map(|cell| Some((cell, self.mark.parse(cell)?)))
            .filter(|_| shown.is_none());
        if let Some((cell, value)) = doubtful {
            self.notes.push(format!(
                "\"{}\" is read as {value} (if the comma is the decimal mark, set --decimal comma)",
                excerpt(cell)
            ));
        } else if self.mark == DecimalMark::Comma {
            self.notes.push("decimal commas".into());
        }
    }

    /// The same, for the usual numeric fields.
    pub fn find_decimal_mark_of_fields(&mut self, given: Option<DecimalMark>) {
        let numeric: Vec<usize> =
            self.fields.iter().filter(|(field, _)| is_numeric(**field)).map(|(_, &column)| column).collect();
        self.find_decimal_mark(&numeric, given);
    }

    /// A cell's number, which must pass `check`. An error names the row and the column.
    pub fn number(&self, row: Row, column: usize, check: impl Fn(f64) -> Result<f64>) -> Result<f64> {
        let (text, mark) =
            (row.cell(column), if row.is_typed(column) { DecimalMark::Point } else { self.mark });
        let value = mark.parse(text).ok_or_else(|| match mark.other().parse(text) {
            Some(_) => {
                Error::new(format!("\"{}\" doesn't fit the table's decimal mark, the {mark}", excerpt(text)))
            }
            None => not_a_number(text),
        });
        value.and_then(check).map(|value| value + 0.0).map_err(|error| self.blame(row, column, error))
    }

    pub fn blame(&self, row: Row, column: usize, error: Error) -> Error {
        let heading = self.headings.get(column).filter(|heading| !heading.is_empty());
        row.blame(error).in_column(&heading.cloned().unwrap_or_else(|| (column + 1).to_string()))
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

    /// A spreadsheet's row of totals would pass for one more customer. It is called so, and adds up
    /// the weights, or else all of `measures`.
    pub fn check_for_total(&self, measures: &[usize]) -> Result<()> {
        let [others @ .., row] = &self.rows[..] else { return Ok(()) };
        let says_so = row.cells().any(|cell| {
            ["total", "grand total", "sum", "gesamt"].iter().any(|word| cell.to_lowercase().starts_with(word))
        });
        let adds_up = |&column: &usize| {
            let value = |row: &Row| self.number(*row, column, Ok).unwrap_or(0.0);
            let sum: f64 = others.iter().map(value).sum();
            (value(row) - sum).abs() < 1e-4 * sum.abs()
        };
        if says_so
            && others.len() > 1
            && (self.fields.get(&Field::Weight).is_some_and(adds_up) || measures.iter().all(adds_up))
        {
            return Err(row.blame(Error::new(
                "this is a row of totals, not a place: delete it, or start it with \"# \"",
            )));
        }
        Ok(())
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

    /// Says where the weights come from, and what else could have been meant.
    pub fn note_weights(&mut self) {
        let is_spare = |column: &usize| {
            !self.fields.values().any(|used| used == column)
                && self.rows.iter().take(20).all(|row| is_number(row.cell(*column)))
        };
        let spare = self.list((0..self.headings.len()).filter(is_spare));
        self.notes.push(match self.fields.get(&Field::Weight) {
            Some(&column) if self.headings[column].is_empty() => {
                format!("weights from column {}", column + 1)
            }
            Some(&column) => format!("weights from {}", excerpt(&self.headings[column])),
            None => "no weight column: every weight is 1".into(),
        });
        if !spare.is_empty() {
            self.notes.push(format!("other numeric columns: {spare}"));
        }
    }
}

fn is_numeric(field: Field) -> bool {
    use Field::{Alpha, Beta, Distance, Lat, Lon, Weight, X, Y};
    matches!(field, X | Y | Lon | Lat | Weight | Alpha | Beta | Distance)
}
