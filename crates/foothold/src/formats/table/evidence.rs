//! What a column's cells show it to be, whatever its heading says.

use std::collections::HashSet;

use super::field::{Field, has_any, is_listed, words};
use super::header::is_year;
use super::rows::Table;
use crate::formats::text::{DecimalMark, Row, count, is_blank, is_measure, minutes};

/// Fewer numbers may count up by chance.
const SHORTEST_SERIES: usize = 4;
/// Fewer rows may show any pattern by chance.
const TELLING_ROWS: usize = 8;
/// The rows and the columns whose distances are compared. The work grows with the square of each.
const SAMPLE: usize = 16;
/// Roads, one-way streets and timetables stretch the quadrangle inequality by less than this.
const SLACK: f64 = 1.5;
/// The usual distances to two sites of one market differ by less than this factor. A table's attributes seldom do.
const SAME_SCALE: f64 = 8.0;
/// The columns that are searched for labels.
const SEARCHED: usize = 40;
const KEY_WORDS: &str =
    "id no nr num number code key index idx row fid oid gid fips zip plz geoid objectid unnamed rank";

/// Whether the labels are the numbers from 0 or from 1, in any order.
pub(in crate::formats) fn is_serial<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    let unpadded = |label: &str| if label != "0" && label.starts_with('0') { None } else { count(label) };
    let Some(mut numbers) = labels.map(unpadded).collect::<Option<Vec<_>>>() else {
        return false;
    };
    numbers.sort_unstable();
    numbers.first().is_some_and(|&first| {
        first <= 1 && numbers.iter().zip(first..).all(|(&number, wanted)| number == wanted)
    })
}

/// A column whose every cell is different.
pub(in crate::formats) struct KeyColumn {
    pub heading: String,
    pub cells: Vec<String>,
    /// Whether it only numbers the rows, which two files may do in different orders.
    pub is_serial: bool,
    /// Whether the user has named it as the id, or its heading does.
    pub is_id: bool,
}

/// What some columns of numbers behave like.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Behaviour {
    Distances,
    /// Of one size, but no map has them. So are invented costs.
    Costs,
    /// One column is the least in every row, or they are of different sizes or years.
    Attributes,
}

impl<'a> Table<'a> {
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    pub fn distinct(&self, column: usize) -> usize {
        self.cells(column).filter(|cell| !cell.is_empty()).collect::<HashSet<_>>().len()
    }

    /// Whether it numbers the rows, as a data frame's index does.
    pub fn counts_rows(&self, column: usize) -> bool {
        let has_key_heading =
            (self.header.is_some() && self.headings[column].is_empty()) || self.has_key_heading(column);
        (self.rows.len() >= SHORTEST_SERIES || has_key_heading) && is_serial(self.cells(column))
    }

    pub fn has_key_heading(&self, column: usize) -> bool {
        let words = words(&self.headings[column]);
        let last = words
            .iter()
            .rfind(|word| count(word).is_none())
            .filter(|last| words.last() == Some(last) || ["unnamed", "geoid"].contains(&last.as_str()));
        last.is_some_and(|last| KEY_WORDS.split(' ').any(|word| word == last))
    }

    /// Whether its numbers name the rows, and measure nothing.
    pub fn holds_ids(&self, column: usize) -> bool {
        let are_codes = || self.cells(column).all(|cell| count(cell).is_some());
        self.counts_rows(column) || (self.has_key_heading(column) && are_codes())
    }

    /// The column that is the id, if the user has named one, or else all that could be.
    pub fn keys(&self) -> Vec<KeyColumn> {
        let could_be_id = |&column: &usize| {
            let is_measured = self.fields.iter().any(|(field, &used)| used == column && field.is_numeric());
            let is_id = self.fields.get(&Field::Id) == Some(&column);
            is_id
                || (!self.columns.settles(Field::Id)
                    && !is_measured
                    && self.distinct(column) == self.rows.len())
        };
        let key = |column: usize| KeyColumn {
            heading: self.reference(column),
            cells: self.cells(column).map(String::from).collect(),
            is_serial: self.counts_rows(column),
            is_id: self.fields.get(&Field::Id) == Some(&column),
        };
        (0..self.headings.len().min(SEARCHED)).filter(could_be_id).map(key).collect()
    }

