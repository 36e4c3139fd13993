//! Geometries as well-known text, in a table's column, and as well-known binary.

use wkt::Wkt;
use wkt::types::{Point, Polygon};

use super::layer::{Layer, no_place};
use super::shape::Shape;
use crate::error::{Error, Result, excerpt};
use crate::formats::common::system::{System, look_like_degrees};
use crate::formats::note::Note;
use crate::formats::text::{Grid, Row, is_blank};
use crate::remedy::{ReadOption, Remedy};

/// Collections are nested no deeper than this, which keeps the stack small.
const DEEPEST: usize = 8;
/// How far down a table's first geometry is looked for.
const SEARCHED_ROWS: usize = 60;

/// The system that PostGIS may put first, and the rest.
fn split_system(text: &str) -> (Option<&str>, &str) {
    text.strip_prefix("SRID=")
        .and_then(|rest| rest.split_once(';'))
        .map_or((None, text), |(code, rest)| (Some(code), rest))
}

fn is_geometry(text: &str) -> bool {
    if !text.ends_with(')') {
        return false;
    }
    let Some((kind, _)) = split_system(text).1.split_once('(') else {
        return false;
    };
    let kind = kind.split_whitespace().next().unwrap_or_default().to_lowercase();
    ["point", "polygon", "linestring", "geometrycollection"].contains(&kind.trim_start_matches("multi"))
}

/// The table as a layer, if it has a column of geometries under a header.
pub(in crate::formats) fn read(grid: &Grid, notes: &mut Vec<Note>) -> Option<Result<(Grid, System)>> {
    let find = |row: Row| Some((row.index(), row.cells().position(is_geometry)?));
    let (first, column) = grid.plain_rows().take(SEARCHED_ROWS).find_map(find)?;
    let width = grid.rows().nth(first)?.len();
    let above = || grid.plain_rows().take_while(|row| row.index() < first);
    // A spreadsheet pads a title to the table's width, so the header is the fullest row.
    let header = above()
        .filter(|row| row.len() == width && !row.cell(column).is_empty())
        .min_by_key(|row| width - row.cells().filter(|cell| !cell.is_empty()).count())?;
    let title = above().next().filter(|row| row.index() < header.index());
    notes.extend(title.map(|title| Note::new(format!("skipped the title \"{}\"", title.excerpt()))));
    let rows: Vec<Row> = grid
        .rows()
        .filter(|row| row.index() > header.index() && (!row.is_marked() || is_geometry(row.cell(column))))
        .collect();
    Some(layer(header, &rows, column, notes))
}

fn layer(header: Row, rows: &[Row], column: usize, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
    let shape = |row: &Row, wraps: bool| {
        let mut shape = Shape::new(wraps);
        if row.width() > header.len() || row.len() < header.width() {
            return Err(row.blame(Error::new(format!(
                "expected {} cells, found {}; a cell that holds the delimiter needs quotes",
                header.len(),
                row.len()
            ))));
        }
        add_text(&mut shape, split_system(row.cell(column)).1)
            .map(|()| shape)
            .map_err(|error| row.blame(error))
    };
    let code = rows.iter().find_map(|row| split_system(row.cell(column)).0);
    if let Some(row) =
        rows.iter().find(|row| split_system(row.cell(column)).0.is_some_and(|other| Some(other) != code))
    {
        return Err(
            row.blame(Error::new("this geometry has another SRID than the first: save all in one system"))
        );
    }
    let positions: Vec<_> =
        rows.iter().map(|row| Ok(shape(row, false)?.position())).collect::<Result<_>>()?;
    let in_degrees = code.is_none()
        && look_like_degrees(&positions.into_iter().flatten().collect::<Vec<_>>()) == Some([0, 1]);
    let system = code.map_or_else(
        || if in_degrees { System::degrees() } else { System::default() },
        |code| System::named(&format!("EPSG:{code}")),
    );
    let note = Note::new(format!(
        "positions from the geometries in {}{}",
        excerpt(header.cell(column)),
        if in_degrees { ", taken as degrees" } else { "" }
    ));
    notes.push(note.offer(
        in_degrees.then(|| Remedy::new("Read as planar", ReadOption::Columns, "x=lon,y=lat,lon=-,lat=-")),
    ));
    let wraps = system.wraps();
    let mut layer = Layer::new(system);
    for row in rows {
        let others = (0..header.width()).filter(|&other| other != column);
        let properties = others
            .map(|other| (header.cell(other).to_owned(), row.cell(other).to_owned(), row.is_typed(other)));
        layer.add(&shape(row, wraps)?, properties.collect())?;
    }
    layer.finish(notes)
}

