//! Which of a table's columns are sites, and whether it is a matrix at all.

use std::collections::HashSet;

use super::FIELDS;
use crate::formats::common::format::Format;
use crate::formats::note::Note;
use crate::formats::table::{Behaviour, Field, Table, has_any, is_corner, is_serial, words};
use crate::formats::text::{DecimalMark, Row, count, is_failure, is_measure, is_out_of_reach};
use crate::names::canonical;
use crate::remedy::{ReadOption, Remedy};

const NO_SUCH_MAP: &str =
    "the numbers are read as distances, but no map has such distances: check that every column is a site";

fn is_distance(cell: &str) -> bool {
    is_measure(cell) || is_out_of_reach(cell)
}

fn has_row_labels(table: &Table) -> bool {
    let named = table.header.is_some() && table.headings.first().is_some_and(|heading| is_corner(heading));
    named || 2 * table.rows.iter().filter(|row| !is_distance(row.cell(0))).count() > table.rows.len()
}

/// The columns that are neither labels nor a customer's own fields.
fn free_columns(table: &Table) -> Vec<usize> {
    let is_other = |column: &usize| {
        FIELDS.iter().chain(&[Field::Attractiveness]).any(|field| table.fields.get(field) == Some(column))
    };
    let free: Vec<usize> = (usize::from(has_row_labels(table))..table.headings.len())
        .filter(|column| !is_other(column))
        .collect();
    // Places along a street are 0, 1, 2, … from its end, but then that end is a row too.
    let is_a_place = |column: usize| {
        has_zero_diagonal(table, &free)
            || (!table.headings[column].is_empty()
                && table.cells(0).any(|label| label == table.headings[column]))
    };
    free.iter().copied().filter(|&column| !table.holds_ids(column) || is_a_place(column)).collect()
}

fn has_zero_diagonal(table: &Table, columns: &[usize]) -> bool {
    let is_zero = |(row, &column): (&Row, &usize)| DecimalMark::Point.parse(row.cell(column)) == Some(0.0);
    columns.len() == table.rows.len() && table.rows.iter().zip(columns).all(is_zero)
}

/// A row number is the customers' id only where no other column names them.
pub(super) fn choose_labels(table: &mut Table, sites: &[usize], remarks: &[usize]) {
    let is_spare =
        |&column: &usize| !sites.contains(&column) && !table.fields.values().any(|&used| used == column);
    let is_label = |&column: &usize| {
        (column == 0 && has_row_labels(table))
            || ((table.holds_ids(column) || remarks.contains(&column))
                && table.distinct(column) == table.rows.len())
    };
    let labels: Vec<usize> = (0..sites[0].max(1)).filter(is_spare).filter(is_label).collect();
    let own = labels.iter().find(|&&column| !table.counts_rows(column));
    let fallback = if table.has(&[Field::Name]) { None } else { labels.first() };
    if let Some(&column) = own.or(fallback)
        && !table.columns.settles(Field::Id)
    {
        table.fields.entry(Field::Id).or_insert(column);
    }
}

/// A first row that only numbers the columns is their header.
pub(super) fn take_numbered_header(table: &mut Table) {
    if table.header.is_some() {
        return;
    }
    let Some(&first) = table.rows.first() else { return };
    let is_in_order = first.cells().filter_map(count).is_sorted() && is_serial(first.cells());
    if is_in_order && first.width() > 3 && !has_zero_diagonal(table, &(0..first.width()).collect::<Vec<_>>())
    {
        table.header = Some(table.rows.remove(0));
        table.headings = first.cells().map(String::from).collect();
        table.notes.push(Note::warning(format!(
            "{} only counts up, so it is taken to number the columns",
            first.place()
        )));
    }
}

/// What the corner says of the rows, as in `from\to`, and perhaps of the columns.
fn corner_fields(table: &Table) -> Vec<Option<Field>> {
    let parts = table.headings.first().into_iter().flat_map(|corner| corner.split(['\\', '/']));
    parts.map(|part| [Field::Customer, Field::Site].into_iter().find(|field| field.is_called(part))).collect()
}

pub(in crate::formats) fn corner_says_rows_are_sites(table: &Table) -> bool {
    corner_fields(table) == [Some(Field::Site), Some(Field::Customer)]
}

pub(in crate::formats) fn behaves_like_distances(table: &Table) -> bool {
    let (sites, _) = sites_and_remarks(table);
    !sites.is_empty()
        && table.columns_of_pairs().is_none()
        && !holds_counts(table, &sites)
        && table.behaviour(&sites) == Behaviour::Distances
}

/// Whether a table that is shaped like a matrix may be one. Its corner can vouch for it, and its numbers can rule it out.
pub(in crate::formats) fn is_plausible(table: &Table) -> bool {
    let (sites, _) = sites_and_remarks(table);
    let is_vouched_for = corner_fields(table).contains(&Some(Field::Customer));
    let is_another_table = || {
        table.columns_of_pairs().is_some()
            || holds_counts(table, &sites)
            || table.behaviour(&sites) == Behaviour::Attributes
            || (table.likely_axes().is_some() && sites.len() < 4)
    };
    !sites.is_empty() && !has_fields_for_rows(table) && (is_vouched_for || !is_another_table())
}

