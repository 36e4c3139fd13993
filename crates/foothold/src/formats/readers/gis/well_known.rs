//! Geometries as well-known text and well-known binary, in the spellings of OGC, PostGIS and QGIS.

use wkt::Wkt;
use wkt::types::{Point, Polygon};

use super::layer::no_place;
use super::shape::Shape;
use crate::error::{Error, Result, excerpt};

/// Collections are nested no deeper than this, which keeps the stack small.
const DEEPEST: usize = 8;
/// The hexadecimal digits of the shortest geometry, a point.
const SHORTEST_HEX: usize = 42;
const POINT: u32 = 1;
const LINE: u32 = 2;
const POLYGON: u32 = 3;
const ARCS: u32 = 8;
const COMPOUND_CURVE: u32 = 9;
const CURVE_POLYGON: u32 = 10;
/// Of points, of polygons, of anything, and of surfaces.
const COLLECTIONS: [u32; 4] = [4, 6, 7, 12];
/// PostGIS's flags in a geometry's type.
const HAS_HEIGHT: u32 = 1 << 31;
const HAS_MEASURE: u32 = 1 << 30;
const HAS_SYSTEM: u32 = 1 << 29;

/// The system that PostGIS may put first, and the rest.
fn split_system(text: &str) -> (Option<u32>, &str) {
    let has_system = text.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("SRID="));
    let parts = if has_system { text[5..].split_once(';') } else { None };
    parts.map_or((None, text), |(code, rest)| (code.trim().parse().ok(), rest.trim()))
}

/// A geometry's kind, without what says that it has heights or measures.
fn plain_kind(keyword: &str) -> String {
    let keyword = keyword.trim().to_uppercase();
    keyword
        .trim_end_matches([' ', 'Z', 'M'])
        .replace("MULTISURFACE", "MULTIPOLYGON")
        .replace("CURVEPOLYGON", "POLYGON")
}

fn from_hex(text: &str) -> Option<Vec<u8>> {
    let digits = text.trim_start_matches("\\x").trim_start_matches("0x");
    let is_likely = digits.len() >= SHORTEST_HEX && (digits.starts_with("00") || digits.starts_with("01"));
    let byte = |start: usize| u8::from_str_radix(digits.get(start..start + 2)?, 16).ok();
    if is_likely { (0..digits.len()).step_by(2).map(byte).collect() } else { None }
}

pub(super) fn is_geometry(cell: &str) -> bool {
    let is_known = |(keyword, _): (&str, &str)| {
        ["POINT", "POLYGON", "LINESTRING", "GEOMETRYCOLLECTION"]
            .contains(&plain_kind(keyword).trim_start_matches("MULTI"))
    };
    let is_text = cell.ends_with(')') && split_system(cell).1.split_once('(').is_some_and(is_known);
    is_text || from_hex(cell).is_some_and(|bytes| add_binary(&mut Shape::new(false), &bytes).is_ok())
}

/// Adds a cell's geometry, in text or in hexadecimal. Returns the EPSG code that it names, if any.
pub(super) fn add_cell(shape: &mut Shape, cell: &str) -> Result<Option<u32>> {
    let (code, text) = split_system(cell);
    let code = match from_hex(text) {
        Some(bytes) => add_binary(shape, &bytes)?,
        None => add_text(shape, text).map(|()| code)?,
    };
    // PostGIS writes 0 for a system that it doesn't know.
    Ok(code.filter(|&code| code != 0))
}

/// The same geometry in two dimensions, as programs differ in how they announce more.
fn flattened(text: &str) -> String {
    let flatten = |piece: &str| {
        let content = piece.trim_end_matches(['(', ')', ',']);
        let sign = &piece[content.len()..];
        if sign == "(" {
            plain_kind(content) + sign
        } else {
            content.split_whitespace().take(2).collect::<Vec<_>>().join(" ") + sign
        }
    };
    text.split_inclusive(['(', ')', ',']).map(flatten).collect()
}

fn add_text(shape: &mut Shape, text: &str) -> Result<()> {
    if text.to_uppercase().ends_with(" EMPTY") {
        return Ok(());
    }
    let is_shallow = text.to_lowercase().matches("collection").count() <= DEEPEST;
    let geometry = if is_shallow { flattened(text).parse::<Wkt<f64>>().ok() } else { None };
    let unreadable =
        || Error::new(format!("expected a geometry such as POINT (3 4), found \"{}\"", excerpt(text)));
    add_geometry(shape, &geometry.ok_or_else(unreadable)?)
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

/// Returns the EPSG code that the geometry names, if any.
pub(super) fn add_binary(shape: &mut Shape, bytes: &[u8]) -> Result<Option<u32>> {
    let mut binary = Binary { bytes, is_little_endian: true, dimensions: 2, code: None };
    binary.add(shape, 0)?;
    Ok(binary.code)
}

/// The bytes that are left, and the layout of the geometry that they are in.
struct Binary<'a> {
    bytes: &'a [u8],
    is_little_endian: bool,
    dimensions: usize,
    code: Option<u32>,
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

    /// Reads the start of a geometry, and returns its kind.
    fn kind(&mut self) -> Result<u32> {
        self.is_little_endian = self.take()? == [1];
        let flagged = self.count()?;
        if flagged & HAS_SYSTEM != 0 {
            self.code = Some(self.count()?);
        }
        let kind = flagged & !(HAS_HEIGHT | HAS_MEASURE | HAS_SYSTEM);
        // In OGC's form, the thousands say whether there are heights, measures or both.
        let by_thousands =
            [2, 3, 3, 4].get(kind as usize / 1000).ok_or_else(|| no_place("an unknown geometry"))?;
        self.dimensions = by_thousands + (flagged & (HAS_HEIGHT | HAS_MEASURE)).count_ones() as usize;
        Ok(kind % 1000)
    }

    fn corners(&mut self) -> Result<Vec<[f64; 2]>> {
        (0..self.count()?).map(|_| self.position()).collect()
    }

    /// The corners of a curved polygon's ring. An arc counts by its three points, which moves a centroid very little.
    fn curve(&mut self, is_part: bool) -> Result<Vec<[f64; 2]>> {
        match self.kind()? {
            LINE | ARCS => self.corners(),
            COMPOUND_CURVE if !is_part => {
                Ok((0..self.count()?).map(|_| self.curve(true)).collect::<Result<Vec<_>>>()?.concat())
            }
            _ => Err(no_place("an unknown curve")),
        }
    }

    fn add(&mut self, shape: &mut Shape, depth: usize) -> Result<()> {
        match self.kind()? {
            POINT => {
                let point = self.position()?;
                // An empty point is written as NaN.
                if !point[0].is_nan() {
                    shape.add_point(point);
                }
            }
            kind @ (POLYGON | CURVE_POLYGON) => {
                for ring in 0..self.count()? {
                    let corners = if kind == POLYGON { self.corners()? } else { self.curve(false)? };
                    shape.add_ring(corners, ring > 0);
                }
            }
            kind if COLLECTIONS.contains(&kind) && depth < DEEPEST => {
                (0..self.count()?).try_for_each(|_| self.add(shape, depth + 1))?
            }
            _ => return Err(no_place("a line or a curve")),
        }
        Ok(())
    }
}
