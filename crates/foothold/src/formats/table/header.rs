//! Where a table's header is, under any title and comments.

use super::columns::Columns;

use super::field::Field;
use crate::formats::text::{Grid, Row, count, is_failure, is_number};

/// How far down a header is looked for.
const HEADER_ROWS: usize = 60;

/// A header may be written as a comment, as in `# x y weight`.
pub(super) fn headings(row: Row) -> Vec<String> {
    let skip = usize::from(row.cell(0) == "#" && row.len() > 2 && row.is_spaced());
    row.cells().skip(skip).map(|cell| cell.strip_prefix("# ").unwrap_or(cell).to_owned()).collect()
}

/// The row just above the data that names a pair of coordinates, or a distance list's columns.
pub(super) fn recognised_header<'a>(grid: &'a Grid, columns: &Columns) -> Option<Row<'a>> {
    use Field::{Customer, Distance, Lat, Lon, Site, X, Y};
    if let Some(first) = grid.rows().next().filter(|row| row.is_feature()) {
        return Some(first);
    }
    let names_enough = |row: &Row| {
        let headings = headings(*row);
        let (fields, _) = columns.assign(&headings);
        let named = |field: &Field| {
            fields
                .get(field)
                .is_some_and(|&column| !is_number(&headings[column]) && !is_failure(&headings[column]))
        };
        [&[X, Y][..], &[Lon, Lat], &[Customer, Site, Distance]].iter().any(|needed| needed.iter().all(named))
    };
    let above_data = grid.rows().take(HEADER_ROWS).take_while(|row| {
        row.is_marked() || row.numbers() < 2 || names_enough(row) || row.numbers() * 3 < row.width()
    });
    let fitting: Vec<Row> = above_data.filter(names_enough).collect();
    // A title or a comment may mention x and y too: the header is as wide as the data.
    let next_row = |row: &Row| grid.plain_rows().find(|next| next.index() > row.index());
    let fits_data = |row: &&Row| {
        next_row(row).is_some_and(|next| {
            next.numbers() > 0 && (next.width()..=next.len()).contains(&headings(**row).len())
        })
    };
    let mut plain = fitting.iter().filter(|row| !row.is_marked());
    plain
        .clone()
        .find(fits_data)
        .or_else(|| fitting.iter().find(fits_data))
        .or_else(|| plain.next_back())
        .copied()
}

/// The first row that has numbers and is about as wide as the rows after it.
pub(super) fn first_data_row(grid: &Grid) -> Option<Row<'_>> {
    let mut widths: Vec<usize> =
        grid.plain_rows().take(2 * HEADER_ROWS).filter(|row| row.numbers() > 0).map(Row::width).collect();
    widths.sort_unstable();
    let usual = *widths.get(widths.len() / 2)?;
    let counts_the_rest = |row: &Row| {
        row.width() < usual
            && count(row.cell(0)) == Some(grid.plain_rows().filter(|next| next.index() > row.index()).count())
    };
    let counter =
        grid.plain_rows().take_while(|row| row.width() < usual).take(HEADER_ROWS).find(counts_the_rest);
    let is_counting = |row: &Row| counter.is_some_and(|counter| row.index() <= counter.index());
    let is_data = |row: &Row| {
        (row.numbers() == row.width() && !is_counting(row))
            || (row.width() == usual && 2 * row.numbers() >= usual.min(3))
    };
    grid.plain_rows()
        .take(HEADER_ROWS)
        .find(is_data)
        .or_else(|| grid.plain_rows().find(|row| row.width() == usual && row.numbers() > 0))
}

/// A row of labels as wide as the data. Labels may be numbers if the corner shows that they are labels.
pub(super) fn unrecognised_header<'a>(grid: &'a Grid, columns: &Columns) -> Option<Row<'a>> {
    let Some(first) = first_data_row(grid) else {
        return grid
            .plain_rows()
            .take(HEADER_ROWS)
            .find(|row| row.cells().any(|cell| Field::Id.is_called(cell) || Field::Name.is_called(cell)));
    };
    if let Some(header) = over_empty_cells(grid, first) {
        return Some(header);
    }
    if heads_years(grid, first, columns) {
        return Some(first);
    }
    let above: Vec<Row> = grid.plain_rows().take_while(|row| row.index() < first.index()).collect();
    let as_wide = |row: &&Row| row.width() == first.width();
    // Rows between the labels and the first good row are data with bad or empty cells.
    let mut texts = above.iter().rev().filter(|row| row.numbers() == 0);
    let cornered =
        texts.clone().filter(as_wide).find(|row| !row.cell(0).is_empty() && is_corner(row.cell(0)));
    let labels = cornered.or(texts.next().filter(as_wide));
    labels.or(above.last().filter(as_wide)).copied().or(Some(first).filter(|row| is_corner(row.cell(0))))
}

/// Whether a row with numbers is a header all the same, as they are years over other numbers.
fn heads_years(grid: &Grid, row: Row, columns: &Columns) -> bool {
    let years: Vec<usize> = (0..row.width()).filter(|&column| is_year(row.cell(column))).collect();
    let below = || grid.plain_rows().filter(|next| next.index() > row.index()).take(HEADER_ROWS);
    let are_headings = years.len() == row.numbers()
        && years.len() < row.width()
        && years
            .iter()
            .all(|&column| below().any(|next| is_number(next.cell(column)) && !is_year(next.cell(column))));
    let is_named = columns.named().any(|(_, name)| row.cells().any(|cell| cell == name));
    let has_title = grid.plain_rows().next().is_some_and(|first| first.width() < row.width());
    let has_header_above = grid
        .plain_rows()
        .take_while(|above| above.index() < row.index())
        .any(|above| above.width() == row.width());
    are_headings && !has_header_above && (years.len() > 1 || is_named || has_title)
}

/// Of two full rows of headings, a census has its codes in the upper. That one counts, unless the user names the other's.
pub(super) fn upper_header<'a>(grid: &'a Grid, header: Row<'a>, columns: &Columns) -> Option<Row<'a>> {
    let upper = grid.rows().nth(header.index().checked_sub(1)?)?;
    let is_full = upper.width() == header.width()
        && upper.numbers() == 0
        && !upper.is_marked()
        && upper.cells().all(|cell| !cell.is_empty());
    let known = |row: Row| columns.assign(&headings(row)).0.len();
    (is_full && known(upper) > 0 && known(upper) >= known(header)).then_some(upper)
}

/// A header with a corner that is wider than the data, whose last cells are empty.
fn over_empty_cells<'a>(grid: &'a Grid, first: Row) -> Option<Row<'a>> {
    let spans_the_rest = |header: &Row| {
        let mut rest = grid.plain_rows().filter(|row| row.index() > header.index()).take(HEADER_ROWS);
        rest.all(|row| (row.width()..=row.len()).contains(&header.width()))
    };
    let mut above = grid.plain_rows().take_while(|row| row.index() < first.index());
    above.find(|row| row.width() > first.width() && is_corner(row.cell(0)) && spans_the_rest(row))
}

/// Whether a heading is what stands above a matrix's row labels.
pub(in crate::formats) fn is_corner(heading: &str) -> bool {
    heading.is_empty()
        || (heading.contains(['\\', '/']) && !is_failure(heading))
        || [Field::Customer, Field::Id, Field::Name].iter().any(|field| field.is_called(heading))
}

pub(super) fn is_year(text: &str) -> bool {
    count(text).is_some_and(|number| (1900..2100).contains(&number))
}
