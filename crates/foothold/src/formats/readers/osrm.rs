//! The answer of OSRM's table service, or of openrouteservice's matrix: a row for each source.

use serde_json::Value;

use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::places::{Places, site};
use crate::formats::common::system::System;
use crate::model::limits::{check_distance, check_latitude, check_longitude, check_size};
use crate::model::{Point, Role};
use crate::remedy::Note;

pub(in crate::formats) fn is_likely(json: &Value) -> bool {
    json["durations"].is_array()
        || json["distances"].is_array()
        || (json["code"].is_string() && json["message"].is_string())
}

pub(in crate::formats) fn read(json: &Value) -> Result<Places> {
    let Some((measure, rows)) =
        ["durations", "distances"].into_iter().find_map(|key| Some((key, json[key].as_array()?)))
    else {
        let said = json["message"]
            .as_str()
            .map_or(String::new(), |message| format!(" (it says \"{}\")", excerpt(message)));
        refuse!("the router's answer has no durations and no distances{said}: ask it for a table");
    };
    let (n, m) = (rows.len(), rows.first().and_then(Value::as_array).map_or(0, Vec::len));
    check_size(n, m)?;
    let mut distances = Vec::new();
    for (number, row) in (1..).zip(rows) {
        let cell = |cell: &Value| match cell {
            Value::Null => Ok(f64::INFINITY),
            _ => check_distance(cell.as_f64().ok_or_else(|| {
                Error::new(format!("expected a number or null, found {}", excerpt(&cell.to_string())))
            })?),
        };
        let cells = row
            .as_array()
            .filter(|cells| cells.len() == m)
            .ok_or_else(|| Error::new(format!("expected a list of {m} {measure}, as in the first row")));
        distances.extend(
            cells
                .and_then(|cells| cells.iter().map(cell).collect::<Result<Vec<_>>>())
                .map_err(|error| error.at("row", number))?,
        );
    }
    let (sources, destinations) = (waypoints(json, "sources", n)?, waypoints(json, "destinations", m)?);
    let unnamed = |points: &[Point]| {
        points.iter().map(|point| Point { name: String::new(), ..point.clone() }).collect()
    };
    let mut places = Places::of_matrix(
        unnamed(&sources),
        unnamed(&destinations),
        distances,
        vec![Note::new(format!("its {measure} are used, and it has no weights"))],
    );
    for (point, waypoint) in places.points.iter_mut().zip(sources.into_iter().chain(destinations)) {
        point.name = waypoint.name;
    }
    if json["fallback_speed_cells"].as_array().is_some_and(|cells| !cells.is_empty()) {
        places.notes.push(Note::warning(
            "for some pairs the router found no route, and guessed from the straight line",
        ));
    }
    Ok(Places { is_anonymous: true, system: System::degrees(), ..places })
}

/// Their names are those of the nearest roads.
fn waypoints(json: &Value, key: &str, count: usize) -> Result<Vec<Point>> {
    let Some(listed) = json[key].as_array() else { return Ok(vec![site(""); count]) };
    if listed.len() != count {
        refuse!("the table has {count} {key}, but {} are listed", listed.len());
    }
    let point = |waypoint: &Value| {
        let location = waypoint["location"][0].as_f64().zip(waypoint["location"][1].as_f64());
        let position = location
            .map(|(lon, lat)| Ok::<_, Error>([check_longitude(lon)?, check_latitude(lat)?]))
            .transpose()?;
        Ok(Point {
            name: waypoint["name"].as_str().unwrap_or_default().to_owned(),
            position,
            role: Role::Site,
            ..Point::default()
        })
    };
    listed.iter().map(point).collect()
}
