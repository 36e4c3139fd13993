//! The rules of the road: who may use a way, in which direction, and how fast.

use crate::formats::text::{count, minutes};
use crate::model::Travel;

pub(super) const WALKING_KMH: f64 = 5.0;
/// Traffic flows at this part of the speed limit.
const OF_THE_LIMIT: f64 = 0.8;
/// For a ferry whose duration is not given.
const FERRY_KMH: f64 = 10.0;
const KM_PER_MILE: f64 = 1.609_344;
const KM_PER_SEA_MILE: f64 = 1.852;
/// The classes that cars use, the most important first, each with its speed where no limit is given. Slip roads have half.
const CLASSES: [(&str, f64); 10] = [
    ("motorway", 90.0),
    ("trunk", 85.0),
    ("primary", 65.0),
    ("secondary", 55.0),
    ("tertiary", 40.0),
    ("unclassified", 25.0),
    ("residential", 25.0),
    ("road", 25.0),
    ("living_street", 10.0),
    ("service", 15.0),
];
const FOOTWAYS: [&str; 7] = ["footway", "path", "pedestrian", "steps", "track", "platform", "corridor"];
/// The limits that are named for a kind of road, as in `DE:urban`.
const NAMED_LIMITS: [(&str, f64); 9] = [
    ("walk", 7.0),
    ("living_street", 7.0),
    ("urban", 50.0),
    ("rural", 90.0),
    ("nsl_single", 97.0),
    ("trunk", 110.0),
    ("nsl_dual", 113.0),
    ("motorway", 130.0),
    ("none", 130.0),
];
const CLOSED: [&str; 9] =
    ["no", "private", "agricultural", "forestry", "emergency", "military", "psv", "bus", "permit"];
/// The barriers that let a car through, unless their tags say otherwise. All but walls let a walker through.
const GATES: [&str; 12] = [
    "no",
    "gate",
    "lift_gate",
    "swing_gate",
    "sliding_gate",
    "toll_booth",
    "border_control",
    "cattle_grid",
    "entrance",
    "height_restrictor",
    "kerb",
    "sally_port",
];
const WALLS: [&str; 3] = ["wall", "fence", "hedge"];

/// A way's or a node's keys and values.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub &'a [(&'a str, &'a str)]);

/// How a way can be used.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    /// In km/h, along the way and against it. Nothing for a direction that is closed.
    pub speeds: [Option<f64>; 2],
    /// A ferry's time for its whole way, which then counts in place of its speed.
    pub minutes: Option<f64>,
    /// The lower, the more important.
    pub rank: u8,
    /// Whether a place may join the network here.
    pub has_frontage: bool,
}

