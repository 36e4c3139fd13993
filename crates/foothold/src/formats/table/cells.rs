//! The numbers in a table's cells.

use super::field::Field;
use super::rows::Table;
use crate::error::{Error, Result, excerpt};
use crate::formats::note::Note;
use crate::formats::text::{DecimalMark, Row, is_blank, is_out_of_reach, is_withheld, minutes, not_a_number};
use crate::model::limits::{check_finite, check_non_negative, check_positive};
use crate::remedy::{ReadOption, Remedy};

impl<'a> Table<'a> {
    /// Settles the decimal mark from the columns that will be read as numbers, or else from the unused ones.
    pub fn find_decimal_mark(&mut self, numeric: &[usize]) {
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
        let shown =
            self.decimal.or_else(|| cells(numeric.to_vec()).find_map(DecimalMark::shown_by)).or_else(|| {
                cells(numeric.to_vec())
                    .next()
                    .and_then(|_| cells(unused.collect()).find_map(DecimalMark::shown_by))
            });
        let doubtful = cells(numeric.to_vec()).find_map(|cell| Some((cell, DecimalMark::Point.parse(cell)?)));
        if let Some((cell, value)) = doubtful
            && shown.is_none()
        {
            let text = format!("\"{}\" is read as {value}", excerpt(cell));
            // Three decimals after a point are too common to warn of.
            let note = if cell.contains(',') { Note::warning(text) } else { Note::new(text) };
            self.notes.push(note.offer([Remedy::new(
                "Read decimal commas",
                ReadOption::Decimal,
                DecimalMark::Comma,
            )]));
        } else if shown == Some(DecimalMark::Comma) {
            self.notes.push(Note::new("decimal commas"));
        }
        self.decimal = shown;
    }

    /// The same, for the numeric fields.
    pub fn find_decimal_mark_of_fields(&mut self) {
        let numeric = self.fields.iter().filter(|(field, _)| field.is_numeric());
        self.find_decimal_mark(&numeric.map(|(_, &column)| column).collect::<Vec<_>>());
    }

    /// A cell's number, which must pass `check`. An error names the row and the column.
    pub fn number(&self, row: Row, column: usize, check: impl Fn(f64) -> Result<f64>) -> Result<f64> {
        let text = row.cell(column);
        let mark = if row.is_typed(column) {
            DecimalMark::Point
        } else {
            self.decimal.unwrap_or(DecimalMark::Point)
        };
        let value = mark.parse(text).ok_or_else(|| match mark.other().parse(text) {
            Some(_) => {
                Error::new(format!("\"{}\" doesn't fit the table's decimal mark, the {mark}", excerpt(text)))
            }
            None => not_a_number(text),
        });
        value.and_then(check).map(|value| value + 0.0).map_err(|error| self.blame(row, column, error))
    }

    /// A customer's weight: 1 if the table has no such column.
    pub fn weight(&self, row: Row) -> Result<f64> {
        let Some(&column) = self.fields.get(&Field::Weight) else { return Ok(1.0) };
        self.number(row, column, |weight| check_non_negative("weight", weight)).or_else(|error| {
            let cell = row.cell(column);
            if !self.lacks_weight(cell) {
                return Err(error);
            }
            let title = if is_blank(cell) { "Count blanks as 0" } else { "Count what is withheld as 0" };
            self.blank_weight.ok_or(error.offer([Remedy::new(title, ReadOption::BlankWeight, 0)]))
        })
    }

    /// Whether a cell of the weights is blank or withheld. Among counts, −1 or a filler like −999 is withheld too.
    pub(super) fn lacks_weight(&self, cell: &str) -> bool {
        let is_filler = |digits: &str| {
            digits == "1" || (digits.len() > 2 && digits.bytes().all(|digit| digit == digits.as_bytes()[0]))
        };
        let is_whole = |cell: &str| {
            self.decimal.unwrap_or(DecimalMark::Point).parse(cell).is_none_or(|number| number.fract() == 0.0)
        };
        let are_counts =
            || self.fields.get(&Field::Weight).is_some_and(|&column| self.cells(column).all(is_whole));
        let negative = cell.strip_prefix(['-', '\u{2212}']).map(|digits| digits.trim_end_matches(".0"));
        is_blank(cell)
            || is_withheld(cell)
            || (negative.is_some_and(is_filler) && *self.has_counts.get_or_init(are_counts))
    }

    /// A customer's alpha and beta. Only `s-shaped:file` needs them, and it says so itself if one is missing.
    pub fn curve(&self, row: Row<'a>) -> Result<(Option<f64>, Option<f64>)> {
        let if_given = |field: Field, check: fn(&str, f64) -> Result<f64>| {
            let given = !self.text(row, field).is_empty();
            given
                .then(|| self.number(row, self.fields[&field], |value| check(field.name(), value)))
                .transpose()
        };
        Ok((if_given(Field::Alpha, check_non_negative)?, if_given(Field::Beta, check_positive)?))
    }

    /// Most rules ignore it, so a bad one is no error yet. Text becomes 0, which the proportional rules refuse.
    pub fn attractiveness(&self, row: Row) -> Option<f64> {
        let &column =
            self.fields.get(&Field::Attractiveness).filter(|&&column| !is_blank(row.cell(column)))?;
        Some(self.number(row, column, |size| check_finite("attractiveness", size)).unwrap_or(0.0))
    }

    /// A distance or a travel time. It is infinite if the cell says that the pair is out of reach.
    pub fn distance(&self, row: Row, column: usize) -> Result<f64> {
        self.number(row, column, |distance| check_non_negative("a distance", distance)).or_else(|error| {
            let text = row.cell(column);
            let negative = self.number(row, column, Ok).ok().filter(|&number| number < 0.0);
            let is_no_route = is_out_of_reach(text) || (negative.is_some() && negative == self.no_route);
            let remedy = negative.and_then(Remedy::no_route);
            minutes(text).or(is_no_route.then_some(f64::INFINITY)).ok_or_else(|| error.offer(remedy))
        })
    }

    /// Times as h:mm are read in minutes, so plain numbers among them would be in an unknown unit.
    pub fn check_times(&mut self, columns: &[usize]) -> Result<()> {
        let mut cells = self.rows.iter().flat_map(|&row| columns.iter().map(move |&column| (row, column)));
        let Some((row, column)) = cells.clone().find(|&(row, column)| minutes(row.cell(column)).is_some())
        else {
            return Ok(());
        };
        let time = row.cell(column);
        if let Some((row, column)) =
            cells.find(|&(row, column)| self.number(row, column, Ok).is_ok_and(|value| value != 0.0))
        {
            let cause = format!(
                "\"{}\" stands among times like \"{}\": write them all one way",
                excerpt(row.cell(column)),
                excerpt(time)
            );
            return Err(self.blame(row, column, Error::new(cause)));
        }
        self.notes.push(Note::new(format!(
            "times are read as h:mm, in minutes: {} is {}",
            excerpt(time),
            minutes(time).unwrap_or_default()
        )));
        Ok(())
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
}
