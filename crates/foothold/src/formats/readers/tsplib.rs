//! Reinelt's TSPLIB, with its own distance functions but a zero diagonal.

use std::collections::BTreeMap;

use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::formats::table::Field;
use crate::formats::text::{count, not_a_number, plain_number};
use crate::model::limits::{check_finite, check_latitude, check_longitude, check_non_negative, check_size};
use crate::model::{Instance, Metric, Point};

/// A file's keywords with their values, and its sections with their numbered lines.
#[derive(Default)]
struct Sections<'a> {
    keywords: BTreeMap<String, (usize, String)>,
    sections: BTreeMap<String, Vec<(usize, &'a str)>>,
}

pub(in crate::formats) fn is_likely(text: &str) -> bool {
    let has = |keyword: &str| {
        text.lines()
            .take(100)
            .any(|line| line.split(':').next().is_some_and(|key| key.trim().eq_ignore_ascii_case(keyword)))
    };
    has("DIMENSION") || has("EDGE_WEIGHT_TYPE") || has("NODE_COORD_SECTION")
}

pub(in crate::formats) fn read(text: &str) -> Result<Places> {
    let parts = Sections::of(text);
    let (line, dimension) = parts.keyword("DIMENSION")?;
    let n = count(dimension).ok_or_else(|| not_a_number(dimension).on_line(line))?;
    check_size(n, 0).map_err(|error| error.on_line(line))?;
    let metric = match parts.keyword("EDGE_WEIGHT_TYPE")? {
        (_, "EUC_2D") => Metric::TsplibRounded,
        (_, "CEIL_2D") => Metric::TsplibCeiling,
        (_, "ATT") => Metric::TsplibAtt,
        (_, "GEO") => Metric::TsplibGeo,
        (_, "EXPLICIT") => Metric::Matrix(parts.matrix(n)?.into()),
        (line, other) => {
            return Err(crate::names::unknown(
                "EDGE_WEIGHT_TYPE",
                other,
                &["EUC_2D", "CEIL_2D", "ATT", "GEO", "EXPLICIT"],
            )
            .on_line(line));
        }
    };
    let positions =
        ["NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"].iter().find_map(|name| parts.sections.get(*name));
    let mut points = match (positions, &metric) {
        (Some(lines), _) => nodes(lines, n, &metric)?,
        (None, Metric::Matrix(_)) => vec![Point::default(); n],
        (None, _) => refuse!("the NODE_COORD_SECTION is missing"),
    };
    let Some(demands) = parts.sections.get("DEMAND_SECTION") else {
        return Ok(Places::new(points, metric, vec![Note::new("every weight is 1")]));
    };
    weigh(&mut points, demands)?;
    let note = Note::new("weights from the DEMAND_SECTION; a depot is a place like any other");
    Ok(Places { used: vec![Field::Weight], ..Places::new(points, metric, vec![note]) })
}

/// Gives each node its demand, from lines of a node and a number.
fn weigh(points: &mut [Point], lines: &[(usize, &str)]) -> Result<()> {
    let id = |index: usize| {
        Some(points[index].id.clone()).filter(|id| !id.is_empty()).unwrap_or((index + 1).to_string())
    };
    let mut waiting: BTreeMap<String, usize> = (0..points.len()).map(|index| (id(index), index)).collect();
    for &(line, text) in lines {
        let (node, demand) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let cause = || {
            Error::new(format!("the node \"{}\" is unknown, or has a demand already", excerpt(node)))
                .on_line(line)
        };
        points[waiting.remove(node).ok_or_else(cause)?].weight =
            plain_number(demand.trim(), line, 2, |demand| check_non_negative("a demand", demand))?;
    }
    match waiting.keys().next() {
        Some(node) => refuse!("the DEMAND_SECTION has no row for the node \"{}\"", excerpt(node)),
        None => Ok(()),
    }
}

