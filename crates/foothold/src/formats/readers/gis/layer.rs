//! Collects features, whatever format they come from.

use std::collections::BTreeSet;

use super::shape::Shape;
use crate::error::{Error, Result, counted, excerpt, refuse};
use crate::formats::common::system::System;
use crate::formats::table::Field;
use crate::formats::text::Grid;
use crate::model::limits::{check_bytes, check_points};
use crate::remedy::Note;

/// A property's name, its text, and whether the file typed it as a number.
pub(super) type Property = (String, String, bool);

pub(super) struct Layer {
    system: System,
    features: Vec<([f64; 2], Vec<Property>)>,
    bytes: usize,
    polygons: usize,
    scattered: usize,
}

/// For a geometry that has no one position.
pub(super) fn no_place(kind: &str) -> Error {
    Error::new(format!(
        "expected a point or a polygon, found {}: delete the feature, or turn the layer into centroids in a GIS",
        excerpt(kind)
    ))
}

impl Layer {
    pub fn new(system: System) -> Self {
        Self { system, features: Vec::new(), bytes: 0, polygons: 0, scattered: 0 }
    }

    pub fn new_shape(&self) -> Shape {
        Shape::new(self.system.wraps())
    }

    /// Says that an error is in the feature that would be added next.
    pub fn blame(&self, error: Error) -> Error {
        error.at("feature", self.features.len() + 1)
    }

    pub fn add(&mut self, shape: &Shape, mut properties: Vec<Property>) -> Result<()> {
        let position = shape.position().ok_or_else(|| self.blame(no_place("no geometry")))?;
        // The geometry outranks any coordinates among the properties.
        properties.retain(|(key, ..)| {
            ![Field::X, Field::Y, Field::Lon, Field::Lat].iter().any(|field| field.is_called(key))
        });
        self.bytes += properties.iter().map(|(key, text, _)| key.len() + text.len() + 1).sum::<usize>();
        check_bytes(self.bytes)?;
        self.polygons += usize::from(shape.is_polygon());
        self.scattered += usize::from(shape.is_scattered());
        self.features.push((self.system.convert(position), properties));
        check_points(self.features.len())
    }

    pub fn finish(self, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
        if self.features.is_empty() {
            refuse!("the layer has no features");
        }
        let keys: BTreeSet<&str> = self
            .features
            .iter()
            .flat_map(|(_, properties)| properties)
            .map(|(key, ..)| key.as_str())
            .collect();
        let keys: Vec<&str> = keys.into_iter().collect();
        check_bytes(keys.len().saturating_mul(self.features.len()))?;
        let (mut grid, axes) =
            (Grid::new("feature"), if self.system.in_degrees { ["lon", "lat"] } else { ["x", "y"] });
        grid.push(0, axes.iter().chain(&keys).map(|key| (key, false)));
        for (number, (position, properties)) in (1..).zip(&self.features) {
            let (position, mut cells) =
                (position.map(|value| value.to_string()), vec![("", false); keys.len()]);
            for (key, text, typed) in properties {
                cells[keys.partition_point(|other| *other < key.as_str())] = (text, *typed);
            }
            grid.push(number, position.iter().map(|text| (text.as_str(), true)).chain(cells));
        }
        notes.extend(self.system.account().map(Note::new));
        notes.extend(
            (self.polygons > 0)
                .then(|| Note::new(format!("{}, each at its centroid", counted(self.polygons, "polygon")))),
        );
        let scattered = format!(
            "{} of several points, each counted once at their mean",
            counted(self.scattered, "feature")
        );
        notes.extend((self.scattered > 0).then(|| Note::warning(scattered)));
        Ok((grid, self.system))
    }
}
