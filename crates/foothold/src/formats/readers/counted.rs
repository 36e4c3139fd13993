//! Counted CSV: `n,m` and perhaps a comment, n customers, m sites.

use super::points;
use crate::error::{Error, Result};
use crate::formats::common::format::perhaps_another;
use crate::formats::common::places::Places;
use crate::formats::table::{Field, Table};
use crate::formats::text::{DecimalMark, Grid, Row, count, is_number};
use crate::model::limits::check_size;
use crate::model::{Metric, Role};

fn counts(grid: &Grid) -> Option<(Row<'_>, usize, usize)> {
    let first = grid.plain_rows().take(5).find(|row| row.numbers() > 0)?;
    // Under a header, these numbers would be a first point.
    let has_header = grid
        .plain_rows()
        .take_while(|row| row.index() < first.index())
        .any(|row| row.width() > 1 && !row.is_spaced() || row.width() == first.width());
    (!has_header && !is_number(first.cell(2))).then_some((
        first,
        count(first.cell(0))?,
        count(first.cell(1))?,
    ))
}

fn body<'a>(grid: &'a Grid, first: Row) -> Vec<Row<'a>> {
    grid.plain_rows().filter(|row| row.index() > first.index()).collect()
}

/// Whether the counts fit, or nearly enough that the file is probably cut short.
pub(in crate::formats) fn is_likely(grid: &Grid) -> bool {
    // Two cells and a comment are a line of counts even if they can't be read, and no title to skip.
    let announced =
        grid.plain_rows().next().is_some_and(|row| row.numbers() > 0 && row.cell(2).starts_with('#'));
    announced
        || counts(grid).is_some_and(|(first, n, m)| {
            let rows = body(grid, first);
            let expected = n.saturating_add(m);
            let stands_apart = rows.first().is_some_and(|row| row.width() == 3 && first.len() == 2);
            let nearly = expected >= 10 && 10 * rows.len().abs_diff(expected) as u64 <= expected as u64;
            let square_and_cut = n == m && n >= 10 && rows.len() < expected && rows.len() > n / 2;
            n > 0 && m > 0 && (rows.len() == expected || stands_apart || nearly || square_and_cut)
        })
}

pub(in crate::formats) fn read(grid: &Grid, decimal: Option<DecimalMark>) -> Result<Places> {
    let (first, n, m) = counts(grid).ok_or_else(|| {
        perhaps_another(Error::new(
            "counted CSV starts with the whole numbers of customers and sites, as in 40,40",
        ))
    })?;
    let blame = |error: Error| first.blame(perhaps_another(error));
    check_size(n.max(m), 0).map_err(blame)?;
    let rows = body(grid, first);
    if rows.len() != n + m {
        return Err(blame(Error::new(format!(
            "the counts promise {n} customers and {m} sites, but {} rows follow",
            rows.len()
        ))));
    }
    let weighted = rows.first().is_some_and(|row| row.width() > 2);
    let mut table = Table::of_rows(rows, &[Field::X, Field::Y, Field::Weight][..2 + usize::from(weighted)]);
    table.decimal = decimal;
    table.find_decimal_mark_of_fields();
    let mut points = points::rows(&table, &table.rows[..n], Role::Customer)?;
    points.extend(points::rows(&table, &table.rows[n..], Role::Site)?);
    if !weighted {
        table.note_weights();
    }
    Ok(Places::new(points, Metric::Euclidean, table.notes))
}
