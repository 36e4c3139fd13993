//! GeoJSON Point features as a grid, with the properties as its columns.

use std::collections::BTreeSet;

use serde_json::Value;

use super::columns::Field;
use super::grid::Grid;
use crate::error::{Error, Result, excerpt, refuse};
use crate::model::limits::check_bytes;

pub(super) fn read(json: &Value, notes: &mut Vec<String>) -> Result<Grid> {
    let features = match json["features"].as_array() {
        Some(features) => features.as_slice(),
        None if json["type"] == "Feature" => std::slice::from_ref(json),
        None => refuse!("the JSON is neither a GeoJSON FeatureCollection nor a saved Foothold experiment"),
    };
    // Files from before RFC 7946 may name a projected system, whose coordinates are not degrees.
    let system = json["crs"]["properties"]["name"].as_str().unwrap_or("CRS84");
    let in_degrees = ["CRS84", ":4326", ":4258", ":4269", ":4283"].iter().any(|code| system.ends_with(code));
    if !in_degrees {
        notes.push(format!("coordinates in \"{}\" are taken as planar", excerpt(system)));
    }
    let is_coordinate =
        |key: &str| [Field::X, Field::Y, Field::Lon, Field::Lat].iter().any(|field| field.is_called(key));
    let all_keys = features
        .iter()
        .filter_map(|feature| feature["properties"].as_object())
        .flat_map(|properties| properties.keys());
    let mut keys: BTreeSet<&str> = all_keys.map(String::as_str).collect();
    keys.retain(|key| !is_coordinate(key));
    check_bytes(keys.len().saturating_mul(features.len()))?;
    let own_ids = !keys.iter().any(|key| Field::Id.is_called(key))
        && features.iter().any(|feature| !feature["id"].is_null());

    let mut grid = Grid::new("feature");
    let axes = if in_degrees { ["lon", "lat"] } else { ["x", "y"] };
    grid.push(
        0,
        axes.into_iter().chain(keys.iter().copied()).chain(own_ids.then_some("id")).map(|key| (key, false)),
    );
    for (number, feature) in (1..).zip(features) {
        let geometry = &feature["geometry"];
        let position = &geometry["coordinates"];
        if geometry["type"] != "Point" || !position[0].is_number() || !position[1].is_number() {
            let found = excerpt(&geometry.to_string().replace("\"coordinates\":", ""));
            let kind = geometry["type"].as_str().filter(|kind| *kind != "Point").map_or(found, excerpt);
            return Err(Error::new(format!("expected a Point with two coordinates, found {kind}"))
                .at("feature", number));
        }
        let properties =
            keys.iter().map(|&key| &feature["properties"][key]).chain(own_ids.then_some(&feature["id"]));
        grid.push(number, [&position[0], &position[1]].into_iter().chain(properties).map(cell));
    }
    Ok(grid)
}

fn cell(value: &Value) -> (String, bool) {
    match value {
        Value::Null => (String::new(), false),
        Value::String(text) => (text.clone(), false),
        other => (other.to_string(), other.is_number()),
    }
}
