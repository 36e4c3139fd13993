//! One layer of an OGC GeoPackage.

use super::layer::Layer;
use super::sqlite::{self, Database, SqlValue, damaged};
use super::well_known;
use crate::error::{Result, refuse};
use crate::formats::common::sheets;
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::text::Grid;

pub(in crate::formats) fn is_likely(bytes: &[u8]) -> bool {
    sqlite::is_likely(bytes)
}

pub(in crate::formats) fn read(
    bytes: &[u8],
    wanted: Option<&str>,
    notes: &mut Vec<Note>,
) -> Result<(Grid, System)> {
    let database = Database::open(bytes)?;
    let layers = database.select("gpkg_geometry_columns", ["table_name", "column_name", "srs_id"])?;
    if layers.is_empty() {
        refuse!("the GeoPackage has no layer of points or polygons: export its table as CSV");
    }
    let names: Vec<&str> = layers.iter().map(|[name, ..]| name.as_str()).collect();
    let [name, geometry, system_id] = &layers[sheets::choose_layer(wanted, &names, notes)?];
    let table = database.table(name)?;
    let mut layer = Layer::new(system(&database, system_id)?);
    database.scan(&table, &mut |row| {
        let mut shape = layer.new_shape();
        let mut properties = Vec::new();
        for (column, value) in table.columns.iter().zip(row) {
            match value {
                SqlValue::Blob(blob) if column.eq_ignore_ascii_case(geometry) => {
                    let binary = after_header(&blob).ok_or_else(damaged);
                    binary
                        .and_then(|binary| well_known::add_binary(&mut shape, binary))
                        .map_err(|error| layer.blame(error))?;
                }
                _ if column.eq_ignore_ascii_case(geometry) => {}
                value => properties.push((
                    column.clone(),
                    value.text().to_owned(),
                    matches!(value, SqlValue::Number(_)),
                )),
            }
        }
        layer.add(&shape, properties)
    })?;
    layer.finish(notes)
}

fn system(database: &Database, id: &str) -> Result<System> {
    let systems = database.select(
        "gpkg_spatial_ref_sys",
        ["srs_id", "organization", "organization_coordsys_id", "definition"],
    )?;
    Ok(match systems.iter().find(|[other, ..]| other == id).ok_or_else(damaged)? {
        [_, organization, code, _] if organization.eq_ignore_ascii_case("EPSG") => {
            System::named(&format!("EPSG:{code}"))
        }
        [.., definition] if definition.contains('[') && !definition.contains("Undefined") => {
            System::named(definition)
        }
        _ => System::default(),
    })
}

/// A geometry starts with "GP", a version, flags, a system, and a box of a size that the flags give.
fn after_header(blob: &[u8]) -> Option<&[u8]> {
    let [b'G', b'P', _, flags, ..] = *blob else { return None };
    blob.get(8 + [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?..)
}
