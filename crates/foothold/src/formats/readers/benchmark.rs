//! Benchmark text: a title, a count, then id, x, y and weight on each row.

use super::points;
use crate::error::{Error, Result};
use crate::formats::common::format::perhaps_another;
use crate::formats::common::places::Places;
use crate::formats::table::{Field, Table};
use crate::formats::text::{DecimalMark, Grid, Row, count};
use crate::model::limits::check_size;
use crate::model::{Metric, Role};

/// The row with the count, the count, and the rows from the first that holds a point.
fn parts(grid: &Grid) -> Option<(Row<'_>, usize, Vec<Row<'_>>)> {
    let first = grid.plain_rows().take(20).find(|row| row.width() == 4 && row.numbers() >= 3)?;
    let mut above = grid.plain_rows().take_while(|row| row.index() < first.index());
    let (row, count) = above.find_map(|row| Some((row, count(row.cell(0).split_whitespace().next()?)?)))?;
    (row.numbers() <= 1)
        .then(|| (row, count, grid.plain_rows().filter(|row| row.index() >= first.index()).collect()))
}

pub(in crate::formats) fn is_likely(grid: &Grid) -> bool {
    parts(grid).is_some()
}

pub(in crate::formats) fn read(grid: &Grid, decimal: Option<DecimalMark>) -> Result<Places> {
    let (first, count, rows) = parts(grid).ok_or_else(|| {
        Error::new("benchmark text has a title, a count, then id, x, y and weight on each row")
    })?;
    let blame = |error: Error| first.blame(perhaps_another(error));
    check_size(count, 0).map_err(blame)?;
    if rows.len() != count {
        return Err(blame(Error::new(format!(
            "the count promises {count} points, but {} rows follow",
            rows.len()
        ))));
    }
    let mut table = Table::of_rows(rows, &[Field::Id, Field::X, Field::Y, Field::Weight]);
    table.decimal = decimal;
    table.find_decimal_mark_of_fields();
    let points = points::rows(&table, &table.rows, Role::Both)?;
    Ok(Places::new(points, Metric::Euclidean, table.notes))
}
