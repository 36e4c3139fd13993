//! A table with a row for each customer and a column for each site, or the other way round.

mod layout;

use std::collections::HashSet;

use crate::error::{Result, excerpt, refuse};
use crate::formats::common::places::{Places, key, site};
use crate::formats::note::Note;
use crate::formats::table::{Field, Table};
use crate::model::Point;
use crate::model::limits::check_size;
use crate::names::canonical;
pub(in crate::formats) use layout::{
    behaves_like_distances, corner_says_rows_are_sites, is_labelled_alike, is_likely, is_plausible, transpose,
};
use layout::{choose_labels, doubts, sites_and_remarks, take_numbered_header};

pub(in crate::formats) const FIELDS: [Field; 5] =
    [Field::Weight, Field::Alpha, Field::Beta, Field::Id, Field::Name];

pub(in crate::formats) fn read(table: Table, is_asked_for: bool) -> Result<Places> {
    read_rows(table, is_asked_for, Places::of_matrix)
}

pub(in crate::formats) fn read_transposed(table: Table) -> Result<Places> {
    if let Some(field) =
        [Field::Weight, Field::Alpha, Field::Beta].into_iter().find(|&field| table.has(&[field]))
    {
        refuse!("the rows have a {field}, so they are customers and no sites");
    }
    read_rows(table, true, |rows, columns, distances, notes| {
        let by_customer = (0..columns.len())
            .flat_map(|column| distances.iter().skip(column).step_by(columns.len()).copied())
            .collect();
        Places::of_matrix(columns, rows.iter().map(|row| site(key(row))).collect(), by_customer, notes)
    })
}

/// Gets the rows' points, the columns' points, the distances row by row, and the notes.
type Assemble = fn(Vec<Point>, Vec<Point>, Vec<f64>, Vec<Note>) -> Places;

fn read_rows(mut table: Table, is_asked_for: bool, assemble: Assemble) -> Result<Places> {
    take_numbered_header(&mut table);
    let (columns, remarks) = sites_and_remarks(&table);
    if columns.is_empty() {
        refuse!("a distance matrix needs a column of numbers for each site, and there is none");
    }
    // A site may be called "Role" or "Beta" too.
    table.fields.retain(|_, column| !columns.contains(column));
    table.keep_fields(&FIELDS)?;
    check_size(table.rows.len(), columns.len())?;
    choose_labels(&mut table, &columns, &remarks);
    let per_customer =
        [Field::Weight, Field::Alpha, Field::Beta].map(|field| table.fields.get(&field).copied());
    table.find_decimal_mark(
        &columns.iter().copied().chain(per_customer.into_iter().flatten()).collect::<Vec<_>>(),
    );
    table.check_for_total(&columns)?;
    table.check_times(&columns)?;

    let mut customers = Vec::new();
    let mut distances = Vec::new();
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
    notes.extend(doubts(&table, &columns, is_asked_for));
    notes.extend(match per_customer[0] {
        Some(column) => Some(Note::new(format!("weights from {}", excerpt(&table.reference(column))))),
        None => table.wants_weights.then(|| Note::new("no weight column: every weight is 1")),
    });
    Ok(Places {
        columns: table.account(&columns),
        used: table.fields.into_keys().collect(),
        ..assemble(customers, sites, distances, notes)
    })
}

/// A road atlas leaves its diagonal empty, and often one half. Those pairs are not out of reach.
fn fill_square(distances: &mut [f64], n: usize, is_empty: impl Fn(usize, usize) -> bool) -> Vec<Note> {
    let mut notes = Vec::new();
    if n > 1 && (0..n).all(|place| is_empty(place, place)) {
        for place in 0..n {
            distances[place * n + place] = 0.0;
        }
        notes.push(Note::new("the empty diagonal is read as 0"));
    }
    for is_upper in [true, false] {
        let half = (0..n).flat_map(|a| (0..a).map(move |b| if is_upper { (b, a) } else { (a, b) }));
        if n > 2
            && half.clone().all(|(row, column)| is_empty(row, column))
            && !half.clone().all(|(row, column)| is_empty(column, row))
        {
            for (row, column) in half {
                distances[row * n + column] = distances[column * n + row];
            }
            notes.push(Note::warning(
                "one half of the matrix is empty, so distances are taken to be the same both ways",
            ));
        }
    }
    notes
}
