//! Names with spaces, in a table whose cells are parted by blanks.

use std::ops::Range;

use super::grid::{Grid, Row};
use super::number::is_measure;

/// From a row's first word to its last, and how many numbers follow. Nothing if it lacks either, or has a number among its words.
fn name_of(row: Row) -> Option<(Range<usize>, usize)> {
    let is_word = |column: &usize| !is_measure(row.cell(*column));
    let words = (0..row.len()).find(is_word)?..(0..row.len()).rfind(is_word)? + 1;
    (words.len() < row.len() && words.clone().all(|column| is_word(&column)))
        .then(|| (words.clone(), row.len() - words.end))
}

/// Joins each row's words into one cell, if every row has the same numbers around them and their count shows that they are one.
pub(super) fn rejoined(grid: Grid) -> Grid {
    let data = || grid.plain_rows().skip_while(|row| row.numbers() < 2);
    let Some(names) = data().map(name_of).collect::<Option<Vec<_>>>().filter(|names| !names.is_empty())
    else {
        return grid;
    };
    let (first, after) = &names[0];
    let header = grid.plain_rows().take_while(|row| row.numbers() < 2).last();
    let is_one_cell = match header {
        Some(header) => header.len() == first.start + 1 + after,
        None => names.iter().any(|(name, _)| name.len() != first.len()),
    };
    if !is_one_cell || names.iter().any(|(name, others)| name.start != first.start || others != after) {
        return grid;
    }
    let mut joined = Grid::new("line");
    joined.spaced = true;
    for row in grid.rows() {
        let mut cells: Vec<String> = row.cells().map(String::from).collect();
        if let Some((name, _)) = name_of(row)
            && !row.is_marked()
            && row.numbers() >= 2
        {
            let text = cells[name.clone()].join(" ");
            cells.splice(name, [text]);
        }
        joined.push(row.number(), cells.into_iter().map(|cell| (cell, false)));
    }
    joined
}
