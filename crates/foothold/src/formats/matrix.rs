//! A table with a row for each customer and a column for each site.

use std::collections::{HashMap, HashSet};

use super::Places;
use super::columns::Field;
use super::header::is_corner;
use super::number::{DecimalMark, is_number};
use super::table::Table;
use crate::error::{Error, Result, excerpt, refuse};
use crate::model::limits::{check_non_negative, check_size};
use crate::model::{Instance, Metric, Point, Role};

fn has_row_labels(table: &Table) -> bool {
    let named = table.header.is_some() && table.headings.first().is_some_and(|heading| is_corner(heading));
    named || 2 * table.rows.iter().filter(|row| !is_number(row.cell(0))).count() > table.rows.len()
}

/// The columns that are neither labels nor a customer's own fields.
fn free_columns(table: &Table) -> Vec<usize> {
    let is_other = |column: &usize| {
        [Field::Weight, Field::Alpha, Field::Beta, Field::Id, Field::Name]
            .iter()
            .any(|field| table.fields.get(field) == Some(column))
    };
    (usize::from(has_row_labels(table))..table.headings.len()).filter(|column| !is_other(column)).collect()
}

/// The columns of sites, and those of remarks: some text, and no number in any row.
fn sites_and_remarks(table: &Table) -> (Vec<usize>, Vec<usize>) {
    free_columns(table).into_iter().partition(|&column| {
        let cells = || table.rows.iter().map(|row| row.cell(column));
        cells().any(is_number) || cells().all(str::is_empty)
    })
}

/// Whether every column is headed by the label of a row, as in a table of road distances.
pub(super) fn is_labelled_alike(table: &Table) -> bool {
    let labels: HashSet<&str> = table.rows.iter().map(|row| row.cell(0)).collect();
    let (columns, _) = sites_and_remarks(table);
    table.header.is_some()
        && columns.len() > 1
        && columns.iter().all(|&column| labels.contains(table.headings[column].as_str()))
}

/// Whether the labels show a matrix, and not points under headings that we don't know.
pub(super) fn is_likely(table: &Table) -> bool {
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
    let all_numbers =
        table.rows.iter().take(3).any(|row| columns.iter().all(|&column| is_number(row.cell(column))));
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

pub(super) fn read(mut table: Table, decimal: Option<DecimalMark>) -> Result<Places> {
    table.fields.retain(|field, _| {
        matches!(field, Field::Weight | Field::Alpha | Field::Beta | Field::Id | Field::Name)
    });
    let (columns, remarks) = sites_and_remarks(&table);
    if columns.is_empty() {
        refuse!("a distance matrix needs a column of numbers for each site, and there is none");
    }
    check_size(table.rows.len(), columns.len())?;
    if has_row_labels(&table) && !table.fields.values().any(|&column| column == 0) {
        table.fields.entry(Field::Id).or_insert(0);
    }
    let per_customer =
        [Field::Weight, Field::Alpha, Field::Beta].map(|field| table.fields.get(&field).copied());
    table.find_decimal_mark(
        &columns.iter().copied().chain(per_customer.into_iter().flatten()).collect::<Vec<_>>(),
        decimal,
    );

    table.check_for_total(&columns)?;

    let (mut customers, mut distances) = (Vec::new(), Vec::new());
    for &row in &table.rows {
        table.check_length(row, table.headings.len())?;
        let number =
            |what: &str, column: usize| table.number(row, column, |value| check_non_negative(what, value));
        for &column in &columns {
            distances.push(number("a distance", column)?);
        }
        let [weight, alpha, beta] = per_customer
            .map(|column| column.map(|column| number(&table.headings[column], column)).transpose());
        let (id, name) = (table.text(row, Field::Id).to_owned(), table.text(row, Field::Name).to_owned());
        customers.push(Point {
            id,
            name,
            weight: weight?.unwrap_or(1.0),
            alpha: alpha?,
            beta: beta?,
            ..Point::default()
        });
    }
    if let Some([_, repeat]) = Instance::repeated_id(&customers) {
        let cause = Error::new(format!("the id \"{}\" is repeated", excerpt(&customers[repeat].id)));
        return Err(table.blame(table.rows[repeat], table.fields[&Field::Id], cause));
    }
    let sites: Vec<&str> = columns.iter().map(|&column| table.headings[column].as_str()).collect();
    let mut seen = HashSet::new();
    if let Some(repeat) = sites.iter().find(|label| !label.is_empty() && !seen.insert(**label)) {
        refuse!("the site \"{}\" heads two columns", excerpt(repeat));
    }
    let mut notes = std::mem::take(&mut table.notes);
    if !remarks.is_empty() {
        notes.push(format!("columns left out, as they hold no number: {}", table.list(remarks.into_iter())));
    }
    notes.push(match per_customer[0] {
        Some(column) => format!("weights from {}", excerpt(&table.headings[column])),
        None => "no weight column: every weight is 1".into(),
    });
    Ok(assemble(customers, &sites, distances, notes))
}

/// Makes an instance's points from a matrix's rows and columns. If every site is a customer of the
/// same label at distance 0, the two become one point.
pub(super) fn assemble(
    mut points: Vec<Point>,
    sites: &[&str],
    mut distances: Vec<f64>,
    notes: Vec<String>,
) -> Places {
    let label = |point: &Point| if point.id.is_empty() { point.name.clone() } else { point.id.clone() };
    let rows: HashMap<String, usize> = points.iter().map(label).zip(0..).collect();
    let twin = |(column, label): (usize, &&str)| {
        let row = if label.is_empty() {
            Some(column).filter(|_| points.len() == sites.len())
        } else {
            rows.get(*label).copied()
        };
        row.filter(|row| distances[row * sites.len() + column] == 0.0).map(|row| (row, column))
    };
    let twins: Option<Vec<(usize, usize)>> = sites.iter().enumerate().map(twin).collect();
    points.iter_mut().for_each(|point| point.role = Role::Customer);
    match twins.filter(|twins| twins.iter().map(|(row, _)| row).collect::<HashSet<_>>().len() == sites.len())
    {
        Some(mut twins) => {
            twins.sort_unstable();
            twins.iter().for_each(|&(row, _)| points[row].role = Role::Both);
            for row in distances.chunks_exact_mut(sites.len().max(1)) {
                let in_order: Vec<f64> = twins.iter().map(|&(_, column)| row[column]).collect();
                row.copy_from_slice(&in_order);
            }
        }
        None => points.extend(sites.iter().map(|&id| Point {
            id: id.to_owned(),
            role: Role::Site,
            ..Point::default()
        })),
    }
    Places { points, metric: Metric::Matrix(distances.into()), notes }
}
