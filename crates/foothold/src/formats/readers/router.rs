//! A router's table as JSON, with a row for each origin: OSRM, openrouteservice, GraphHopper, Valhalla or Google.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::error::{Error, Result, counted, excerpt, printable, refuse};
use crate::formats::common::places::{Places, site};
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::table::{Columns, Field};
use crate::model::limits::{check_distance, check_latitude, check_longitude, check_size};
use crate::model::{Point, Role};
use crate::remedy::{ReadOption, Remedy};

/// What `--columns distance=…` chooses from, the default first.
pub(in crate::formats) const MEASURES: [&str; 2] = ["durations", "distances"];
/// For each measure, the routers' keys for its whole table, and for its number in the object of one pair.
const KEYS: [(&[&str], &[&str]); 2] =
    [(&["durations", "times"], &["time", "duration"]), (&["distances"], &["distance"])];
const LONGEST_QUOTE: usize = 300;
/// A value so little below 0, in seconds or metres, is of two places side by side.
const ROUNDING: f64 = 1.0;

/// What the router says went wrong, if it does.
fn complaint(json: &Value) -> Option<&str> {
    let status = Some(&json["status"]).filter(|status| *status != "OK" && json["rows"].is_array());
    let said = [&json["error"]["message"], &json["error"], &json["error_message"], &json["message"]];
    said.into_iter().chain(status).find_map(Value::as_str)
}

/// The rows of objects, one for each pair, where the router writes those.
fn rows_of_pairs(json: &Value) -> Option<Vec<&Value>> {
    let googles = || Some(json["rows"].as_array()?.iter().map(|row| &row["elements"]).collect());
    json["sources_to_targets"].as_array().map(|rows| rows.iter().collect()).or_else(googles)
}

/// The rows that hold a measure, if there are any.
fn rows(json: &Value, measure: usize) -> Option<Vec<&Value>> {
    let (tables, numbers) = KEYS[measure];
    let whole =
        tables.iter().find_map(|&key| json[key].as_array().or(json["sources_to_targets"][key].as_array()));
    let has_measure = |row: &&Value| {
        row.as_array()
            .is_some_and(|pairs| pairs.iter().any(|pair| numbers.iter().any(|&key| !pair[key].is_null())))
    };
    whole
        .map(|rows| rows.iter().collect())
        .or_else(|| rows_of_pairs(json).filter(|rows| rows.iter().any(has_measure)))
}

/// The table in a batch reply of GraphHopper, or the pairs of Google's Routes as tables. Other JSON stays as it is.
pub(in crate::formats) fn unwrapped(mut json: Value) -> Result<Value> {
    if is_likely(&json["solution"]) {
        return Ok(json["solution"].take());
    }
    let is_pair = |pair: &Value| !pair["originIndex"].is_null() || !pair["destinationIndex"].is_null();
    match json.as_array() {
        Some(pairs) if pairs.iter().any(is_pair) => tables_of_pairs(pairs),
        _ => Ok(json),
    }
}

/// Google sends the pairs in any order, and leaves out every number that is 0.
fn tables_of_pairs(pairs: &[Value]) -> Result<Value> {
    let index = |pair: &Value, key: &str| pair[key].as_u64().unwrap_or(0).min(pairs.len() as u64) as usize;
    let [origins, ends] = ["originIndex", "destinationIndex"]
        .map(|key| pairs.iter().map(|pair| index(pair, key) + 1).max().unwrap_or(0));
    let listed: HashSet<[usize; 2]> =
        pairs.iter().map(|pair| [index(pair, "originIndex"), index(pair, "destinationIndex")]).collect();
    if listed.len() != pairs.len() || origins.checked_mul(ends) != Some(pairs.len()) {
        refuse!(
            "the router's {} pairs are not one for each of {origins} origins and {ends} destinations: save one whole reply",
            pairs.len()
        );
    }
    let mut rows = vec![vec![Value::Null; ends]; origins];
    for (number, pair) in (1..).zip(pairs) {
        if pair["status"]["code"].as_u64().is_some_and(|code| code != 0) {
            let said = excerpt(pair["status"]["message"].as_str().unwrap_or_default());
            return Err(
                Error::new(format!("the router failed (\"{said}\"): ask it again")).at("pair", number)
            );
        }
        if pair["condition"] != "ROUTE_NOT_FOUND" {
            let seconds =
                pair["duration"].as_str().and_then(|text| text.strip_suffix('s')?.parse::<f64>().ok());
            let metres = pair["distanceMeters"].as_f64().or((seconds == Some(0.0)).then_some(0.0));
            let seconds = seconds.or(pair["duration"].as_f64());
            if seconds.is_none() && !pair["duration"].is_null() {
                refuse!(
                    "expected a duration such as \"60s\", found {}",
                    excerpt(&pair["duration"].to_string())
                );
            }
            rows[index(pair, "originIndex")][index(pair, "destinationIndex")] =
                json!({"duration": seconds, "distance": metres});
        }
    }
    Ok(json!({"sources_to_targets": rows}))
}

pub(in crate::formats) fn is_likely(json: &Value) -> bool {
    json["features"].is_null()
        && ((0..MEASURES.len()).any(|measure| rows(json, measure).is_some()) || complaint(json).is_some())
}

