//! OR-Library's capacitated p-median problems: a number and a best value, then n, p and a capacity, then id, x, y and demand.

use super::points;
use crate::error::{Result, refuse};
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::formats::table::{Field, Table};
use crate::formats::text::{Grid, count};
use crate::model::{Metric, Role};

/// The number of rows above the first problem's points, and the number of those. A file may start with its number of problems.
fn first_problem(grid: &Grid) -> Option<(usize, usize)> {
    let rows: Vec<_> = grid.plain_rows().take(4).take_while(|row| row.numbers() == row.width()).collect();
    let above = match rows.iter().map(|row| row.width()).collect::<Vec<_>>()[..] {
        [2, 3, 4, 4] => 2,
        [1, 2, 3, 4] => 3,
        _ => return None,
    };
    if rows[above].cell(0) != "1" {
        return None;
    }
    Some((above, count(rows[above - 1].cell(0))?))
}

pub(in crate::formats) fn is_likely(grid: &Grid) -> bool {
    first_problem(grid).is_some()
}

pub(in crate::formats) fn read(grid: &Grid) -> Result<Places> {
    let (above, count) = first_problem(grid).unwrap_or_default();
    let rows: Vec<_> = grid.plain_rows().skip(above).collect();
    if rows.len() != count {
        refuse!(
            "the first of OR-Library's capacitated problems here has {count} points, but {} rows follow: keep one whole problem in the file",
            rows.len()
        );
    }
    let table = Table::of_rows(rows, &[Field::Id, Field::X, Field::Y, Field::Weight]);
    let note = Note::new("a capacitated p-median problem, whose p and capacity are ignored");
    Ok(Places::new(points::rows(&table, &table.rows, Role::Both)?, Metric::Euclidean, vec![note]))
}