impl<'a> Tags<'a> {
    fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(other, _)| *other == key).map(|&(_, value)| value)
    }

    fn is_one_of(self, key: &str, values: &[&str]) -> bool {
        self.get(key).is_some_and(|value| values.contains(&value))
    }

    /// What the most specific of the access tags says, if there is any.
    fn admits(self, travel: Travel) -> Option<bool> {
        let keys: &[&str] = match travel {
            Travel::Drive => &["motorcar", "motor_vehicle", "vehicle", "access"],
            Travel::Walk => &["foot", "access"],
        };
        let access = keys.iter().find_map(|key| self.get(key))?;
        Some(!access.split(';').all(|value| CLOSED.contains(&value.trim())))
    }

    /// Nothing if the way is no road for this traveller.
    pub fn passage(self, travel: Travel) -> Option<Passage> {
        let is_ferry = self.get("route") == Some("ferry");
        let highway = self.get("highway").or(is_ferry.then_some("ferry"))?;
        if self.admits(travel) == Some(false) {
            return None;
        }
        let class = CLASSES.iter().position(|(name, _)| *name == highway.trim_end_matches("_link"));
        let is_fast_road = highway.starts_with("motorway") || highway.starts_with("trunk");
        let speeds = match travel {
            Travel::Drive if is_ferry => {
                self.admits(travel)?;
                self.directions().map(|is_open| is_open.then_some(FERRY_KMH))
            }
            Travel::Drive if self.get("area") == Some("yes") => return None,
            Travel::Drive => {
                self.driving_speeds(CLASSES[class?].1 / if highway.ends_with("_link") { 2.0 } else { 1.0 })
            }
            Travel::Walk if is_ferry => [Some(FERRY_KMH); 2],
            Travel::Walk => {
                let is_invited = self.is_one_of("foot", &["yes", "designated", "permissive"])
                    || self.is_one_of("sidewalk", &["yes", "both", "left", "right"]);
                let is_walkable =
                    is_invited || FOOTWAYS.contains(&highway) || (class.is_some() && !is_fast_road);
                [is_walkable.then_some(WALKING_KMH); 2]
            }
        };
        let is_tunnel = self.get("tunnel").is_some_and(|kind| kind != "no" && kind != "building_passage");
        speeds.iter().any(Option::is_some).then(|| Passage {
            speeds,
            minutes: if is_ferry { self.get("duration").and_then(duration) } else { None },
            rank: class.unwrap_or(CLASSES.len()) as u8,
            has_frontage: !is_ferry && !is_tunnel && !highway.starts_with("motorway"),
        })
    }

    /// Whether cars may go along the way, and against it.
    fn directions(self) -> [bool; 2] {
        let is_implied = self.get("highway") == Some("motorway")
            || self.is_one_of("junction", &["roundabout", "circular"]);
        match self.get("oneway") {
            Some("yes" | "true" | "1") => [true, false],
            Some("-1" | "reverse") => [false, true],
            // It changes with the time of day, so neither direction can be counted on.
            Some("reversible") => [false, false],
            Some("no" | "false" | "0" | "alternating") => [true, true],
            _ => [true, !is_implied],
        }
    }

    fn driving_speeds(self, usual: f64) -> [Option<f64>; 2] {
        let speed = |key: &str| {
            let limit = [key, "maxspeed"].iter().find_map(|key| speed_limit(self.get(key)?));
            limit.map_or(usual, |limit| OF_THE_LIMIT * limit)
        };
        let [along, against] = self.directions();
        [along.then(|| speed("maxspeed:forward")), against.then(|| speed("maxspeed:backward"))]
    }

    /// Whether a node with these tags stops the traveller.
    pub fn blocks(self, travel: Travel) -> bool {
        let Some(barrier) = self.get("barrier") else { return false };
        let is_in_the_way = match travel {
            Travel::Drive => !GATES.contains(&barrier) && self.get("bollard") != Some("rising"),
            Travel::Walk => WALLS.contains(&barrier),
        };
        self.admits(travel)
            .map_or(is_in_the_way || self.get("locked") == Some("yes"), |is_admitted| !is_admitted)
    }

    pub fn has_signals(self) -> bool {
        self.get("highway") == Some("traffic_signals")
    }
}

/// In km/h. Nothing for a limit such as `signals`, which names no speed.
fn speed_limit(text: &str) -> Option<f64> {
    let first = text.split([';', '|']).next()?.trim().to_lowercase();
    let kind = first.rsplit(':').next()?.trim_start_matches("zone");
    if let Some(&(_, limit)) = NAMED_LIMITS.iter().find(|(name, _)| *name == kind) {
        return Some(limit);
    }
    let (number, unit) =
        kind.split_at(kind.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(kind.len()));
    let per_unit = match unit.trim() {
        "" | "km/h" | "kmh" | "kph" => 1.0,
        "mph" => KM_PER_MILE,
        "knots" => KM_PER_SEA_MILE,
        _ => return None,
    };
    Some(per_unit * number.parse::<f64>().ok()?).filter(|limit| (1.0..=300.0).contains(limit))
}

/// In minutes, from `25`, `0:25` or `0:25:00`.
fn duration(text: &str) -> Option<f64> {
    minutes(text).or(count(text).map(|minutes| minutes as f64)).filter(|&minutes| minutes > 0.0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn limits_are_read_in_every_usual_spelling() {
        for text in ["50", "50 km/h", "50;70", "DE:urban", "DE:zone50", "DE:zone:50"] {
            assert_eq!(super::speed_limit(text), Some(50.0), "{text}");
        }
        assert_eq!(["25 mph", "25mph"].map(super::speed_limit), [Some(25.0 * super::KM_PER_MILE); 2]);
        assert_eq!(["", "signals", "0", "fast", "-5"].map(super::speed_limit), [None; 5]);
    }
}
