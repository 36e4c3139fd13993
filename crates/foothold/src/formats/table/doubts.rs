//! What a reading says about the columns that it didn't use, and the other ways to read them.

use std::collections::HashMap;

use super::field::{Field, plain};
use super::rows::Table;
use crate::error::{Error, Result, counted, excerpt};
use crate::formats::note::Note;
use crate::formats::text::{count, is_blank, is_number, is_withheld};
use crate::model::limits::check_positive;
use crate::remedy::{ReadOption, Remedy};

/// The first rows are enough to show whether a column keeps one value for each place.
const SAMPLED_ROWS: usize = 2_000;

/// The most columns that are offered for one field.
const OFFERS: usize = 3;
/// The values that are shown beside each offer.
const EXAMPLES: usize = 2;

impl Table<'_> {
    /// How `--columns` names a column.
    pub fn reference(&self, column: usize) -> String {
        let heading = &self.headings[column];
        let is_unique =
            self.headings.iter().filter(|other| other.to_lowercase() == heading.to_lowercase()).count() == 1;
        let is_plain = !heading.is_empty() && heading != "-" && heading.len() <= 40 && !heading.contains(',');
        if is_unique && is_plain { heading.clone() } else { format!("#{}", column + 1) }
    }

    pub fn use_as(&self, field: Field, column: usize) -> Remedy {
        let name = self.reference(column);
        let title = format!("Use {} as the {field}", excerpt(&name));
        let examples: Vec<String> =
            self.cells(column).filter(|cell| !cell.is_empty()).take(EXAMPLES).map(excerpt).collect();
        Remedy {
            examples: examples.join("; "),
            ..Remedy::new(title, ReadOption::Columns, format!("{field}={name}"))
        }
    }

    /// Drops the fields that a format doesn't read, and refuses one of its own that two columns could hold.
    pub fn keep_fields(&mut self, fields: &[Field]) -> Result<()> {
        for (field, columns) in std::mem::take(&mut self.doubts)
            .into_iter()
            .filter(|(field, _)| fields.contains(field) && self.fields.contains_key(field))
            .collect::<Vec<_>>()
        {
            let [first, second] = [0, 1].map(|place| excerpt(&self.headings[columns[place]]));
            let cause = format!("both \"{first}\" and \"{second}\" could be the {field} column");
            let remedies: Vec<_> =
                columns.iter().take(OFFERS).map(|&column| self.use_as(field, column)).collect();
            if field != Field::Attractiveness {
                return Err(Error::new(cause).offer(remedies));
            }
            self.notes
                .push(Note::warning(cause + ", and the first is taken").offer(remedies.into_iter().skip(1)));
        }
        let bearing = [Field::Role, Field::Alpha, Field::Beta, Field::Attractiveness, Field::OpenTo];
        for (field, &column) in
            self.fields.iter().filter(|(field, _)| bearing.contains(field) && !fields.contains(field))
        {
            let heading = excerpt(&self.headings[column]);
            self.notes.push(Note::warning(format!("the column \"{heading}\" is not used, as this format has no {field}: give it in a table of places, with this file as their distances")));
        }
        self.fields.retain(|field, _| fields.contains(field));
        Ok(())
    }

    pub fn spare_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.headings.len().min(500)).filter(|column| !self.fields.values().any(|used| used == column))
    }

    fn is_called_like(&self, column: usize, words: &str) -> bool {
        let heading = plain(&self.headings[column]);
        words.split(' ').any(|word| heading.contains(word))
    }

    fn looks_like_a_key(&self, column: usize) -> bool {
        self.has_key_heading(column)
            || self.counts_rows(column)
            || self.is_called_like(column, "geoid code fips zip plz")
            || ["id", "num", "nr"].iter().any(|end| plain(&self.headings[column]).ends_with(end))
    }

    /// The unused columns that measure something of each `owner`, which in a distance list has many rows.
    fn spare_measures(&self, owner: Field) -> Vec<usize> {
        let is_numeric = |&column: &usize| {
            let mut filled =
                self.cells(column).filter(|cell| !is_blank(cell) && !is_withheld(cell)).take(20).peekable();
            filled.peek().is_some() && filled.all(is_number)
        };
        let is_steady = |&column: &usize| {
            if !self.has(&[owner]) {
                return true;
            }
            let mut seen = HashMap::new();
            self.rows.iter().take(SAMPLED_ROWS).all(|&row| {
                *seen.entry(self.text(row, owner)).or_insert(row.cell(column)) == row.cell(column)
            })
        };
        let axes: Vec<usize> =
            self.likely_degrees().into_iter().chain(self.likely_grid()).flatten().collect();
        self.spare_columns()
            .filter(|column| !axes.contains(column) && !self.holds_codes(*column))
            .filter(is_numeric)
            .filter(is_steady)
            .filter(|&column| !self.looks_like_a_key(column))
            .collect()
    }

    /// The offers of a weight column, the likeliest first.
    pub fn other_weights(&self) -> Vec<Remedy> {
        // The US census pairs each estimate, ending in E, with its margin of error, ending in M.
        let is_margin = |column: usize| {
            let estimate = self.headings[column].strip_suffix('M').map(|stem| format!("{stem}E"));
            self.is_called_like(column, "margin")
                || estimate.is_some_and(|estimate| self.headings.contains(&estimate))
        };
        let mut spare = self.spare_measures(Field::Customer);
        spare.retain(|&column| !is_margin(column) && !self.columns.settles(Field::Weight));
        // A part of a total, such as its men, is seldom meant.
        let totals = self.totals_among(&spare);
        if !totals.is_empty() {
            spare.retain(|column| {
                totals.contains(column) || self.is_called_like(*column, "demand weight househ")
            });
        }
        spare.sort_by_key(|&column| !self.has_heading_of_a_count(column));
        spare.iter().take(OFFERS).map(|&column| self.use_as(Field::Weight, column)).collect()
    }

    /// Says where the weights come from, and what else could have been meant.
    pub fn note_weights(&mut self) {
        let Some(&column) = self.fields.get(&Field::Weight) else {
            let remedies = self.other_weights();
            let note = Note {
                may_change_answer: !remedies.is_empty(),
                ..Note::new("no weight column: every weight is 1")
            };
            return self.notes.extend(self.wants_weights.then_some(note.offer(remedies)));
        };
        let source = Some(excerpt(&self.headings[column])).filter(|heading| !heading.is_empty());
        self.notes
            .push(Note::new(format!("weights from {}", source.unwrap_or(format!("column {}", column + 1)))));
        if let Some(weight) = self.blank_weight {
            let blanks = self.cells(column).filter(|cell| self.lacks_weight(cell)).count();
            self.notes.push(Note::new(format!("{} counted as {weight}", counted(blanks, "blank weight"))));
        }
    }

    /// Among customers most numbers are about people, so there only a heading can show a size.
    fn note_unused_sizes(&mut self, has_customers: bool) {
        let is_sized = |column: usize| {
            self.is_called_like(column, "size floor sales sqm qm sqft m2 fläche flaeche attract surface")
        };
        let mut spare = self.spare_measures(Field::Site);
        spare.retain(|&column| {
            (is_sized(column) || !has_customers) && !self.columns.settles(Field::Attractiveness)
        });
        spare.sort_by_key(|&column| !is_sized(column));
        spare.truncate(OFFERS);
        if !spare.is_empty() {
            let text = format!(
                "every size is 1 under huff and mnl, as {} is not known to be one",
                self.list(spare.iter().copied())
            );
            let remedies: Vec<_> =
                spare.iter().map(|&column| self.use_as(Field::Attractiveness, column)).collect();
            self.notes.push(Note { may_change_pulls: true, ..Note::new(text) }.offer(remedies));
        }
    }

    /// Says that sites have no labels of their own, and offers the columns that could give them some.
    pub fn note_row_numbers(&mut self) {
        if self.has(&[Field::Id]) || self.has(&[Field::Name]) {
            return;
        }
        let text = if self.has(&[Field::Role]) {
            "no id or name column: sites are known by row number, counting only the sites"
        } else {
            "no id or name column: sites are known by row number"
        };
        self.notes.push(Note::new(text).offer(self.other_labels()));
    }

    /// Columns that could be the id or the name, the likeliest first.
    pub fn other_labels(&self) -> Vec<Remedy> {
        let cells = |column| self.cells(column);
        let distinct = |column| self.distinct(column);
        let fit = |column: usize| {
            let is_text = cells(column).take(20).all(|cell| !is_number(cell) && cell.len() < 80);
            let is_code = cells(column).take(20).all(|cell| cell.starts_with('0') && count(cell).is_some());
            match (
                (self.looks_like_a_key(column) && !self.headings[column].is_empty()) || is_code,
                self.is_called_like(column, "nam nom titl label"),
            ) {
                (true, _) if distinct(column) == self.rows.len() => Some((0, Field::Id, column)),
                (_, true) => Some((1, Field::Name, column)),
                _ => (is_text && 4 * distinct(column) >= 3 * self.rows.len()).then_some((
                    2,
                    Field::Name,
                    column,
                )),
            }
        };
        let mut fits: Vec<_> = self.spare_columns().filter_map(fit).collect();
        fits.sort_unstable();
        fits.into_iter().take(2).map(|(_, field, column)| self.use_as(field, column)).collect()
    }

    /// Says where the sizes come from, and warns of the first that the proportional rules would refuse.
    pub fn note_attractiveness(&mut self, has_customers: bool) {
        let Some(&column) = self.fields.get(&Field::Attractiveness) else {
            return self.note_unused_sizes(has_customers);
        };
        self.notes.push(Note::new(format!(
            "attractiveness from {}, for huff and mnl",
            excerpt(&self.reference(column))
        )));
        let role = |row| self.text(row, Field::Role);
        let sized = self
            .rows
            .iter()
            .filter(|&&row| !is_blank(row.cell(column)) && !role(row).eq_ignore_ascii_case("customer"));
        let check = |&row| self.number(row, column, |size| check_positive("attractiveness", size)).err();
        if let Some(error) = sized.filter_map(check).next() {
            self.notes.push(Note::warning(error.message()));
        }
    }
}