    /// Two columns of labels that repeat, with a row for most of their pairs and for none twice, as in a distance list.
    pub fn columns_of_pairs(&self) -> Option<[usize; 2]> {
        let are_labels =
            |&column: &usize| self.cells(column).all(|cell| !is_measure(cell) || count(cell).is_some());
        let repeating = (0..self.headings.len().min(SHORTEST_SERIES + 1))
            .filter(are_labels)
            .map(|column| (column, self.distinct(column)));
        let repeating: Vec<_> =
            repeating.filter(|&(_, labels)| labels > 1 && 2 * labels <= self.rows.len()).collect();
        let mut pairs = repeating
            .iter()
            .flat_map(|one| repeating.iter().filter(|other| other.0 > one.0).map(move |other| (one, other)));
        let found = pairs.find(|(one, other)| {
            let is_nearly_full = 2 * one.1.saturating_mul(other.1) <= 3 * self.rows.len();
            is_nearly_full
                && self.cells(one.0).zip(self.cells(other.0)).collect::<HashSet<_>>().len() == self.rows.len()
        });
        if self.rows.len() > TELLING_ROWS { found.map(|(one, other)| [one.0, other.0]) } else { None }
    }

    /// Two columns whose headings have the words of a pair of coordinates, and whether those are degrees.
    pub fn likely_axes(&self) -> Option<([usize; 2], bool)> {
        self.likely_degrees()
            .map(|axes| (axes, true))
            .or_else(|| self.likely_grid().map(|axes| (axes, false)))
    }

    pub fn likely_degrees(&self) -> Option<[usize; 2]> {
        Some([*self.longitudes().first()?, *self.latitudes().first()?])
    }

    pub fn longitudes(&self) -> Vec<usize> {
        self.numbers_called(|word| {
            word.starts_with("longit") || ["lon", "long", "lng"].iter().any(|end| word.ends_with(end))
        })
    }

    pub fn latitudes(&self) -> Vec<usize> {
        self.numbers_called(|word| word.starts_with("latit") || word.ends_with("lat"))
    }

    /// An easting and a northing. A single letter counts only if the two headings are otherwise alike.
    pub fn likely_grid(&self) -> Option<[usize; 2]> {
        let first = |list: &str| self.numbers_called(|word| is_listed(word, list)).first().copied();
        let are_alike = |&[east, north]: &[usize; 2]| {
            let [east, north] = [east, north].map(|column| words(&self.headings[column]));
            east.len() == north.len()
                && east.iter().zip(&north).filter(|(one, other)| one != other).count() == 1
        };
        let by_words =
            first("x east easting eastings rechtswert").zip(first("y north northing northings hochwert"));
        by_words.map(Into::into).or_else(|| first("e").zip(first("n")).map(Into::into).filter(are_alike))
    }

    /// The columns of numbers that have some word in their headings.
    fn numbers_called(&self, is_it: impl Fn(&str) -> bool) -> Vec<usize> {
        let is_numeric = |&column: &usize| {
            let mut filled = self.cells(column).filter(|cell| !is_blank(cell)).take(SAMPLE).peekable();
            filled.peek().is_some() && filled.all(is_measure)
        };
        let is_called = |&column: &usize| words(&self.headings[column]).iter().any(|word| is_it(word));
        (0..self.headings.len().min(SEARCHED)).filter(is_called).filter(is_numeric).collect()
    }

