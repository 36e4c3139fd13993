//! A shapefile: shapes in the `.shp`, their attributes in the `.dbf`, and their system in the `.prj`.

use std::io::Cursor;

use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape as Record, ShapeReader};

use super::dbf::{Attributes, is_deleted};
use super::layer::{Layer, no_place};
use super::shape::Shape;
use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::text::Grid;

pub(in crate::formats) fn is_likely(bytes: &[u8]) -> bool {
    bytes.starts_with(&9994u32.to_be_bytes())
}

fn broken(error: shapefile::Error) -> Error {
    Error::new(format!("the .shp can't be read ({}): export it again", excerpt(&error.to_string())))
}

/// `sister` gives the file with an extension, if it is there.
pub(in crate::formats) fn read(
    shp: &[u8],
    mut sister: impl FnMut(&str) -> Option<Vec<u8>>,
    encoding: Option<&str>,
    notes: &mut Vec<Note>,
) -> Result<(Grid, System)> {
    let [prj, cpg] = ["prj", "cpg"].map(|extension| {
        sister(extension)
            .map(|bytes| String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').trim().to_owned())
    });
    notes.extend(prj.is_none().then(|| Note::new("it has no .prj, so its coordinates are taken as planar")));
    let mut layer = Layer::new(prj.as_deref().map_or_else(System::default, System::named));
    let dbf = sister("dbf");
    notes.extend(
        dbf.is_none()
            .then(|| Note::warning("it has no .dbf, and so no weights or names: open the two together")),
    );
    let table =
        dbf.as_deref().map(|bytes| Attributes::new(bytes, encoding, cpg.as_deref(), notes)).transpose()?;

    let source = Cursor::new(shp);
    let reader = match sister("shx") {
        Some(shx) => ShapeReader::with_shx(source, Cursor::new(shx)),
        None => ShapeReader::new(source),
    };
    let mut reader = reader.map_err(broken)?;
    let mut count = 0;
    for record in reader.iter_shapes() {
        let record = record.map_err(broken)?;
        let properties = table.as_ref().map_or(Some(Vec::new()), |table| table.row(count));
        count += 1;
        if let Some(properties) = properties {
            let mut shape = layer.new_shape();
            add_record(&mut shape, &record).map_err(|error| layer.blame(error))?;
            layer.add(&shape, properties)?;
        }
    }
    if let Some(rows) = table.as_ref().map(|table| table.rows.len()).filter(|&rows| rows != count) {
        refuse!("the .shp has {count} shapes, but the .dbf has {rows} rows: they are not of one export");
    }
    let deleted = table.map_or(0, |table| table.rows.iter().filter(|row| is_deleted(row)).count());
    notes.extend(
        (deleted > 0)
            .then(|| Note::new(format!("features left out, as the .dbf marks them deleted: {deleted}"))),
    );
    layer.finish(notes)
}

fn add_record(shape: &mut Shape, record: &Record) -> Result<()> {
    fn points(shape: &mut Shape, points: &[impl HasXY]) {
        for point in points {
            _ = shape.add_point([point.x(), point.y()]);
        }
    }
    fn rings(shape: &mut Shape, rings: &[PolygonRing<impl HasXY>]) {
        // A ring's direction tells a hole. A writer may have every ring the wrong way round, but the widest is no hole.
        let width = |ring: &&PolygonRing<_>| {
            let along = || ring.points().iter().map(HasXY::x);
            along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)
        };
        let Some(widest) = rings.iter().max_by(|a, b| width(a).total_cmp(&width(b))) else { return };
        let is_inner = |ring: &PolygonRing<_>| matches!(ring, PolygonRing::Inner(_));
        for ring in rings {
            shape.add_ring(
                ring.points().iter().map(|point| [point.x(), point.y()]),
                is_inner(ring) != is_inner(widest),
            );
        }
    }
    match record {
        Record::NullShape => {}
        Record::Point(point) => points(shape, &[*point]),
        Record::PointM(point) => points(shape, &[*point]),
        Record::PointZ(point) => points(shape, &[*point]),
        Record::Multipoint(all) => points(shape, all.points()),
        Record::MultipointM(all) => points(shape, all.points()),
        Record::MultipointZ(all) => points(shape, all.points()),
        Record::Polygon(polygon) => rings(shape, polygon.rings()),
        Record::PolygonM(polygon) => rings(shape, polygon.rings()),
        Record::PolygonZ(polygon) => rings(shape, polygon.rings()),
        other => return Err(no_place(&other.shapetype().to_string())),
    }
    Ok(())
}
