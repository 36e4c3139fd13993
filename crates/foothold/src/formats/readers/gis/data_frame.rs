//! A table in memory, as the grid that a file would give.

use super::placing::{Placing, is_outranked};
use super::well_known::add_binary;
use crate::error::{Result, refuse};
use crate::formats::common::data_frame::{DataFrame, Geometries, Series};
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::text::Grid;
use crate::model::limits::check_bytes;

const UNIT: &str = "row";
/// Up to here a float holds every whole number.
const LARGEST_WHOLE: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

pub(in crate::formats) fn read(frame: &DataFrame, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
    let rows = frame.lengths().max().unwrap_or(0);
    if let Some(shorter) = frame.lengths().find(|&length| length < rows) {
        refuse!("one column has {shorter} values and another {rows}: give each a value for every row");
    }
    let mut columns: Vec<(&str, &Series)> =
        frame.columns.iter().map(|(heading, values)| (heading.as_str(), values)).collect();
    let Some(geometries) = &frame.geometries else {
        return Ok((grid_of(&columns, rows)?, System::default()));
    };
    let mut placing = Placing::new(frame.system.as_deref().map_or_else(System::default, System::named));
    let coordinates = coordinates(geometries, rows, &mut placing)?;
    columns.retain(|(heading, _)| !is_outranked(heading));
    columns.extend(placing.axes().into_iter().zip(&coordinates));
    Ok((grid_of(&columns, rows)?, placing.finish(notes)))
}

fn coordinates(geometries: &Geometries, rows: usize, placing: &mut Placing) -> Result<[Series; 2]> {
    let mut positions = Vec::with_capacity(rows);
    for row in 0..rows {
        let mut shape = placing.new_shape();
        match geometries {
            Geometries::Points(points) => {
                shape.add_point(points[row]);
            }
            Geometries::WellKnownBinary(binaries) if binaries[row].is_empty() => {}
            Geometries::WellKnownBinary(binaries) => {
                add_binary(&mut shape, &binaries[row]).map_err(|error| error.at(UNIT, row + 1))?;
            }
        }
        positions.push(placing.place(&shape).unwrap_or([f64::NAN; 2]));
    }
    Ok([0, 1].map(|axis| Series::Numbers(positions.iter().map(|position| position[axis]).collect())))
}

fn grid_of(columns: &[(&str, &Series)], rows: usize) -> Result<Grid> {
    let mut grid = Grid::of_layer(UNIT);
    grid.push(0, columns.iter().map(|&(heading, _)| (heading, false)));
    if grid.rows().len() == 0 {
        refuse!("the table has no columns with headings");
    }
    let mut buffers: Vec<Buffers> = columns.iter().map(|_| Buffers::default()).collect();
    for row in 0..rows {
        let cells = columns.iter().zip(&mut buffers).map(|((_, values), buffers)| buffers.cell(values, row));
        grid.push(row + 1, cells);
        check_bytes(grid.bytes())?;
    }
    Ok(grid)
}

/// Room to write a number in. The standard library's formatting would take a tenth of the whole reading.
#[derive(Default)]
struct Buffers {
    integer: itoa::Buffer,
    float: zmij::Buffer,
}

impl Buffers {
    /// A cell's text, and whether it is typed as a number.
    fn cell<'a>(&'a mut self, values: &'a Series, row: usize) -> (&'a str, bool) {
        match values {
            Series::Texts(texts) => (&texts[row], false),
            Series::Integers(integers) => (self.integer.format(integers[row]), true),
            Series::Numbers(numbers) => match numbers[row] {
                number if number.is_nan() => ("", false),
                // A column of codes turns into floats if one is missing, and they must still match as ids.
                number if number.fract() == 0.0 && number.abs() <= LARGEST_WHOLE => {
                    (self.integer.format(number as i64), true)
                }
                number => (self.float.format(number), true),
            },
        }
    }
}
