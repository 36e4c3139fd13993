//! One layer of an OGC GeoPackage.

use super::layer::Layer;
use super::sqlite::{self, Database, SqlValue, damaged};
use super::{well_known, write_ahead};
use crate::error::{Result, refuse};
use crate::formats::common::sheets;
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::text::Grid;

pub(in crate::formats) fn is_likely(bytes: &[u8]) -> bool {
    sqlite::is_likely(bytes)
}

/// `log` is its `-wal` file. Unless a layer is `wanted`, it is the first with geometries, or the first without if it `prefers_a_table`.
pub(in crate::formats) fn read(
    bytes: &[u8],
    log: Option<&[u8]>,
    wanted: Option<&str>,
    prefers_a_table: bool,
    notes: &mut Vec<Note>,
) -> Result<(Grid, System)> {
    let edited = log.map(|log| write_ahead::apply(bytes, log)).transpose()?;
    match &edited {
        Some(edited) if edited != bytes => notes.push(Note::new("the edits in its -wal file are included")),
        None if write_ahead::may_have_log(bytes) => {
            notes.push(Note::warning(
                "a GIS may have it open, with edits in a -wal file: if there is one, open the two together",
            ));
        }
        _ => {}
    }
    let database = Database::open(edited.as_deref().unwrap_or(bytes))?;
    let layers = database.select("gpkg_geometry_columns", ["table_name", "column_name", "srs_id"]);
    let contents = database.select("gpkg_contents", ["table_name", "data_type"]).unwrap_or_default();
    let tables = contents.iter().filter(|[name, kind]| kind == "attributes" && name != "layer_styles");
    let tables: Vec<&str> = tables.map(|[name, _]| name.as_str()).collect();
    let layers = if tables.is_empty() { layers? } else { layers.unwrap_or_default() };
    let mut names: Vec<&str> = layers.iter().map(|[name, ..]| name.as_str()).collect();
    if wanted.is_some() {
        names.extend(tables);
    } else if names.is_empty() || (prefers_a_table && !tables.is_empty()) {
        names = tables;
    }
    if names.is_empty() {
        refuse!("the GeoPackage has no layer of points or polygons, and no table: export its data as CSV");
    }
    let name = names[sheets::choose_layer(wanted, &names, notes)?];
    match layers.iter().find(|[other, ..]| other == name) {
        Some([_, geometry, system_id]) => {
            read_table(&database, name, geometry, Layer::new(system(&database, system_id)?), notes)
        }
        None => read_table(&database, name, "", Layer::of_records(), notes),
    }
}

fn read_table(
    database: &Database,
    name: &str,
    geometry: &str,
    mut layer: Layer,
    notes: &mut Vec<Note>,
) -> Result<(Grid, System)> {
    let table = database.table(name)?;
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
    let columns = ["srs_id", "organization", "organization_coordsys_id", "definition", "definition_12_063"];
    let systems = database.select("gpkg_spatial_ref_sys", columns)?;
    let [_, organization, code, first_form, second_form] =
        systems.iter().find(|[other, ..]| other == id).ok_or_else(damaged)?;
    let by_code = organization.eq_ignore_ascii_case("EPSG").then(|| System::named(&format!("EPSG:{code}")));
    let text =
        [first_form, second_form].into_iter().find(|text| text.contains('[') && !text.contains("Undefined"));
    let by_text = text.map(|text| System::named(text));
    Ok(match by_code {
        Some(system) if !system.is_open_to_correction() || by_text.is_none() => system,
        // The standard keeps 0 for degrees on an unknown datum.
        _ if id == "0" => System::degrees(),
        _ => by_text.unwrap_or_default(),
    })
}

/// A geometry starts with "GP", a version, flags, a system, and a box of a size that the flags give.
fn after_header(blob: &[u8]) -> Option<&[u8]> {
    let [b'G', b'P', _, flags, ..] = *blob else { return None };
    blob.get(8 + [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?..)
}
