//! One sheet's cells, on their way to a grid.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};

use calamine::Data;

use crate::error::{Error, Result, counted, excerpt};
use crate::formats::note::Note;
use crate::formats::text::{Grid, UNSAVED};
use crate::model::limits::check_bytes;
use crate::remedy::{ReadOption, Remedy};

pub(super) trait Book {
    fn sheets(&self) -> &[calamine::Sheet];

    fn read(&mut self, name: &str) -> Result<Sheet>;
}

pub(super) fn broken(error: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "the workbook can't be read ({}): save it as xlsx or CSV, with no password",
        excerpt(&error.to_string())
    ))
}

/// Kept sparse: one stray cell far away must not cost a huge range.
#[derive(Default)]
pub(super) struct Sheet {
    rows: BTreeMap<u32, BTreeMap<u32, (String, bool)>>,
    bytes: usize,
    /// The rows that are hidden or filtered out, in order. Nothing if the format doesn't tell.
    pub hidden: Option<Vec<Range<u32>>>,
    /// Of the formulas: how many there are, how many have the value 0 or "", and how many have none.
    formulas: [usize; 3],
    /// The cells that are merged over several rows: of text, and of numbers.
    merged: [usize; 2],
}

fn clock(days: f64) -> String {
    let seconds = (days * 86_400.0).round() as u64;
    format!("{}:{:02}:{:02}", seconds / 3_600, seconds / 60 % 60, seconds % 60)
}

/// The days in a duration such as `PT01H25M00S`.
fn days_of(duration: &str) -> Option<f64> {
    let parts: Vec<f64> = duration
        .strip_prefix("PT")?
        .split_terminator(['H', 'M', 'S'])
        .map(|part| part.parse().ok())
        .collect::<Option<_>>()?;
    if let [hours, minutes, seconds] = parts[..] {
        Some((hours + minutes / 60.0 + seconds / 3_600.0) / 24.0)
    } else {
        None
    }
}

impl Sheet {
    pub fn put(&mut self, (row, column): (u32, u32), value: &Data, is_formula: bool) -> Result<()> {
        let cell = match value {
            Data::Empty if is_formula => (UNSAVED.to_owned(), false),
            Data::Empty => return Ok(()),
            Data::Float(number) => (number.to_string(), true),
            Data::Int(number) => (number.to_string(), true),
            Data::DateTime(time) if time.as_f64() >= 0.0 && (time.is_duration() || time.as_f64() < 1.0) => {
                (clock(time.as_f64()), false)
            }
            // A spreadsheet that took "1.5" for a date has lost the number: don't read its serial.
            Data::DateTime(_) => ("(a date)".to_owned(), false),
            Data::DurationIso(text) => (days_of(text).map_or_else(|| text.clone(), clock), false),
            other => (other.to_string(), false),
        };
        for (count, holds) in
            self.formulas.iter_mut().zip([true, cell.0 == "0" || cell.0.is_empty(), cell.0 == UNSAVED])
        {
            *count += usize::from(is_formula && holds);
        }
        self.bytes += cell.0.len();
        self.rows.entry(row).or_default().insert(column, cell);
        check_bytes(self.bytes)
    }

    /// Repeats the value of a merged cell in each of its rows that holds anything. `column` is its first.
    pub fn merge(&mut self, rows: RangeInclusive<u32>, column: u32) -> Result<()> {
        if rows.start() >= rows.end() {
            return Ok(());
        }
        let Some(value) = self.rows.get(rows.start()).and_then(|row| row.get(&column)).cloned() else {
            return Ok(());
        };
        self.merged[usize::from(value.1)] += 1;
        for (_, row) in self.rows.range_mut(rows).skip(1) {
            self.bytes += value.0.len() + 1;
            check_bytes(self.bytes)?;
            row.insert(column, value.clone());
        }
        Ok(())
    }

    pub fn into_grid(mut self, only_visible: bool, notes: &mut Vec<Note>) -> Result<Grid> {
        let resave = "open the workbook in a spreadsheet, and save it again";
        let [formulas, zeros, unsaved] = self.formulas;
        if unsaved > 0 {
            notes.push(Note::warning(format!(
                "{} with no saved value: {resave}",
                counted(unsaved, "formula")
            )));
        } else if formulas > 1 && zeros == formulas {
            notes.push(Note::warning(format!(
                "all {formulas} formulas are saved as 0 or empty, as if never calculated: {resave}"
            )));
        }
        let [texts, numbers] = self.merged;
        if texts + numbers > 0 {
            let note = Note::new(format!(
                "{}, each counted in full on all of its rows",
                counted(texts + numbers, "merged cell")
            ));
            notes.push(Note { may_change_answer: numbers > 0, ..note });
        }
        let ranges = self.hidden.as_deref().unwrap_or_default();
        let is_hidden = |row: &u32| {
            ranges
                .get(ranges.partition_point(|range| range.end <= *row))
                .is_some_and(|range| range.contains(row))
        };
        let hidden = self.rows.keys().filter(|row| is_hidden(row)).count();
        let rows = counted(hidden, "hidden or filtered-out row");
        if self.hidden.is_none() {
            notes.push(Note {
                may_change_answer: only_visible,
                ..Note::new("every row is read, as only xlsx and ods show which are hidden or filtered out")
            });
        } else if only_visible {
            self.rows.retain(|row, _| !is_hidden(row));
            notes.push(Note::new(format!("{rows} left out")));
        } else if hidden > 0 {
            notes.push(Note::warning(format!("the table includes {rows}")).offer([Remedy::new(
                "Leave hidden rows out",
                ReadOption::VisibleRows,
                "",
            )]));
        }
        let columns: BTreeSet<u32> = self.rows.values().flat_map(BTreeMap::keys).copied().collect();
        let mut grid = Grid::new("row");
        for (row, mut cells) in self.rows {
            grid.push(
                (row as usize).saturating_add(1),
                columns.iter().map(|column| cells.remove(column).unwrap_or_default()),
            );
            check_bytes(grid.bytes())?;
        }
        Ok(grid)
    }
}