impl<'a> Sections<'a> {
    fn of(text: &'a str) -> Self {
        let mut parts = Self::default();
        let mut section = String::new();
        for (number, line) in (1..)
            .zip(text.lines().map(str::trim))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
        {
            let (key, value) = line.split_once(':').unwrap_or((line, ""));
            let is_word = key.starts_with(|c: char| c.is_ascii_alphabetic());
            let key = if is_word { key.trim().to_ascii_uppercase() } else { String::new() };
            if key == "EOF" {
                break;
            } else if key.ends_with("_SECTION") {
                section = key;
            } else if is_word && line.contains(':') {
                parts.keywords.insert(key, (number, value.trim().to_ascii_uppercase()));
            } else {
                parts.sections.entry(section.clone()).or_default().push((number, line));
            }
        }
        parts
    }

    fn keyword(&self, key: &str) -> Result<(usize, &str)> {
        let (line, value) = self
            .keywords
            .get(key)
            .ok_or_else(|| Error::new(format!("a TSPLIB file needs the keyword {key}")))?;
        Ok((*line, value))
    }

    fn matrix(&self, n: usize) -> Result<Vec<f64>> {
        check_size(n, n)?;
        let (line, layout) = self.keyword("EDGE_WEIGHT_FORMAT")?;
        // In a symmetric matrix, one triangle by columns is the other by rows.
        let columns: fn(usize, usize) -> std::ops::Range<usize> = match layout {
            "FULL_MATRIX" => |_, n| 0..n,
            "UPPER_ROW" | "LOWER_COL" => |row, n| row + 1..n,
            "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, n| row..n,
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
            other => {
                return Err(
                    Error::new(format!("unknown EDGE_WEIGHT_FORMAT \"{}\"", excerpt(other))).on_line(line)
                );
            }
        };
        let lines = self.sections.get("EDGE_WEIGHT_SECTION").into_iter().flatten();
        let words = lines.flat_map(|&(line, text)| {
            (1..).zip(text.split_whitespace()).map(move |(column, word)| (line, column, word))
        });
        let expected = (0..n).map(|row| columns(row, n).len()).sum::<usize>();
        let found = words.clone().count();
        if found != expected {
            refuse!(
                "{layout} with DIMENSION {n} needs {expected} distances, but the EDGE_WEIGHT_SECTION has {found}"
            );
        }
        let mut distances = vec![0.0; n * n];
        let cells = (0..n).flat_map(|row| columns(row, n).map(move |column| (row, column)));
        for ((a, b), (line, column, word)) in cells.zip(words).filter(|((a, b), _)| a != b) {
            distances[a * n + b] =
                plain_number(word, line, column, |distance| check_non_negative("a distance", distance))?;
            if layout != "FULL_MATRIX" {
                distances[b * n + a] = distances[a * n + b];
            }
        }
        Ok(distances)
    }
}

fn nodes(lines: &[(usize, &str)], n: usize, metric: &Metric) -> Result<Vec<Point>> {
    if lines.len() != n {
        refuse!("DIMENSION promises {n} nodes, but {} rows of coordinates follow", lines.len());
    }
    let node = |&(line, text): &(usize, &str)| {
        let [id, first, second] = text.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(Error::new(format!(
                "expected a node and two coordinates, found \"{}\"",
                excerpt(text)
            ))
            .on_line(line));
        };
        // GEO has latitude first, in degrees and minutes.
        let in_degrees = |value: f64| value.trunc() + 5.0 * (value - value.trunc()) / 3.0;
        let position = match metric {
            Metric::TsplibGeo => [
                plain_number(second, line, 3, |x| check_longitude(in_degrees(x)))?,
                plain_number(first, line, 2, |y| check_latitude(in_degrees(y)))?,
            ],
            _ => [
                plain_number(first, line, 2, |x| check_finite("x", x))?,
                plain_number(second, line, 3, |y| check_finite("y", y))?,
            ],
        };
        Ok(Point { id: id.to_owned(), position: Some(position), ..Point::default() })
    };
    let mut points = lines.iter().map(node).collect::<Result<Vec<_>>>()?;
    if let Some([_, repeat]) = Instance::repeated_id(&points) {
        return Err(Error::new(format!("the node \"{}\" is repeated", excerpt(&points[repeat].id)))
            .on_line(lines[repeat].0));
    }
    if matches!(metric, Metric::Matrix(_)) {
        // The matrix is in the order of the node numbers, wherever their coordinates stand.
        points.sort_by_key(|point| count(&point.id));
    }
    Ok(points)
}
