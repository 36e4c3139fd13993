//! GeoJSON features.

use serde_json::{Value, json};

use super::layer::{Layer, Property, no_place};
use super::shape::Shape;
use crate::error::{Error, Result, excerpt};
use crate::formats::common::system::System;
use crate::formats::common::unreadable;
use crate::formats::note::Note;
use crate::formats::table::Field;
use crate::formats::text::Grid;

pub(in crate::formats) fn read(json: &Value, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
    let features = match json["features"].as_array() {
        Some(features) => features.as_slice(),
        None if json["type"] == "Feature" => std::slice::from_ref(json),
        None if json["coordinates"].is_array() || json["geometries"].is_array() => {
            return read(&as_features(json), notes);
        }
        _ => return unreadable::json(json),
    };
    let has_id_property =
        features.iter().any(|feature| properties(feature).any(|(key, _)| Field::Id.is_called(key)));
    let mut layer = Layer::new(system(&json["crs"]));
    for feature in features {
        let mut shape = layer.new_shape();
        add_geometry(&mut shape, &feature["geometry"]).map_err(|error| layer.blame(error))?;
        let own_id = Some(("id", &feature["id"])).filter(|(_, id)| !has_id_property && !id.is_null());
        layer.add(&shape, properties(feature).chain(own_id).map(property).collect())?;
    }
    layer.finish(notes)
}

/// A bare geometry has no properties to share, so each of its points is a place.
fn as_features(geometry: &Value) -> Value {
    let parts: Vec<Value> = match geometry["type"].as_str() {
        Some("MultiPoint") => items(&geometry["coordinates"])
            .iter()
            .map(|point| json!({"type": "Point", "coordinates": point}))
            .collect(),
        Some("GeometryCollection") => items(&geometry["geometries"]).to_vec(),
        _ => vec![geometry.clone()],
    };
    let features: Vec<Value> = parts.into_iter().map(|part| json!({"geometry": part})).collect();
    json!({"features": features, "crs": geometry["crs"]})
}

/// Text with a feature on each line (RFC 8142, or without its record marks) as one collection, on the same lines.
pub(in crate::formats) fn collect_lines(text: &str) -> Option<String> {
    let mut lines = text.lines().map(|line| line.trim_matches(|c: char| c == '\x1e' || c.is_whitespace()));
    let mut filled = lines.clone().filter(|line| !line.is_empty());
    let first = filled
        .next()
        .filter(|line| line.starts_with('{') && line.ends_with('}') && line.contains("\"Feature\""))?;
    if first.contains("\"features\"") || (filled.next().is_none() && !text.contains('\x1e')) {
        return None;
    }
    let mut collection = "{\"features\":[".to_owned();
    let mut separator = "";
    for line in &mut lines {
        if !line.is_empty() {
            collection.extend([std::mem::replace(&mut separator, ","), line]);
        }
        collection.push('\n');
    }
    Some(collection + "]}")
}

/// Files from before RFC 7946 may name a system. All others are in degrees.
fn system(crs: &Value) -> System {
    let properties = &crs["properties"];
    match properties["name"].as_str().or(properties["href"].as_str()).or(crs.as_str()) {
        Some(name) => System::named(name),
        None if properties["code"].is_null() => System::degrees(),
        None => System::named(&format!("EPSG:{}", property(("", &properties["code"])).1)),
    }
}

fn properties(feature: &Value) -> impl Iterator<Item = (&str, &Value)> {
    feature["properties"].as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value))
}

pub(super) fn property((key, value): (&str, &Value)) -> Property {
    let text = match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    (key.to_owned(), text, value.is_number())
}

pub(super) fn position(value: &Value) -> Result<[f64; 2]> {
    let pair = value[0].as_f64().zip(value[1].as_f64());
    pair.map(Into::into)
        .ok_or_else(|| Error::new(format!("expected two coordinates, found {}", excerpt(&value.to_string()))))
}

pub(super) fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn add_geometry(shape: &mut Shape, geometry: &Value) -> Result<()> {
    let coordinates = &geometry["coordinates"];
    let parts = |kind: &str| {
        if kind.starts_with("Multi") { items(coordinates) } else { std::slice::from_ref(coordinates) }
    };
    match geometry["type"].as_str() {
        Some(kind @ ("Point" | "MultiPoint")) => {
            for point in parts(kind) {
                shape.add_point(position(point)?);
            }
        }
        Some(kind @ ("Polygon" | "MultiPolygon")) => {
            for (index, ring) in parts(kind).iter().flat_map(|polygon| items(polygon).iter().enumerate()) {
                shape.add_ring(items(ring).iter().map(position).collect::<Result<Vec<_>>>()?, index > 0);
            }
        }
        Some("GeometryCollection") => {
            items(&geometry["geometries"]).iter().try_for_each(|part| add_geometry(shape, part))?
        }
        Some(kind) => return Err(no_place(kind)),
        None => {}
    }
    Ok(())
}
