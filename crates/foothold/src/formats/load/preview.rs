//! The top of a table, for choosing its columns.

use serde::{Deserialize, Serialize};

use super::open::{Content, open, table};
use crate::error::excerpt;
use crate::formats::common::format::Format;
use crate::formats::common::import::{Import, Part};
use crate::formats::readers::{distance_list, matrix, points, visits};
use crate::formats::table::{Field, Table};
use crate::formats::text::is_number;

const COLUMNS: usize = 200;
/// The most values of a column that a person would choose among.
const FEW: usize = 24;

/// The top of a table, for choosing its columns.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preview {
    /// The format that the table would be read in.
    pub format: Format,
    /// A heading for each column; empty where there is none.
    pub headings: Vec<String>,
    /// What each column would be read as.
    pub fields: Vec<Option<Field>>,
    /// The first few rows, with long cells cut short.
    pub rows: Vec<Vec<String>>,
    /// The number of rows in all.
    pub row_count: usize,
    /// For each column that has only a few different values: those, each with its number of rows. Empty for the others.
    #[serde(default)]
    pub values: Vec<Vec<(String, usize)>>,
}

pub(super) fn preview(import: &Import, file: usize) -> Option<Preview> {
    let file = import.files.get(file)?;
    let Ok(Content::Grid(grid, known, _)) = open(import, file, &mut Vec::new()) else { return None };
    let (table, format) = table(import, &file.input, &grid, known);
    let used: &[Field] = match format {
        _ if file.input.part == Part::Visits => &visits::FIELDS,
        Format::DistanceList => &distance_list::FIELDS,
        Format::Matrix | Format::TransposedMatrix => &matrix::FIELDS,
        _ => &points::FIELDS,
    };
    let columns = 0..table.headings.len().min(if format == Format::Matrix { 40 } else { COLUMNS });
    // A heading may fit two fields, as "site id" does: show the one that this format uses.
    let is_shown = |field: Field| used.contains(&field) || file.input.columns.settles(field);
    let field_of = |column| {
        table
            .fields
            .iter()
            .find(|&(&field, &found)| found == column && is_shown(field))
            .map(|(&field, _)| field)
    };
    (!columns.is_empty()).then(|| Preview {
        format,
        headings: columns.clone().map(|column| excerpt(&table.headings[column])).collect(),
        fields: columns.clone().map(field_of).collect(),
        rows: table
            .rows
            .iter()
            .take(5)
            .map(|row| columns.clone().map(|column| excerpt(row.cell(column))).collect())
            .collect(),
        row_count: table.rows.len(),
        values: columns.clone().map(|column| few_values(&table, column)).collect(),
    })
}

fn few_values(table: &Table, column: usize) -> Vec<(String, usize)> {
    let mut values: Vec<(String, usize)> = Vec::new();
    for cell in table.cells(column) {
        match values.iter().position(|(value, _)| value == cell) {
            Some(known) => values[known].1 += 1,
            None if values.len() < FEW => values.push((cell.to_owned(), 1)),
            None => return Vec::new(),
        }
    }
    // Numbers that seldom repeat are measures, and no kinds of row.
    let are_measures =
        values.iter().all(|(value, _)| is_number(value)) && 3 * values.len() > table.rows.len();
    if values.len() == 1 || values.len() == table.rows.len() || are_measures { Vec::new() } else { values }
}
