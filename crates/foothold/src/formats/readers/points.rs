//! A table with a row for each place.

use super::{distance_list, matrix};
use crate::error::{Error, Result, excerpt};
use crate::formats::common::format::Format;
use crate::formats::common::places::Places;
use crate::formats::common::system::{System, look_like_degrees};
use crate::formats::note::Note;
use crate::formats::table::{Field, Table};
use crate::formats::text::{Row, is_blank, is_failure, is_number};
use crate::model::limits::{check_finite, check_latitude, check_longitude, check_non_negative, check_points};
use crate::model::{Instance, Metric, OpenTo, Point, Role};
use crate::remedy::{ReadOption, Remedy};

pub(in crate::formats) const FIELDS: [Field; 13] = {
    use Field::{Alpha, Attractiveness, Beta, Brand, Id, Lat, Lon, Name, OpenTo, Role, Weight, X, Y};
    [X, Y, Lon, Lat, Weight, Id, Name, Role, Alpha, Beta, Attractiveness, Brand, OpenTo]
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

/// The columns of the positions, and whether they are degrees.
pub(in crate::formats) fn axes(table: &Table) -> Option<([usize; 2], bool)> {
    let pair = |fields: [Field; 2]| table.has(&fields).then(|| fields.map(|field| table.fields[&field]));
    pair([Field::Lon, Field::Lat])
        .map(|axes| (axes, true))
        .or(pair([Field::X, Field::Y]).map(|axes| (axes, false)))
}

/// `role` is that of rows that name none, and `system` what the file itself says of its positions.
/// Those are optional only where distances are given.
pub(in crate::formats) fn read(mut table: Table, role: Role, system: System) -> Result<Places> {
    let axes = axes(&table);
    let needs_positions = table.needs_positions;
    if axes.is_none() && (needs_positions || table.fields.is_empty()) {
        return Err(no_coordinates(&table, needs_positions));
    }
    if axes.is_none() && role.is_customer() {
        check_gives_something(&table)?;
    }
    table.keep_fields(&FIELDS)?;
    table.check_has_rows()?;
    check_points(table.rows.len())?;
    table.find_decimal_mark_of_fields();
    let measures =
        axes.map(|(axes, _)| axes.to_vec()).or(table.fields.get(&Field::Weight).map(|&column| vec![column]));
    measures.map(|columns| table.check_for_total(&columns)).transpose()?;
    let points = rows(&table, &table.rows, role)?;
    if points.iter().any(|point| point.role.is_customer()) {
        table.note_weights();
    }
    if points.iter().any(|point| point.role.is_destination()) {
        table.note_row_numbers();
        table.note_attractiveness(points.iter().any(|point| point.role.is_customer()));
    }
    let (metric, system) = match axes {
        Some((_, true)) => (Metric::GreatCircle, if system.in_degrees { system } else { System::degrees() }),
        _ if system.in_degrees => (Metric::Euclidean, System::default()),
        _ => (Metric::Euclidean, system),
    };
    if let Some((axes, false)) = axes
        && !system.is_known
        && needs_positions
    {
        table.notes.extend(warn_of_degrees(&table, axes, &points));
    }
    let brands = table.rows.iter().map(|&row| table.text(row, Field::Brand).to_owned()).collect();
    let axes = axes.map(|(axes, _)| axes.map(|column| table.reference(column)));
    Ok(Places {
        system,
        axes,
        brands,
        columns: table.account(&[]),
        used: table.fields.into_keys().collect(),
        ..Places::new(points, metric, table.notes)
    })
}

/// A table with no positions and only labels adds nothing, so one of its numbers was meant to be the weight.
fn check_gives_something(table: &Table) -> Result<()> {
    let remedies = table.other_weights();
    if table.wants_weights
        && !remedies.is_empty()
        && table.fields.keys().all(|field| matches!(field, Field::Id | Field::Name))
    {
        let cause = format!("found no weight among the columns {}", table.list(0..table.headings.len()));
        return Err(Error::new(cause).offer(remedies));
    }
    Ok(())
}

/// The points of some of a table's rows.
pub(in crate::formats) fn rows(table: &Table, rows: &[Row], role: Role) -> Result<Vec<Point>> {
    let axes = axes(table);
    let points = rows.iter().map(|&row| point(table, row, role, axes)).collect::<Result<Vec<_>>>()?;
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

fn point(table: &Table, row: Row, usual: Role, axes: Option<([usize; 2], bool)>) -> Result<Point> {
    let role = table.role(row, usual);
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

    let is_unplaced = axes.is_some_and(|(axes, _)| axes.iter().all(|&column| is_blank(row.cell(column))));
    if is_unplaced && row.is_feature() && table.needs_positions {
        let name = excerpt(&[Field::Id, Field::Name].map(|field| table.text(row, field)).join(" "));
        return Err(row.blame(Error::new(format!(
            "{} has no geometry: delete it, or give the distances",
            if name.trim().is_empty() { "this feature".into() } else { format!("\"{}\"", name.trim()) }
        ))));
    }
    let axes = if is_unplaced && !table.needs_positions { None } else { axes };
    let position = axes.map(|(axes, in_degrees)| position(table, row, axes, in_degrees)).transpose()?;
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

fn position(table: &Table, row: Row, axes: [usize; 2], in_degrees: bool) -> Result<[f64; 2]> {
    let x = table.number(row, axes[0], |x| check_finite("x", x))?;
    let y = table.number(row, axes[1], |y| check_finite("y", y))?;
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

fn warn_of_degrees(table: &Table, axes: [usize; 2], points: &[Point]) -> Option<Note> {
    let positions: Vec<_> = points.iter().filter_map(|point| point.position).collect();
    let [lon, lat] = look_like_degrees(&positions)?.map(|axis| table.reference(axes[axis]));
    let remedy = Remedy::new("Read as degrees", ReadOption::Columns, format!("lon={lon},lat={lat}"));
    Some(
        Note::warning("x and y look like degrees of longitude and latitude, but are read as planar")
            .offer([remedy]),
    )
}

fn no_coordinates(table: &Table, needs_positions: bool) -> Error {
    let width = table.headings.len();
    let known = table.list(0..table.headings.len());
    let choose = |pattern| Remedy::choose("Choose the columns", ReadOption::Columns, pattern);
    let numbers = table.rows.iter().take(20).map(|row| row.numbers()).max().unwrap_or(0);
    let has_numbers_throughout =
        table.rows.first().is_some_and(|row| row.numbers() + 2 >= width && is_number(row.cell(1)));
    let as_matrix = (has_numbers_throughout
        && numbers > 1
        && table.likely_axes().is_none()
        && matrix::behaves_like_distances(table))
    .then(|| Remedy::new("Read as a distance matrix", ReadOption::Format, Format::Matrix));
    let is_list = width > 2 && numbers > 0 && (table.has_repeats() || table.columns_of_pairs().is_some());
    let choose_list = || {
        Remedy::choose(
            "Choose a distance list's columns",
            ReadOption::Columns,
            "customer=NAME,site=NAME,distance=NAME",
        )
    };
    let as_list = is_list.then(|| distance_list::likely_columns(table).unwrap_or_else(choose_list));
    let likely_axes = table.likely_axes().map(|(axes, in_degrees)| {
        let [first, second] = axes.map(|column| table.reference(column));
        let [x, y] = if in_degrees { ["lon", "lat"] } else { ["x", "y"] };
        Remedy::new(
            format!("Use {} and {} as {x} and {y}", excerpt(&first), excerpt(&second)),
            ReadOption::Columns,
            format!("{x}={first},{y}={second}"),
        )
    });
    match table.header {
        Some(row) if !needs_positions => row.blame(
            Error::new(format!("found no id or name among the columns {known}"))
                .offer([choose("id=NAME,weight=NAME")]),
        ),
        Some(row) if numbers > 1 => {
            let error = Error::new(format!("found no x and y or lon and lat among the columns {known}"));
            row.blame(
                error
                    .offer([likely_axes.unwrap_or_else(|| choose("x=NAME,y=NAME"))])
                    .offer(as_list)
                    .offer(as_matrix),
            )
        }
        Some(row) => {
            let cause = format!(
                "found no coordinates among the columns {known}: add lon and lat, or open it together with a file of distances"
            );
            row.blame(Error::new(cause).offer(as_list))
        }
        None if width < 2 || numbers == 0 => {
            Error::new("found no table of numbers: expected columns x and y, or lon and lat")
        }
        None => Error::new(format!("the table has {width} columns and no header"))
            .offer([choose("x=2,y=3,weight=4")])
            .offer(as_matrix),
    }
}