pub(in crate::formats) fn read(json: &Value, columns: &Columns, no_route: Option<f64>) -> Result<Places> {
    let held: Vec<(usize, Vec<&Value>)> =
        (0..MEASURES.len()).filter_map(|measure| Some((measure, rows(json, measure)?))).collect();
    if held.is_empty() {
        let quote = |said: &str| {
            format!(" (it says \"{}\")", printable(&said.chars().take(LONGEST_QUOTE).collect::<String>()))
        };
        refuse!(
            "the router's answer has no durations and no distances{}: ask it for a table",
            complaint(json).map(quote).unwrap_or_default()
        );
    }
    let wanted = columns.named().find(|(field, _)| *field == Field::Distance).map(|(_, name)| name);
    let is_wanted = |measure: usize| {
        wanted.is_none_or(|name| KEYS[measure].0.iter().any(|key| key.eq_ignore_ascii_case(name)))
    };
    let offers = |but: Option<usize>| {
        let others = held
            .iter()
            .filter(move |(measure, _)| Some(*measure) != but)
            .map(|(measure, _)| MEASURES[*measure]);
        others.map(|name| {
            Remedy::new(format!("Use its {name}"), ReadOption::Columns, format!("distance={name}"))
        })
    };
    let Some(&(measure, ref rows)) = held.iter().find(|(measure, _)| is_wanted(*measure)) else {
        return Err(Error::new(format!(
            "the router's answer has no \"{}\"",
            excerpt(wanted.unwrap_or_default())
        ))
        .offer(offers(None)));
    };
    let n = rows.len();
    let m = rows.first().and_then(|row| row.as_array()).map_or(0, Vec::len);
    check_size(n, m)?;
    let mut distances = Vec::new();
    for (number, row) in (1..).zip(rows) {
        let cells = row.as_array().filter(|cells| cells.len() == m);
        let cells = cells.ok_or_else(|| {
            Error::new(format!("expected a list of {m} {}, as in the first row", MEASURES[measure]))
        });
        let values = cells.and_then(|cells| {
            cells.iter().map(|cell| value(cell, measure, no_route)).collect::<Result<Vec<_>>>()
        });
        distances.extend(values.map_err(|error| error.at("row", number).offer(offers(Some(measure))))?);
    }
    let rounded = distances.iter().filter(|&&distance| distance < 0.0).count();
    for distance in &mut distances {
        *distance = distance.max(0.0);
    }
    let mut notes = vec![
        Note::new(format!("its {} are used, and it has no weights", MEASURES[measure]))
            .offer(offers(Some(measure))),
    ];
    if rounded > 0 {
        notes.push(Note::warning(format!(
            "{} just below 0, as a router may give for places side by side, read as 0",
            counted(rounded, "value")
        )));
    }
    if json["fallback_speed_cells"].as_array().is_some_and(|cells| !cells.is_empty()) {
        notes.push(Note::warning(
            "for some pairs the router found no route, and guessed from the straight line",
        ));
    }
    let sources = waypoints(json, &["sources", "origin_addresses"], n)?;
    let destinations = waypoints(json, &["destinations", "targets", "destination_addresses"], m)?;
    let unnamed = |points: &[Point]| {
        points.iter().map(|point| Point { name: String::new(), ..point.clone() }).collect()
    };
    let mut places = Places::of_matrix(unnamed(&sources), unnamed(&destinations), distances, notes);
    for (point, waypoint) in places.points.iter_mut().zip(sources.into_iter().chain(destinations)) {
        point.name = waypoint.name;
    }
    Ok(Places { is_anonymous: true, system: System::degrees(), used: vec![Field::Distance], ..places })
}

fn value(cell: &Value, measure: usize, no_route: Option<f64>) -> Result<f64> {
    if cell["status"] == "NOT_FOUND" {
        refuse!(
            "the router says NOT_FOUND, so it could not find one of the two addresses: correct it, and ask again"
        );
    }
    let of_pair = || {
        KEYS[measure].1.iter().map(|&key| &cell[key]).find(|value| !value.is_null()).unwrap_or(&Value::Null)
    };
    let value = if cell.is_object() { of_pair() } else { cell };
    match value.as_f64().or(value["value"].as_f64()) {
        Some(number) if number < 0.0 && Some(number) == no_route => Ok(f64::INFINITY),
        Some(number) if number < 0.0 && number > -ROUNDING => Ok(number),
        Some(number) if number < 0.0 => Err(below_zero(number)),
        Some(number) => check_distance(number),
        None if value.is_null() => Ok(f64::INFINITY),
        None => refuse!("expected a number or null, found {}", excerpt(&cell.to_string())),
    }
}

/// OSRM's table service has such a fault, even for places far apart, so the true value can't be guessed.
fn below_zero(number: f64) -> Error {
    let cause = format!(
        "a distance can't be negative, found {number}: if the router is at fault, ask it for this one route"
    );
    Error::new(cause).offer(Remedy::no_route(number))
}

/// Their names are addresses, or those of the nearest roads.
fn waypoints(json: &Value, keys: &[&str], count: usize) -> Result<Vec<Point>> {
    let Some((key, listed)) = keys.iter().find_map(|&key| Some((key, json[key].as_array()?))) else {
        return Ok(vec![site(""); count]);
    };
    // Older Valhalla wraps the list in another.
    let listed = if let [Value::Array(inner)] = &listed[..] { inner } else { listed };
    if listed.len() != count {
        refuse!("the table has {count} {key}, but {} are listed", listed.len());
    }
    let point = |waypoint: &Value| {
        let pair = |lon: &Value, lat: &Value| lon.as_f64().zip(lat.as_f64());
        let location = pair(&waypoint["location"][0], &waypoint["location"][1])
            .or(pair(&waypoint["lon"], &waypoint["lat"]));
        let position = location
            .map(|(lon, lat)| Ok::<_, Error>([check_longitude(lon)?, check_latitude(lat)?]))
            .transpose()?;
        let name = waypoint.as_str().or(waypoint["name"].as_str()).unwrap_or_default().to_owned();
        Ok(Point { name, position, role: Role::Site, ..Point::default() })
    };
    listed.iter().map(point).collect()
}
