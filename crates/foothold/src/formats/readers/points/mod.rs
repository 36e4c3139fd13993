//! A table with a row for each place. Whatever file it came from, it passes the same steps: its columns, its rows,
//! their positions, and their coordinate system.

mod no_coordinates;
mod positions;
mod questions;

use crate::error::{Error, Result, excerpt};
use crate::formats::common::places::Places;
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::readers::gis::grid_cell;
use crate::formats::table::{Field, Standing, StatusColumn, Table};
use crate::formats::text::{Row, is_blank, is_failure, is_number};
use crate::model::limits::{check_non_negative, check_points};
use crate::model::{Instance, Metric, OpenTo, Point, Role};
use crate::remedy::{ReadOption, Remedy};
use no_coordinates::no_coordinates;
pub(in crate::formats) use positions::axes;

pub(in crate::formats) const FIELDS: [Field; 14] = {
    use Field::{Alpha, Attractiveness, Beta, Brand, Id, Lat, Lon, Name, OpenTo, Role, Status, Weight, X, Y};
    [X, Y, Lon, Lat, Weight, Id, Name, Role, Alpha, Beta, Attractiveness, Brand, OpenTo, Status]
};

/// With no header and no columns named, rows are `x y` or `x y weight`.
pub(in crate::formats) fn assume_columns(table: &mut Table) {
    let width = table.headings.len();
    let all_numbers = table
        .rows
        .first()
        .is_some_and(|row| row.numbers() > 0 && (is_number(row.cell(0)) || is_failure(row.cell(0))));
    if table.header.is_none() && table.fields.is_empty() && (2..=3).contains(&width) && all_numbers {
        let fields = &[Field::X, Field::Y, Field::Weight][..width];
        table.fields = fields.iter().copied().zip(0..).collect();
        table.notes.push(Note::new(format!(
            "no header: the columns are read as x, y{}",
            if width == 3 { ", weight" } else { "" }
        )));
    }
}

/// `role` is that of rows that name none, and `system` what the file itself says of its positions. `declared` is the
/// user's word on a plain x and y. Positions are optional only where distances are given.
pub(in crate::formats) fn read(
    mut table: Table,
    role: Role,
    system: System,
    declared: Option<System>,
) -> Result<Places> {
    settle_columns(&mut table, role)?;
    let axes = axes(&table);
    let system = positions::system_of(axes, system, declared);
    questions::ask_of_rows(&mut table, role, system.in_degrees)?;
    check_points(table.rows.len())?;
    let mut points = rows(&table, &table.rows, role)?;
    positions::settle(&mut table, &mut points, &system)?;
    if points.iter().any(|point| point.role.is_customer()) {
        table.note_weights();
    }
    if points.iter().any(|point| point.role.is_destination()) {
        table.note_row_numbers();
        table.note_attractiveness(points.iter().any(|point| point.role.is_customer()));
    }
    let left_out = questions::left_out_places(&table, role, &mut points);
    let references = |axes: [usize; 2]| axes.map(|column| table.reference(column));
    let metric = if system.in_degrees { Metric::GreatCircle } else { Metric::Euclidean };
    Ok(Places {
        system,
        left_out,
        axes: axes.map(|(axes, _)| references(axes)),
        spare_grid: table.likely_grid().map(references),
        brands: table.rows.iter().map(|&row| table.text(row, Field::Brand).to_owned()).collect(),
        keys: if table.wants_keys { table.keys() } else { Vec::new() },
        columns: table.account(&[]),
        used: table.fields.into_keys().collect(),
        ..Places::new(points, metric, table.notes)
    })
}

fn settle_columns(table: &mut Table, role: Role) -> Result<()> {
    let axes = axes(table);
    if axes.is_none() && (table.needs_positions || (table.fields.is_empty() && !table.wants_keys)) {
        return Err(no_coordinates(table, table.needs_positions));
    }
    let lists_grid_cells =
        table.rows.first().is_some_and(|&row| grid_cell::centre(table.text(row, Field::Id)).is_some());
    if role.is_customer() && (axes.is_none() || lists_grid_cells) {
        check_has_weights(table)?;
    }
    table.keep_fields(&FIELDS)?;
    table.check_has_rows()?;
    table.find_decimal_mark_of_fields();
    let measures =
        axes.map(|(axes, _)| axes.to_vec()).or(table.fields.get(&Field::Weight).map(|&column| vec![column]));
    measures.map_or(Ok(()), |columns| table.check_for_total(&columns))
}

