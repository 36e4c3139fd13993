//! A table with a row for each place.

use super::Places;
use super::columns::Field;
use super::grid::Row;
use super::number::DecimalMark;
use super::table::Table;
use crate::error::{Error, Result, excerpt, refuse};
use crate::model::limits::{
    MAX_CUSTOMERS, MAX_SITES, check_finite, check_latitude, check_longitude, check_non_negative,
    check_positive, check_size,
};
use crate::model::{Instance, Metric, Point, Role};

/// With no header and no columns named, rows are `x y` or `x y weight`.
pub(super) fn assume_columns(table: &mut Table) {
    let width = table.headings.len();
    let all_numbers =
        table.rows.first().is_some_and(|row| row.numbers() > 0 && super::number::is_number(row.cell(0)));
    if table.header.is_none() && table.fields.is_empty() && (2..=3).contains(&width) && all_numbers {
        let fields = &[Field::X, Field::Y, Field::Weight][..width];
        table.fields = fields.iter().copied().zip(0..).collect();
        table.notes.push(format!(
            "no header: the columns are read as x, y{}",
            if width == 3 { ", weight" } else { "" }
        ));
    }
}

/// `role` is that of rows that name none.
pub(super) fn read(mut table: Table, role: Role, decimal: Option<DecimalMark>) -> Result<Places> {
    if let Some(ambiguity) = table.ambiguity.take() {
        return Err(ambiguity);
    }
    let (metric, axes) = if table.has(&[Field::Lon, Field::Lat]) {
        (Metric::GreatCircle, [Field::Lon, Field::Lat])
    } else if table.has(&[Field::X, Field::Y]) {
        (Metric::Euclidean, [Field::X, Field::Y])
    } else {
        return Err(no_coordinates(&table));
    };
    if table.rows.is_empty() {
        refuse!("the table has a header but no rows");
    }
    if !table.has(&[Field::Role]) || table.rows.len() > MAX_CUSTOMERS + MAX_SITES {
        let rows_if = |counted: bool| if counted { table.rows.len() } else { 0 };
        check_size(rows_if(role.is_customer()), rows_if(role.is_site()))?;
    }
    table.fields.retain(|field, _| *field < Field::Customer);
    table.find_decimal_mark_of_fields(decimal);
    table.check_for_total(&axes.map(|axis| table.fields[&axis]))?;
    let points = rows(&table, &table.rows, role, &metric)?;
    if points.iter().any(|point| point.role.is_customer()) {
        table.note_weights();
    }
    Ok(Places { points, metric, notes: table.notes })
}

/// The points of some of a table's rows.
pub(super) fn rows(table: &Table, rows: &[Row], role: Role, metric: &Metric) -> Result<Vec<Point>> {
    let points = rows.iter().map(|&row| point(table, row, role, metric)).collect::<Result<Vec<_>>>()?;
    if let Some([first, repeat]) = Instance::repeated_id(&points) {
        let cause = format!(
            "the id \"{}\" is repeated: {} has it too",
            excerpt(&points[repeat].id),
            rows[first].place()
        );
        return Err(table.blame(rows[repeat], table.fields[&Field::Id], Error::new(cause)));
    }
    Ok(points)
}

fn point(table: &Table, row: Row, role: Role, metric: &Metric) -> Result<Point> {
    let role = match table.text(row, Field::Role) {
        "" => Ok(role),
        text => text.parse().map_err(|error| table.blame(row, table.fields[&Field::Role], error)),
    };
    // A row that is no customer may simply end before its weight.
    let is_optional = |column: &usize| {
        [Field::Weight, Field::Alpha, Field::Beta].iter().any(|field| table.fields.get(field) == Some(column))
    };
    let spared = (0..table.headings.len()).rev().take_while(is_optional).count();
    let is_customer = role.as_ref().map_or(true, |role| role.is_customer());
    table.check_length(row, table.headings.len() - if is_customer { 0 } else { spared })?;

    let number =
        |field: Field, check: &dyn Fn(f64) -> Result<f64>| table.number(row, table.fields[&field], check);
    let position = match metric {
        Metric::GreatCircle => [number(Field::Lon, &check_longitude)?, number(Field::Lat, &check_latitude)?],
        _ => [number(Field::X, &|x| check_finite("x", x))?, number(Field::Y, &|y| check_finite("y", y))?],
    };
    let of_customers = |field: Field, check: fn(&str, f64) -> Result<f64>| {
        let wanted = table.has(&[field]) && (is_customer || !table.text(row, field).is_empty());
        wanted.then(|| number(field, &|value| check(field.name(), value))).transpose()
    };
    // Only `s-shaped:file` needs these two, and it says so itself if one is missing.
    let if_given = |field: Field, check| {
        if table.text(row, field).is_empty() { Ok(None) } else { of_customers(field, check) }
    };
    Ok(Point {
        id: table.text(row, Field::Id).to_owned(),
        name: table.text(row, Field::Name).to_owned(),
        position: Some(position),
        weight: of_customers(Field::Weight, check_non_negative)?.unwrap_or(1.0),
        role: role?,
        alpha: if_given(Field::Alpha, check_non_negative)?,
        beta: if_given(Field::Beta, check_positive)?,
    })
}

fn no_coordinates(table: &Table) -> Error {
    let matrix = "for a distance matrix, use --format matrix";
    let width = table.headings.len();
    match table.header {
        Some(row) => row.blame(Error::new(format!(
            "found no x and y or lon and lat among the columns {}; name them (or a distance list's customer, site and distance) with --columns x=NAME,y=NAME; {matrix}",
            table.list(0..width)
        ))),
        None if width < 2 || table.rows.iter().all(|row| row.numbers() == 0) => {
            Error::new("found no table of numbers: expected columns x and y, or lon and lat, or a format named by --format")
        }
        None => Error::new(format!("the table has {width} columns and no header; say which is which with --columns x=2,y=3,weight=4; {matrix}")),
    }
}
