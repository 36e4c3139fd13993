//! What is asked of every row of a table of places: is it open, is it listed once, and is it anywhere?

use std::collections::{HashMap, HashSet};

use super::positions::{axes, coordinates, lacks_position, skip_unplaced};
use crate::error::{Error, Result, counted, refuse};
use crate::formats::note::Note;
use crate::formats::table::{Field, Standing, Table};
use crate::formats::text::Row;
use crate::model::{Point, Role};

/// The nearest land is five degrees from 0, 0. A place there with no other within this many is no real one.
const LONELY_DEGREES: f64 = 2.0;

/// Leaves out the rows that are not to be read, or refuses those about which the user must decide.
pub(super) fn ask_of_rows(table: &mut Table, usual: Role, in_degrees: bool) -> Result<()> {
    let role = |table: &Table, row: Row| table.role(row, usual).unwrap_or(usual);
    table.ask_about_status(role)?;
    heed_status(table, usual);
    leave_out_unplaced(table, usual, in_degrees)?;
    leave_out_repeats(table, usual);
    if table.rows.is_empty() {
        refuse!("every row is left out, being closed or having no position");
    }
    Ok(())
}

fn heed_status(table: &mut Table, usual: Role) {
    let Some(status) = table.status() else { return };
    let having = |wanted: Standing| -> HashSet<usize> {
        let has_it = |row: &&Row| status.standing(**row, table.role(**row, usual).unwrap_or(usual)) == wanted;
        table.rows.iter().filter(has_it).map(|row| row.index()).collect()
    };
    let closed = having(Standing::Closed);
    let stores = having(Standing::Is(Role::Follower)).len();
    let note = table.leave_out("as not open", |row| closed.contains(&row.index()));
    table.notes.extend(note);
    if stores > 0 {
        table.notes.push(Note::new(format!("{} counted as open already", counted(stores, "candidate"))));
    } else if closed.is_empty() {
        let values = table.some_values(table.fields[&Field::Status]);
        table.notes.push(Note::warning(format!(
            "the status changes no row, as none of {values} is known to: choose the rows by their values"
        )));
    }
}

fn leave_out_unplaced(table: &mut Table, usual: Role, in_degrees: bool) -> Result<()> {
    let Some((axes, _)) = axes(table) else { return Ok(()) };
    let failures = if in_degrees { failed_geocodings(table, axes) } else { Vec::new() };
    if !table.skips_unplaced {
        let Some(first) = failures.first() else { return Ok(()) };
        let cause = format!(
            "0, 0 lies in the Atlantic, far from the other places, so the geocoding of {} has failed",
            counted(failures.len(), "row")
        );
        let error = first.blame(Error::new(cause).offer([skip_unplaced()]));
        if table.needs_positions {
            return Err(error);
        }
        table.notes.push(Note::warning(error.message()).offer([skip_unplaced()]));
        return Ok(());
    }
    let failures: HashSet<usize> = failures.into_iter().map(Row::index).collect();
    // In a row of the wrong length the position may only have slipped, so that one stays, to be refused.
    let width = table.headings.len();
    let is_unplaced =
        |row: Row| row.width() <= width && (lacks_position(row, axes) || failures.contains(&row.index()));
    let is_customer =
        |row: &&Row| is_unplaced(**row) && table.role(**row, usual).is_ok_and(Role::is_customer);
    let weights: Vec<f64> =
        table.rows.iter().filter(is_customer).map(|&row| table.weight(row).unwrap_or(0.0)).collect();
    let demand = if weights.is_empty() || !table.has(&[Field::Weight]) {
        String::new()
    } else {
        format!(", with a demand of {}", weights.iter().sum::<f64>())
    };
    let note = table.leave_out(&format!("for want of a position{demand}"), is_unplaced);
    table.notes.extend(note);
    Ok(())
}

/// The rows at 0, 0, if all others are far from there. A made-up map in whole degrees may well start at 0, 0.
fn failed_geocodings<'a>(table: &Table<'a>, axes: [usize; 2]) -> Vec<Row<'a>> {
    let position = |row: &Row| coordinates(table, *row, axes, table.has(&[Field::Lon])).ok();
    let at_zero: Vec<Row> =
        table.rows.iter().copied().filter(|row| position(row) == Some([0.0, 0.0])).collect();
    if at_zero.is_empty() {
        return at_zero;
    }
    let others: Vec<[f64; 2]> =
        table.rows.iter().filter_map(position).filter(|&position| position != [0.0, 0.0]).collect();
    let is_far = others.iter().all(|[x, y]| x.abs().max(y.abs()) > LONELY_DEGREES);
    let is_real = others.iter().any(|[x, y]| x.fract() != 0.0 && y.fract() != 0.0);
    if is_far && is_real { at_zero } else { Vec::new() }
}

/// A store with a name or an id, at the same position as an earlier one, and with nothing to tell the two apart.
fn leave_out_repeats(table: &mut Table, usual: Role) {
    let Some((axes, in_degrees)) = axes(table) else { return };
    let is_same = |one: Row, other: Row| {
        let both = |field: Field| [one, other].map(|row| table.text(row, field).to_lowercase());
        let agrees = |[first, second]: [String; 2]| first == second || first.is_empty() || second.is_empty();
        let is_shared = |[first, second]: [String; 2]| first == second && !first.is_empty();
        [Field::Name, Field::Id].map(both).into_iter().any(is_shared)
            && [Field::Name, Field::Id, Field::Brand, Field::Role].map(both).into_iter().all(agrees)
            && table
                .attractiveness(one)
                .zip(table.attractiveness(other))
                .is_none_or(|(first, second)| first == second)
    };
    let mut earlier: HashMap<([u64; 2], String), Row> = HashMap::new();
    let mut repeats = HashSet::new();
    for &row in table.rows.iter().filter(|&&row| table.role(row, usual).is_ok_and(Role::is_store)) {
        let Ok(position) = coordinates(table, row, axes, in_degrees) else { continue };
        let labels = [Field::Name, Field::Id].map(|field| table.text(row, field).to_lowercase());
        for label in labels.into_iter().filter(|label| !label.is_empty()) {
            let first = *earlier.entry((position.map(f64::to_bits), label)).or_insert(row);
            if first.index() != row.index() && is_same(first, row) {
                repeats.insert(row.index());
            }
        }
    }
    let note = table.leave_out("as repeating an earlier store", |row| repeats.contains(&row.index()));
    table.notes.extend(note.map(|note| Note::warning(note.text)));
}

/// The places of the rows that were left out. Places with no labels keep the numbers that their rows had.
pub(super) fn left_out_places(table: &Table, usual: Role, points: &mut [Point]) -> Vec<Point> {
    let place = |&row: &Row| {
        let [id, name] = [Field::Id, Field::Name].map(|field| table.text(row, field).to_owned());
        Point { id, name, role: table.role(row, usual).unwrap_or(usual), ..Point::default() }
    };
    let mut left_out: Vec<Point> = table.left_out.iter().map(place).collect();
    let has_labels = [Field::Id, Field::Name, Field::Role].iter().any(|&field| table.has(&[field]));
    if !has_labels && !left_out.is_empty() && !usual.is_store() {
        let mut all: Vec<(&Row, &mut Point)> =
            table.rows.iter().zip(points).chain(table.left_out.iter().zip(&mut left_out)).collect();
        all.sort_by_key(|(row, _)| row.index());
        for (number, (_, point)) in (1..).zip(all) {
            point.id = format!("{number}");
        }
    }
    left_out
}