/// Labels alone add nothing, and a grid's cells are all alike, so one of the numbers was meant to be the weight.
fn check_has_weights(table: &Table) -> Result<()> {
    let remedies = table.other_weights();
    let has_only_places = table.fields.keys().all(|field| {
        matches!(field, Field::Id | Field::Name | Field::X | Field::Y | Field::Lon | Field::Lat)
    });
    if table.wants_weights && has_only_places && !remedies.is_empty() {
        let cause = format!("found no weight among the columns {}", table.list(0..table.headings.len()));
        return Err(Error::new(cause).offer(remedies));
    }
    Ok(())
}

/// The points of some of a table's rows.
pub(in crate::formats) fn rows(table: &Table, rows: &[Row], role: Role) -> Result<Vec<Point>> {
    let axes = axes(table);
    let status = table.status();
    let points =
        rows.iter().map(|&row| point(table, row, role, status.as_ref(), axes)).collect::<Result<Vec<_>>>()?;
    table.check_ids(&points, rows)?;
    Ok(points)
}

impl Table<'_> {
    /// Refuses an id that two of the rows' points share.
    pub fn check_ids(&self, points: &[Point], rows: &[Row]) -> Result<()> {
        let Some([first, repeat]) = Instance::repeated_id(points) else { return Ok(()) };
        let cause = format!(
            "the id \"{}\" is repeated: {} has it too",
            excerpt(&points[repeat].id),
            rows[first].place()
        );
        let without = Remedy::new("Do without these ids", ReadOption::Columns, "id=-");
        let can_do_without = self.header.is_some() && axes(self).is_some();
        let error = Error::new(cause).offer(can_do_without.then_some(without));
        Err(self.blame(rows[repeat], self.fields[&Field::Id], error))
    }

    pub fn open_to(&self, row: Row) -> Result<OpenTo> {
        let Some(&column) = self.fields.get(&Field::OpenTo).filter(|&&column| !is_blank(row.cell(column)))
        else {
            return Ok(OpenTo::Both);
        };
        row.cell(column).parse().map_err(|error| self.blame(row, column, error))
    }

    /// A row's role, or `usual` if it names none.
    pub fn role(&self, row: Row, usual: Role) -> Result<Role> {
        let Some(&column) = self.fields.get(&Field::Role).filter(|&&column| !row.cell(column).is_empty())
        else {
            return Ok(usual);
        };
        let ignore = || Remedy::new("Ignore this column", ReadOption::Columns, "role=-");
        row.cell(column).parse().map_err(|error: Error| self.blame(row, column, error.offer([ignore()])))
    }
}

fn point(
    table: &Table,
    row: Row,
    usual: Role,
    status: Option<&StatusColumn>,
    axes: Option<([usize; 2], bool)>,
) -> Result<Point> {
    let role = table.role(row, usual).map(|role| match status.map(|status| status.standing(row, role)) {
        Some(Standing::Is(other)) => other,
        _ => role,
    });
    // A row may simply end before the numbers that its role has no use for.
    let is_customer = role.as_ref().map_or(true, |role| role.is_customer());
    let unneeded: &[Field] = match &role {
        Ok(Role::Customer) => &[Field::Attractiveness, Field::OpenTo],
        _ if is_customer => &[Field::OpenTo],
        _ => &[Field::Weight, Field::Alpha, Field::Beta, Field::OpenTo],
    };
    let is_unneeded = |column: &usize| unneeded.iter().any(|field| table.fields.get(field) == Some(column));
    table.check_length(
        row,
        table.headings.len() - (0..table.headings.len()).rev().take_while(is_unneeded).count(),
    )?;

    let position =
        axes.map(|(axes, in_degrees)| positions::of_row(table, row, axes, in_degrees)).transpose()?.flatten();
    // A misspelt role must not pass for a customer who lacks a weight.
    let role = role?;
    let weight = match table.fields.get(&Field::Weight) {
        _ if is_customer => table.weight(row)?,
        Some(&column) if !row.cell(column).is_empty() => {
            table.number(row, column, |weight| check_non_negative("weight", weight)).unwrap_or(1.0)
        }
        _ => 1.0,
    };
    let (alpha, beta) = table.curve(row)?;
    let [id, name] = [Field::Id, Field::Name].map(|field| table.text(row, field).to_owned());
    let attractiveness = if role.is_destination() { table.attractiveness(row) } else { None };
    Ok(Point {
        id,
        name,
        position,
        weight,
        role,
        alpha,
        beta,
        attractiveness,
        open_to: if role.is_site() { table.open_to(row)? } else { OpenTo::Both },
    })
}