/// Whether the columns that would be sites count people instead. A matrix with one site leaves nothing to choose.
fn holds_counts(table: &Table, sites: &[usize]) -> bool {
    let is_lone_column = sites.len() == 1 && !is_corner(&table.headings[0]);
    let is_a_count = |&column: &usize| {
        has_any(&words(&table.headings[column]), "tot total pop population households persons")
    };
    // Along a street one distance may be the sum of two others, but then the places are rows too.
    let has_total = !is_labelled_alike(table) && !table.totals_among(sites).is_empty();
    is_lone_column || has_total || sites.iter().any(is_a_count)
}

/// Whether it is a table of places on its side, with a row for each coordinate.
fn has_fields_for_rows(table: &Table) -> bool {
    let names_fields = |column: usize| {
        let has_row = |field: Field| table.cells(column).any(|label| field.is_called(label));
        // Customers may be called X and Y too, but then the others have letters as well.
        let are_lettered = table.cells(column).all(|label| label.chars().count() == 1);
        !are_lettered
            && [[Field::X, Field::Y], [Field::Lon, Field::Lat]]
                .iter()
                .any(|axes| axes.iter().copied().all(has_row))
    };
    table.rows.len() <= Field::ALL.len() && (0..table.headings.len()).any(names_fields)
}

/// What speaks against reading it as a matrix with a row for each customer.
pub(super) fn doubts(table: &Table, sites: &[usize], is_asked_for: bool) -> Vec<Note> {
    let mut doubts = Vec::new();
    let is_vouched_for = corner_fields(table).contains(&Some(Field::Customer)) || is_labelled_alike(table);
    if !is_vouched_for && table.behaviour(sites) != Behaviour::Distances {
        doubts.push(Note { doubts_the_format: true, ..Note::warning(NO_SUCH_MAP) });
    }
    let is_left_out =
        |column: &usize| !sites.contains(column) && !table.fields.values().any(|used| used == column);
    let unnamed_ids = (0..table.headings.len())
        .filter(is_left_out)
        .filter(|&column| table.counts_rows(column) && !table.has_key_heading(column));
    doubts.extend(
        Some(table.list(unnamed_ids))
            .filter(|list| !list.is_empty())
            .map(|list| Note::warning(format!("{list} only numbers the rows, so it is no site"))),
    );
    if !is_asked_for && corner_fields(table) == [Some(Field::Site)] {
        doubts.push(
            Note::warning("the rows are read as customers, but their heading names sites")
                .offer([transpose()]),
        );
    }
    doubts
}

pub(in crate::formats) fn transpose() -> Remedy {
    Remedy::new("Read the rows as sites", ReadOption::Format, Format::TransposedMatrix)
}

/// The columns of sites, and those of remarks: some text and no number, or nothing at all.
pub(super) fn sites_and_remarks(table: &Table) -> (Vec<usize>, Vec<usize>) {
    free_columns(table).into_iter().partition(|&column| {
        let cells = || table.rows.iter().map(|row| row.cell(column));
        let is_spacer = table.headings[column].is_empty() && cells().all(str::is_empty);
        cells().any(|cell| is_measure(cell) || is_failure(cell))
            || (cells().all(is_out_of_reach) && !is_spacer)
    })
}

/// Whether every column is headed by the label of a row, as in a table of road distances.
pub(in crate::formats) fn is_labelled_alike(table: &Table) -> bool {
    let labels: HashSet<_> = table.rows.iter().map(|row| canonical(row.cell(0))).collect();
    let (columns, _) = sites_and_remarks(table);
    table.header.is_some()
        && columns.len() > 1
        && columns.iter().all(|&column| labels.contains(&canonical(&table.headings[column])))
}

/// Whether the labels show a matrix, and not points under headings that we don't know.
pub(in crate::formats) fn is_likely(table: &Table) -> bool {
    let columns = free_columns(table);
    let stem = |column: &usize| {
        table.headings[*column]
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .rsplit_once([' ', '_'])
            .map(|(stem, _)| stem)
    };
    let numbered = |column: &usize| {
        table.headings[*column].chars().count() == 1
            || table.headings[*column].ends_with(|c: char| c.is_ascii_digit())
    };
    let in_series = columns.iter().all(numbered)
        || columns.iter().all(|column| stem(column).is_some() && stem(column) == stem(&columns[0]));
    let corner = table.headings.first().map_or("", String::as_str);
    let says_so = corner.is_empty() || corner.contains(['\\', '/']) || Field::Customer.is_called(corner);
    let has_coordinate = [Field::X, Field::Y, Field::Lon, Field::Lat, Field::Distance]
        .iter()
        .any(|&field| table.has(&[field]));
    let all_numbers = table
        .rows
        .iter()
        .take(3)
        .any(|row| row.numbers() > 0 && columns.iter().all(|&column| is_distance(row.cell(column))));
    let zero_diagonal = has_zero_diagonal(table, &columns);
    let labelled = has_row_labels(table) && (says_so || zero_diagonal || in_series || columns.len() > 6);
    table.header.is_some()
        && !columns.is_empty()
        && !has_coordinate
        && all_numbers
        && (labelled || (in_series && columns.len() > 3))
}
