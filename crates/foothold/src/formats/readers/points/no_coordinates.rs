//! The refusal of a table in which no positions were found, with the other ways to read it.

use crate::error::{Error, excerpt};
use crate::formats::common::format::Format;
use crate::formats::readers::{distance_list, matrix};
use crate::formats::table::Table;
use crate::formats::text::is_number;
use crate::remedy::{ReadOption, Remedy};

pub(super) fn no_coordinates(table: &Table, needs_positions: bool) -> Error {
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
    let use_axes = |axes: [usize; 2], in_degrees: bool| {
        let [first, second] = axes.map(|column| table.reference(column));
        let [x, y] = if in_degrees { ["lon", "lat"] } else { ["x", "y"] };
        Remedy::new(
            format!("Use {} and {} as {x} and {y}", excerpt(&first), excerpt(&second)),
            ReadOption::Columns,
            format!("{x}={first},{y}={second}"),
        )
    };
    let mut likely_axes = Vec::from_iter(table.likely_degrees().map(|axes| use_axes(axes, true)));
    likely_axes.extend(table.likely_grid().map(|axes| use_axes(axes, false)));
    let as_list = if likely_axes.len() > 1 { None } else { as_list };
    if likely_axes.is_empty() {
        likely_axes.push(choose("x=NAME,y=NAME"));
    }
    match table.header {
        Some(row) if !needs_positions => row.blame(
            Error::new(format!("found no id or name among the columns {known}"))
                .offer([choose("id=NAME,weight=NAME")]),
        ),
        Some(row) if numbers > 1 => {
            let error = Error::new(format!("found no x and y or lon and lat among the columns {known}"));
            row.blame(error.offer(likely_axes).offer(as_list).offer(as_matrix))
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
