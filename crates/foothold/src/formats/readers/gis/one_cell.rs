//! A table that has each position in one cell: a geometry, a latitude with its longitude, or a grid cell's id.

use super::layer::Layer;
use super::shape::Shape;
use super::{grid_cell, well_known};
use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::system::{System, look_like_degrees};
use crate::formats::note::Note;
use crate::formats::table::Field;
use crate::formats::text::{Grid, Row, is_blank, pair_of_angles};
use crate::remedy::{ReadOption, Remedy};

/// How far down a table's first position is looked for.
const SEARCHED_ROWS: usize = 60;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Geometry,
    Angles,
    GridCell,
}

impl Kind {
    fn fits(self, cell: &str) -> bool {
        match self {
            Self::Geometry => well_known::is_geometry(cell),
            Self::Angles => pair_of_angles(cell).is_some(),
            Self::GridCell => grid_cell::centre(cell).is_some(),
        }
    }
}

struct PositionColumn<'a> {
    kind: Kind,
    column: usize,
    header: Row<'a>,
    rows: Vec<Row<'a>>,
}

/// The table as a layer, if it has such a column under a header.
pub(in crate::formats) fn read(grid: &Grid, notes: &mut Vec<Note>) -> Option<Result<(Grid, System)>> {
    let find = |kind: Kind| {
        let in_row = |row: Row| Some((kind, row.index(), row.cells().position(|cell| kind.fits(cell))?));
        grid.plain_rows().take(SEARCHED_ROWS).find_map(in_row)
    };
    let (kind, first, column) = [Kind::Geometry, Kind::Angles, Kind::GridCell].into_iter().find_map(find)?;
    let width = grid.rows().nth(first)?.len();
    let above = || grid.plain_rows().take_while(|row| row.index() < first);
    // A spreadsheet pads a title to the table's width, so the header is the fullest row.
    let header = above()
        .filter(|row| row.len() == width && !row.cell(column).is_empty())
        .min_by_key(|row| width - row.cells().filter(|cell| !cell.is_empty()).count())?;
    let title = above().next().filter(|row| row.index() < header.index());
    notes.extend(title.map(|title| Note::new(format!("skipped the title \"{}\"", title.excerpt()))));
    let rows = grid
        .rows()
        .filter(|row| row.index() > header.index() && (!row.is_marked() || kind.fits(row.cell(column))))
        .collect();
    Some(PositionColumn { kind, column, header, rows }.layer(notes))
}

impl PositionColumn<'_> {
    fn heading(&self) -> &str {
        self.header.cell(self.column)
    }

    /// Whether a pair has its longitude first, and whether anything but custom says so.
    fn order_of_angles(&self) -> (bool, bool) {
        let heading = self.heading().to_lowercase();
        let by_heading = ["lon", "lng"]
            .iter()
            .find_map(|word| heading.find(word))
            .zip(heading.find("lat"))
            .map(|(lon, lat)| lon < lat);
        let mut pairs = self.rows.iter().filter_map(|row| pair_of_angles(row.cell(self.column)));
        let by_size = pairs.find_map(|[first, second]| {
            let past_the_pole = [first, second].iter().position(|angle| angle.degrees.abs() > 90.0);
            first.is_longitude.or(past_the_pole.map(|place| place == 0))
        });
        // A list in square brackets is mostly GeoJSON's, which has the longitude first.
        let is_a_list = self.rows.iter().any(|row| row.cell(self.column).starts_with('['));
        let known = by_size.or(by_heading);
        (known.unwrap_or(is_a_list), known.is_some() || !is_a_list)
    }

    /// A row's shape, and the EPSG code that its cell names.
    fn shape(&self, row: Row, wraps: bool, is_longitude_first: bool) -> Result<(Shape, Option<u32>)> {
        if row.width() > self.header.len() || row.len() < self.header.width() {
            refuse!(
                "expected {} cells, found {}; a cell that holds the delimiter needs quotes",
                self.header.len(),
                row.len()
            );
        }
        let mut shape = Shape::new(wraps);
        let cell = row.cell(self.column);
        let mut code = None;
        match self.kind {
            _ if is_blank(cell) => {}
            Kind::Geometry => code = well_known::add_cell(&mut shape, cell)?,
            // An address that was not geocoded has no pair, and is then a row with no position.
            Kind::Angles => {
                if let Some([first, second]) = pair_of_angles(cell) {
                    let angles = if first.is_longitude.unwrap_or(is_longitude_first) {
                        [first, second]
                    } else {
                        [second, first]
                    };
                    shape.add_point(angles.map(|angle| angle.degrees));
                }
            }
            Kind::GridCell => {
                if let Some((centre, system)) = grid_cell::centre(cell) {
                    shape.add_point(centre);
                    code = u32::try_from(system).ok();
                }
            }
        }
        Ok((shape, code))
    }

    /// The system, and whether it is only guessed from the numbers.
    fn system(&self, is_longitude_first: bool) -> Result<(System, bool)> {
        let mut code = None;
        let mut positions = Vec::new();
        for &row in &self.rows {
            let (shape, named) =
                self.shape(row, false, is_longitude_first).map_err(|error| row.blame(error))?;
            if named.is_some() && *code.get_or_insert(named) != named {
                return Err(row.blame(Error::new(
                    "this geometry has another SRID than the first: save all in one system",
                )));
            }
            positions.extend(shape.position());
        }
        Ok(match code.flatten() {
            Some(code) => (System::named(&format!("EPSG:{code}")), false),
            None if self.kind == Kind::Angles => (System::degrees(), false),
            None if look_like_degrees(&positions) == Some([0, 1]) => (System::degrees(), true),
            None => (System::default(), false),
        })
    }

    fn layer(&self, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
        let (is_longitude_first, is_order_plain) =
            if self.kind == Kind::Angles { self.order_of_angles() } else { (true, true) };
        let (system, is_guessed) = self.system(is_longitude_first)?;
        let heading = excerpt(self.heading());
        notes.push(match self.kind {
            Kind::Geometry if is_guessed => {
                Note::new(format!("positions from the geometries in {heading}, taken as degrees"))
                    .offer([Remedy::new("Read as planar", ReadOption::Columns, "x=lon,y=lat,lon=-,lat=-")])
            }
            Kind::Geometry => Note::new(format!("positions from the geometries in {heading}")),
            Kind::GridCell => Note::new(format!("positions from the centres of the grid cells in {heading}")),
            Kind::Angles => {
                let first = if is_longitude_first { "longitude" } else { "latitude" };
                let note = Note {
                    may_change_answer: !is_order_plain,
                    ..Note::new(format!("positions from {heading}, with the {first} first"))
                };
                note.offer((!is_order_plain).then(|| {
                    Remedy::new("Swap longitude and latitude", ReadOption::Columns, "lon=lat,lat=lon")
                }))
            }
        });
        let is_the_id =
            self.kind == Kind::GridCell && !self.header.cells().any(|heading| Field::Id.is_called(heading));
        let wraps = system.wraps();
        let mut layer = Layer::of_rows(system, self.header.unit());
        for &row in &self.rows {
            let kept =
                (0..self.header.width()).filter(|&other| other != self.column || self.kind == Kind::GridCell);
            let mut properties: Vec<_> = kept
                .map(|other| {
                    (self.header.cell(other).to_owned(), row.cell(other).to_owned(), row.is_typed(other))
                })
                .collect();
            properties.extend(is_the_id.then(|| ("id".to_owned(), row.cell(self.column).to_owned(), false)));
            layer.add_numbered(row.number(), &self.shape(row, wraps, is_longitude_first)?.0, properties)?;
        }
        layer.finish(notes)
    }
}
