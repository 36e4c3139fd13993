//! Which format a grid is in.

use crate::formats::common::format::Format;
use crate::formats::readers::{benchmark, capacitated, counted, matrix, or_library};
use crate::formats::table::{Columns, Field, Table};
use crate::formats::text::Grid;

/// The format that a table's headings show, if any.
fn by_headings(table: &Table) -> Option<Format> {
    if matrix::is_labelled_alike(table) {
        Some(Format::Matrix)
    } else if table.has(&Field::OF_A_PAIR) {
        Some(Format::DistanceList)
    } else if table.has(&[Field::X, Field::Y]) || table.has(&[Field::Lon, Field::Lat]) {
        Some(Format::Points)
    } else {
        (matrix::is_likely(table) && matrix::is_plausible(table)).then_some(Format::Matrix)
    }
}

/// Whether a sheet holds data, even under headings that we don't know, and not just a few notes.
pub(super) fn holds_a_table(grid: &Grid, columns: &Columns) -> bool {
    let rows = |width: usize| {
        grid.plain_rows()
            .take(100)
            .filter(|row| row.numbers() > 0 && row.cells().filter(|cell| !cell.is_empty()).count() >= width)
            .count()
    };
    rows(3) >= 3 || rows(2) >= 8 || by_headings(&Table::new(grid, columns)).is_some()
}

/// Headings decide first, then counts. What is left is read as points, whose errors say what to do.
pub(super) fn format(grid: &Grid, table: &Table) -> Format {
    let header_fits = table.rows.first().is_some_and(|row| row.width() <= table.headings.len());
    match by_headings(table) {
        Some(format) if header_fits => format,
        _ if capacitated::is_likely(grid) => Format::OrLibrary,
        _ if benchmark::is_likely(grid) => Format::Benchmark,
        _ if or_library::is_likely(grid) => Format::OrLibrary,
        _ if counted::is_likely(grid) => Format::Counted,
        Some(format) => format,
        None if table.has(&[Field::Distance]) => Format::DistanceList,
        None => Format::Points,
    }
}
