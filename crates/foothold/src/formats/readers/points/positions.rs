//! Where a table's places are, and in which coordinate system.

use crate::error::{Error, Result, excerpt};
use crate::formats::common::system::{System, look_like_degrees};
use crate::formats::note::Note;
use crate::formats::table::{Field, Table};
use crate::formats::text::{Angle, Row, is_blank, is_failure};
use crate::model::Point;
use crate::model::limits::{check_finite, check_latitude, check_longitude};
use crate::remedy::{ReadOption, Remedy};

/// The columns of the positions, and whether they are degrees.
pub(in crate::formats) fn axes(table: &Table) -> Option<([usize; 2], bool)> {
    let pair = |fields: [Field; 2]| table.has(&fields).then(|| fields.map(|field| table.fields[&field]));
    pair([Field::Lon, Field::Lat])
        .map(|axes| (axes, true))
        .or(pair([Field::X, Field::Y]).map(|axes| (axes, false)))
}

/// The columns decide between degrees and a plane. Within that, the file's word counts, unless the user's corrects it.
pub(super) fn system_of(axes: Option<([usize; 2], bool)>, own: System, declared: Option<System>) -> System {
    let in_degrees = axes.is_some_and(|(_, in_degrees)| in_degrees);
    match declared {
        _ if in_degrees && own.in_degrees => own,
        _ if in_degrees => System::degrees(),
        Some(declared) if axes.is_some() && (own.in_degrees || own.is_open_to_correction()) => declared,
        _ if own.in_degrees => System::default(),
        _ => own,
    }
}

pub(super) fn lacks_position(row: Row, axes: [usize; 2]) -> bool {
    axes.iter().any(|&column| is_blank(row.cell(column)) || is_failure(row.cell(column)))
}

pub(super) fn skip_unplaced() -> Remedy {
    Remedy::new("Leave out the rows with no position", ReadOption::SkipUnplaced, "")
}

/// Nothing if the row has none, and needs none.
pub(super) fn of_row(
    table: &Table,
    row: Row,
    axes: [usize; 2],
    in_degrees: bool,
) -> Result<Option<[f64; 2]>> {
    let is_empty = axes.iter().all(|&column| is_blank(row.cell(column)));
    if is_empty && !table.needs_positions {
        return Ok(None);
    }
    if is_empty && row.is_feature() {
        let labels = [Field::Id, Field::Name].map(|field| table.text(row, field)).join(" ");
        let place = if labels.trim().is_empty() {
            "this feature".into()
        } else {
            format!("\"{}\"", excerpt(labels.trim()))
        };
        return Err(row.blame(Error::new(format!("{place} has no geometry")).offer([skip_unplaced()])));
    }
    let can_be_skipped = table.header.is_some() && table.needs_positions && lacks_position(row, axes);
    coordinates(table, row, axes, in_degrees)
        .map(Some)
        .map_err(|error| error.offer(can_be_skipped.then(skip_unplaced)))
}

pub(super) fn coordinates(table: &Table, row: Row, axes: [usize; 2], in_degrees: bool) -> Result<[f64; 2]> {
    let coordinate = |column: usize, name: &str| {
        table.number(row, column, |value| check_finite(name, value)).or_else(|error| {
            let cell = row.cell(column);
            let is_marked = in_degrees && cell.contains(|c: char| !c.is_ascii_digit() && !".,-".contains(c));
            let fits = |angle: &Angle| {
                is_marked && angle.is_longitude.is_none_or(|is_longitude| is_longitude == (name == "x"))
            };
            Angle::parse(cell).filter(fits).map(|angle| angle.degrees).ok_or(error)
        })
    };
    let x = coordinate(axes[0], "x")?;
    let y = coordinate(axes[1], "y")?;
    let checks = [(axes[0], check_longitude(x)), (axes[1], check_latitude(y))];
    let Some((column, Err(error))) = checks.into_iter().find(|(_, check)| in_degrees && check.is_err())
    else {
        return Ok([x, y]);
    };
    let [first, second] = axes.map(|column| table.reference(column));
    let remedy = if x.abs() <= 90.0 && y.abs() <= 180.0 {
        Remedy::new("Swap longitude and latitude", ReadOption::Columns, format!("lon={second},lat={first}"))
    } else {
        Remedy::new("Read as planar", ReadOption::Columns, format!("x={first},y={second},lon=-,lat=-"))
    };
    Err(table.blame(row, column, error.offer([remedy])))
}

/// Gives x and y the meaning that the user has declared, or warns if they look like degrees.
pub(super) fn settle(table: &mut Table, points: &mut [Point], system: &System) -> Result<()> {
    let Some((axes, false)) = axes(table) else { return Ok(()) };
    if system.in_degrees {
        for (point, row) in points.iter_mut().zip(&table.rows) {
            let Some(position) = &mut point.position else { continue };
            *position = system.convert(*position);
            check_longitude(position[0])
                .and(check_latitude(position[1]))
                .map_err(|error| row.blame(error))?;
        }
        table.notes.push(Note::new(system.account().unwrap_or("x and y are read as degrees".into())));
    } else if !system.is_known && table.needs_positions {
        table.notes.extend(warn_of_degrees(table, axes, points));
    }
    Ok(())
}

fn warn_of_degrees(table: &Table, axes: [usize; 2], points: &[Point]) -> Option<Note> {
    let positions: Vec<_> = points.iter().filter_map(|point| point.position).collect();
    let [lon, lat] = look_like_degrees(&positions)?.map(|axis| table.reference(axes[axis]));
    let remedy = Remedy::new("Read as degrees", ReadOption::Columns, format!("lon={lon},lat={lat}"));
    Some(
        Note::warning("x and y look like degrees of longitude and latitude, but are read as planar")
            .offer([remedy]),
    )
}
