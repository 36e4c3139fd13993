//! JSON that is a table without being GeoJSON: an array of records, an Overpass reply, or Esri's feature set.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::geojson::{items, position, property};
use super::layer::{Layer, Property, no_place};
use super::shape::Shape;
use crate::error::{Result, excerpt, refuse};
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::text::Grid;

/// Nothing if the JSON is none of these.
pub(in crate::formats) fn read(json: &Value, notes: &mut Vec<Note>) -> Option<Result<(Grid, System)>> {
    if json["features"][0]["attributes"].is_object() {
        Some(esri(json, notes))
    } else if json["elements"].is_array() {
        Some(overpass(json, notes))
    } else if json["type"].is_string() || json["geometries"].is_array() || json["features"].is_array() {
        None
    } else {
        records_in(json).map(|records| table_of(records, notes))
    }
}

/// The array itself, or the only array of objects in a wrapper such as `{"results": […]}`.
fn records_in(json: &Value) -> Option<&[Value]> {
    let are_records = |list: &&[Value]| !list.is_empty() && list.iter().all(Value::is_object);
    let Some(wrapper) = json.as_object() else { return Some(items(json)).filter(are_records) };
    let lists: Vec<&[Value]> = wrapper.values().map(items).filter(are_records).collect();
    if let [only] = lists[..] { Some(only) } else { None }
}

fn table_of(records: &[Value], notes: &mut Vec<Note>) -> Result<(Grid, System)> {
    let mut layer = Layer::of_records();
    for record in records {
        layer.add(&layer.new_shape(), leaves(record))?;
    }
    layer.finish(notes)
}

/// The values of a record and of the objects in it. Each has its own key, or its path if one nearer the top has that key.
fn leaves(record: &Value) -> Vec<Property> {
    let mut properties = Vec::new();
    let mut taken = HashSet::new();
    let mut objects = std::collections::VecDeque::from([(String::new(), record)]);
    while let Some((path, object)) = objects.pop_front() {
        for (key, value) in object.as_object().into_iter().flatten() {
            let full_key = format!("{}{key}", excerpt(&path));
            if value.is_object() {
                objects.push_back((full_key + ".", value));
            } else {
                properties.push(property((if taken.insert(key) { key } else { &full_key }, value)));
            }
        }
    }
    properties
}

fn properties_of(object: &Value) -> Vec<Property> {
    object.as_object().into_iter().flatten().map(|(key, value)| property((key, value))).collect()
}

fn overpass(json: &Value, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
    if let Some(remark) = json["remark"].as_str().filter(|remark| remark.contains("error")) {
        refuse!("Overpass did not finish (\"{}\"): run the query again, on a smaller area", excerpt(remark));
    }
    let elements = items(&json["elements"]);
    let place = |object: &Value| Some([object["lon"].as_f64()?, object["lat"].as_f64()?]);
    let nodes: HashMap<i64, [f64; 2]> =
        elements.iter().filter_map(|node| Some((node["id"].as_i64()?, place(node)?))).collect();
    let middle = |bounds: &Value| {
        let mean = |axis: &str| {
            Some(f64::midpoint(
                bounds[format!("min{axis}")].as_f64()?,
                bounds[format!("max{axis}")].as_f64()?,
            ))
        };
        Some([mean("lon")?, mean("lat")?])
    };
    let mut layer = Layer::new(System::degrees());
    // Elements with no tags are only the corners of others.
    let has_tags = elements.iter().any(|element| element["tags"].is_object());
    for element in elements.iter().filter(|element| !has_tags || element["tags"].is_object()) {
        let mut shape = layer.new_shape();
        let mut outline: Vec<[f64; 2]> = items(&element["geometry"]).iter().filter_map(place).collect();
        if outline.is_empty() {
            outline.extend(items(&element["nodes"]).iter().filter_map(|id| nodes.get(&id.as_i64()?)));
        }
        match place(element).or(place(&element["center"])) {
            Some(point) => _ = shape.add_point(point),
            None if !outline.is_empty() => shape.add_ring(outline, false),
            None => _ = middle(&element["bounds"]).map(|point| shape.add_point(point)),
        }
        let mut properties = properties_of(&element["tags"]);
        properties.retain(|(key, ..)| key != "id");
        properties.push((
            "id".into(),
            format!("{}/{}", element["type"].as_str().unwrap_or_default(), element["id"]),
            false,
        ));
        layer.add(&shape, properties)?;
    }
    layer.finish(notes)
}

fn esri(json: &Value, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
    let features = items(&json["features"]);
    if json["exceededTransferLimit"] == true {
        notes.push(Note::warning(format!(
            "the server sent only its first {} features: ask it for the rest",
            features.len()
        )));
    }
    let reference = [&json["spatialReference"], &features[0]["geometry"]["spatialReference"]]
        .into_iter()
        .find(|named| named.is_object());
    let code =
        reference.and_then(|reference| reference["latestWkid"].as_u64().or(reference["wkid"].as_u64()));
    let name =
        code.map(|code| format!("EPSG:{code}")).or_else(|| Some(reference?["wkt"].as_str()?.to_owned()));
    let has_geometries = features.iter().any(|feature| feature["geometry"].is_object());
    let mut layer = if has_geometries {
        Layer::new(name.as_deref().map_or_else(System::default, System::named))
    } else {
        Layer::of_records()
    };
    for feature in features {
        let mut shape = layer.new_shape();
        add_esri_geometry(&mut shape, &feature["geometry"]).map_err(|error| layer.blame(error))?;
        layer.add(&shape, properties_of(&feature["attributes"]))?;
    }
    layer.finish(notes)
}

fn add_esri_geometry(shape: &mut Shape, geometry: &Value) -> Result<()> {
    if geometry["paths"].is_array() || geometry["curvePaths"].is_array() || geometry["curveRings"].is_array()
    {
        return Err(no_place("a line or a curve"));
    }
    if let Some(point) = geometry["x"].as_f64().zip(geometry["y"].as_f64()) {
        shape.add_point(point.into());
    }
    for point in items(&geometry["points"]) {
        shape.add_point(position(point)?);
    }
    // The first ring is an outer one, and holes run the other way round.
    let mut outer_direction = None;
    for ring in items(&geometry["rings"]) {
        let corners: Vec<[f64; 2]> = items(ring).iter().map(position).collect::<Result<_>>()?;
        let is_clockwise =
            corners.windows(2).map(|side| (side[1][0] - side[0][0]) * (side[1][1] + side[0][1])).sum::<f64>()
                > 0.0;
        shape.add_ring(corners, *outer_direction.get_or_insert(is_clockwise) != is_clockwise);
    }
    Ok(())
}