fn add_text(shape: &mut Shape, text: &str) -> Result<()> {
    if is_blank(text) {
        return Ok(());
    }
    let is_shallow = text.to_lowercase().matches("collection").count() <= DEEPEST;
    let geometry = if is_shallow { text.parse::<Wkt<f64>>().ok() } else { None };
    add_geometry(
        shape,
        &geometry.ok_or_else(|| {
            Error::new(format!("expected a geometry such as POINT (3 4), found \"{}\"", excerpt(text)))
        })?,
    )
}

fn add_geometry(shape: &mut Shape, geometry: &Wkt<f64>) -> Result<()> {
    fn add_point(shape: &mut Shape, point: &Point<f64>) {
        if let Some(at) = point.coord() {
            _ = shape.add_point([at.x, at.y]);
        }
    }
    fn add_polygon(shape: &mut Shape, polygon: &Polygon<f64>) {
        for (index, ring) in polygon.rings().iter().enumerate() {
            shape.add_ring(ring.coords().iter().map(|at| [at.x, at.y]), index > 0);
        }
    }
    match geometry {
        Wkt::Point(point) => add_point(shape, point),
        Wkt::MultiPoint(all) => all.points().iter().for_each(|point| add_point(shape, point)),
        Wkt::Polygon(polygon) => add_polygon(shape, polygon),
        Wkt::MultiPolygon(all) => all.polygons().iter().for_each(|polygon| add_polygon(shape, polygon)),
        Wkt::GeometryCollection(all) => {
            return all.geometries().iter().try_for_each(|part| add_geometry(shape, part));
        }
        Wkt::LineString(_) | Wkt::MultiLineString(_) => return Err(no_place("a line")),
    }
    Ok(())
}

pub(super) fn add_binary(shape: &mut Shape, bytes: &[u8]) -> Result<()> {
    Binary { bytes, is_little_endian: true, dimensions: 2 }.add(shape, 0)
}

/// The bytes that are left, and the layout of the geometry that they are in.
struct Binary<'a> {
    bytes: &'a [u8],
    is_little_endian: bool,
    dimensions: usize,
}

impl Binary<'_> {
    /// The next bytes, the most significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (&(mut taken), rest) = self
            .bytes
            .split_first_chunk()
            .ok_or_else(|| Error::new("the geometry is cut off: export the layer again"))?;
        self.bytes = rest;
        if self.is_little_endian {
            taken.reverse();
        }
        Ok(taken)
    }

    fn count(&mut self) -> Result<u32> {
        self.take().map(u32::from_be_bytes)
    }

    fn position(&mut self) -> Result<[f64; 2]> {
        let position = [self.take()?, self.take()?].map(f64::from_be_bytes);
        (2..self.dimensions).try_for_each(|_| self.take::<8>().map(drop)).map(|()| position)
    }

    fn add(&mut self, shape: &mut Shape, depth: usize) -> Result<()> {
        self.is_little_endian = self.take()? == [1];
        // The thousands say whether there are heights, measures or both.
        let kind = self.count()?;
        self.dimensions =
            [2, 3, 3, 4].get(kind as usize / 1000).copied().ok_or_else(|| no_place("an unknown geometry"))?;
        match kind % 1000 {
            1 => {
                let point = self.position()?;
                // An empty point is written as NaN.
                if !point[0].is_nan() {
                    shape.add_point(point);
                }
            }
            3 => {
                for ring in 0..self.count()? {
                    let corners = (0..self.count()?).map(|_| self.position()).collect::<Result<Vec<_>>>()?;
                    shape.add_ring(corners, ring > 0);
                }
            }
            4 | 6 | 7 if depth < DEEPEST => {
                (0..self.count()?).try_for_each(|_| self.add(shape, depth + 1))?
            }
            _ => return Err(no_place("a line or a curve")),
        }
        Ok(())
    }
}
