//! A table with a row for each customer and a column for each site.

use std::collections::HashSet;

use crate::error::{Result, excerpt, refuse};
use crate::formats::common::places::{Places, key, site};
use crate::formats::table::{Field, Table, is_corner};
use crate::formats::text::{DecimalMark, is_failure, is_measure, is_out_of_reach};
use crate::model::Point;
use crate::model::limits::check_size;
use crate::names::canonical;
use crate::remedy::Note;

pub(in crate::formats) const FIELDS: [Field; 5] =
    [Field::Weight, Field::Alpha, Field::Beta, Field::Id, Field::Name];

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
    (usize::from(has_row_labels(table))..table.headings.len()).filter(|column| !is_other(column)).collect()
}

/// The columns of sites, and those of remarks: some text and no number, or nothing at all.
fn sites_and_remarks(table: &Table) -> (Vec<usize>, Vec<usize>) {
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
    let zero_diagonal = columns.len() == table.rows.len()
        && table
            .rows
            .iter()
            .zip(&columns)
            .all(|(row, &column)| DecimalMark::Point.parse(row.cell(column)) == Some(0.0));
    let labelled = has_row_labels(table) && (says_so || zero_diagonal || in_series || columns.len() > 6);
    table.header.is_some()
        && !columns.is_empty()
        && !has_coordinate
        && all_numbers
        && (labelled || (in_series && columns.len() > 3))
}

pub(in crate::formats) fn read(mut table: Table) -> Result<Places> {
    let (columns, remarks) = sites_and_remarks(&table);
    if columns.is_empty() {
        refuse!("a distance matrix needs a column of numbers for each site, and there is none");
    }
    // A site may be called "Role" or "Beta" too.
    table.fields.retain(|_, column| !columns.contains(column));
    table.keep_fields(&FIELDS)?;
    check_size(table.rows.len(), columns.len())?;
    if has_row_labels(&table) && !table.fields.values().any(|&column| column == 0) {
        table.fields.entry(Field::Id).or_insert(0);
    }
    let per_customer =
        [Field::Weight, Field::Alpha, Field::Beta].map(|field| table.fields.get(&field).copied());
    table.find_decimal_mark(
        &columns.iter().copied().chain(per_customer.into_iter().flatten()).collect::<Vec<_>>(),
    );
    table.check_for_total(&columns)?;
    table.check_times(&columns)?;

    let (mut customers, mut distances) = (Vec::new(), Vec::new());
    for &row in &table.rows {
        table.check_length(row, table.headings.len())?;
        for &column in &columns {
            distances.push(table.distance(row, column)?);
        }
        let [id, name] = [Field::Id, Field::Name].map(|field| table.text(row, field).to_owned());
        let (alpha, beta) = table.curve(row)?;
        customers.push(Point { id, name, weight: table.weight(row)?, alpha, beta, ..Point::default() });
    }
    table.check_ids(&customers, &table.rows)?;
    let sites: Vec<Point> = columns.iter().map(|&column| site(&table.headings[column])).collect();
    let mut seen = HashSet::new();
    if let Some(repeat) = sites.iter().find(|site| !site.id.is_empty() && !seen.insert(&site.id)) {
        refuse!("the site \"{}\" heads two columns", excerpt(&repeat.id));
    }
    let mut notes = std::mem::take(&mut table.notes);
    let is_same = |(customer, site): (&Point, &Point)| {
        site.id.is_empty() || canonical(key(customer)) == canonical(&site.id)
    };
    if customers.len() == sites.len() && customers.iter().zip(&sites).all(is_same) {
        let is_empty = |row: usize, column: usize| ["", "-"].contains(&table.rows[row].cell(columns[column]));
        notes.extend(fill_square(&mut distances, sites.len(), is_empty));
    }
    let remarks = table.list(remarks.into_iter());
    if !remarks.is_empty() {
        notes.push(Note::new(format!("columns left out, as they hold no number: {remarks}")));
    }
    notes.extend(match per_customer[0] {
        Some(column) => Some(Note::new(format!("weights from {}", excerpt(&table.reference(column))))),
        None => table.wants_weights.then(|| Note::new("no weight column: every weight is 1")),
    });
    Ok(Places {
        used: table.fields.into_keys().collect(),
        ..Places::of_matrix(customers, sites, distances, notes)
    })
}

/// A road atlas leaves its diagonal empty, and often one half. Those pairs are not out of reach.
fn fill_square(distances: &mut [f64], n: usize, is_empty: impl Fn(usize, usize) -> bool) -> Vec<Note> {
    let mut notes = Vec::new();
    if n > 1 && (0..n).all(|place| is_empty(place, place)) {
        (0..n).for_each(|place| distances[place * n + place] = 0.0);
        notes.push(Note::new("the empty diagonal is read as 0"));
    }
    for is_upper in [true, false] {
        let half = (0..n).flat_map(|a| (0..a).map(move |b| if is_upper { (b, a) } else { (a, b) }));
        if n > 2
            && half.clone().all(|(row, column)| is_empty(row, column))
            && !half.clone().all(|(row, column)| is_empty(column, row))
        {
            half.for_each(|(row, column)| distances[row * n + column] = distances[column * n + row]);
            notes.push(Note::warning(
                "one half of the matrix is empty, so distances are taken to be the same both ways",
            ));
        }
    }
    notes
}