    pub fn has_heading_of_a_count(&self, column: usize) -> bool {
        let words = words(&self.headings[column]);
        let stems =
            ["pop", "totpop", "demand", "weight", "househ", "einw", "habit", "inhab", "person", "resid"];
        has_any(&words, "tot total count")
            || words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)))
    }

    /// Whether its numbers name areas: they are padded with zeros, or they are headed so and repeat.
    pub fn holds_codes(&self, column: usize) -> bool {
        let is_padded = |cell: &str| cell.len() > 1 && cell.starts_with('0') && count(cell).is_some();
        let areas = "state statefp county countyfp district region province municipality tract tractce year";
        let names_an_area =
            has_any(&words(&self.headings[column]), areas) && !self.has_heading_of_a_count(column);
        names_an_area || self.cells(column).take(SEARCHED).any(is_padded)
    }

    /// Those of some columns that are the sum of two others, in every row.
    pub fn totals_among(&self, columns: &[usize]) -> Vec<usize> {
        let columns = &columns[..columns.len().min(SAMPLE)];
        let number =
            |row: &Row, column: usize| DecimalMark::Point.parse(row.cell(column)).unwrap_or(f64::NAN);
        let is_sum = |total: usize, one: usize, other: usize| {
            spread(&self.rows).all(|row| number(row, total) == number(row, one) + number(row, other))
        };
        let is_total = |&total: &usize| {
            let parts = || columns.iter().copied().filter(move |&part| part != total);
            parts().any(|one| parts().any(|other| one < other && is_sum(total, one, other)))
        };
        if self.rows.len() < TELLING_ROWS {
            Vec::new()
        } else {
            columns.iter().copied().filter(is_total).collect()
        }
    }

    pub fn behaviour(&self, columns: &[usize]) -> Behaviour {
        let ends_in_year =
            |&column: &usize| words(&self.headings[column]).last().is_some_and(|word| is_year(word));
        let number = |cell: &str| {
            self.decimal
                .unwrap_or(DecimalMark::Point)
                .parse(cell)
                .or(DecimalMark::Comma.parse(cell))
                .or(minutes(cell))
        };
        let row =
            |row: &Row| spread(columns).map(|&column| number(row.cell(column)).unwrap_or(f64::NAN)).collect();
        let sample: Vec<Vec<f64>> = spread(&self.rows).map(row).collect();
        if columns.iter().all(ends_in_year) && self.cells(columns[0]).any(|cell| !is_blank(cell)) {
            Behaviour::Attributes
        } else if sample.len() < TELLING_ROWS || columns.len() < 2 {
            Behaviour::Distances
        } else if has_one_least_column(&sample, columns.len())
            || (breaks_quadrangles(&sample) && differ_in_scale(&sample))
        {
            Behaviour::Attributes
        } else if breaks_quadrangles(&sample) {
            Behaviour::Costs
        } else {
            Behaviour::Distances
        }
    }
}

/// A sample, evenly spread.
fn spread<T>(items: &[T]) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(SAMPLE).max(1))
}

/// Such a site would be the nearest to everybody, which a sample of many sites may show by chance.
fn has_one_least_column(sample: &[Vec<f64>], columns: usize) -> bool {
    let is_least = |column: usize| {
        sample
            .iter()
            .all(|row| row.iter().enumerate().all(|(other, &value)| other == column || row[column] < value))
    };
    columns <= SAMPLE && (0..sample[0].len()).any(is_least)
}

/// On any map, d(k, i) is at most d(k, j) + d(l, j) + d(l, i).
fn breaks_quadrangles(sample: &[Vec<f64>]) -> bool {
    let shortest = |k: &[f64], l: &[f64]| k.iter().zip(l).map(|(a, b)| a + b).fold(f64::INFINITY, f64::min);
    let breaks = |k: &Vec<f64>, l: &Vec<f64>| {
        k.iter().zip(l).any(|(&far, &near)| far > SLACK * (shortest(k, l) + near))
    };
    sample.iter().any(|k| sample.iter().any(|l| breaks(k, l)))
}

fn differ_in_scale(sample: &[Vec<f64>]) -> bool {
    let median = |column: usize| {
        let mut values: Vec<f64> =
            sample.iter().map(|row| row[column]).filter(|value| !value.is_nan()).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied()
    };
    let medians = (0..sample[0].len()).filter_map(median);
    medians.clone().fold(0.0, f64::max) > SAME_SCALE * medians.fold(f64::INFINITY, f64::min)
}
