//! Collects features, whatever format they come from.

use std::collections::{BTreeSet, HashMap};

use super::placing::{Placing, is_outranked};
use super::shape::Shape;
use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::text::Grid;
use crate::model::limits::{check_bytes, check_points};

/// A property's name, its text, and whether the file typed it as a number.
pub(super) type Property = (String, String, bool);

struct Feature {
    number: usize,
    position: Option<[f64; 2]>,
    properties: Vec<Property>,
}

pub(super) struct Layer {
    placing: Placing,
    /// What the file calls a feature.
    unit: &'static str,
    /// Records have none, so any coordinates among their properties count.
    has_geometries: bool,
    features: Vec<Feature>,
    bytes: usize,
}

/// For a geometry that has no one position.
pub(super) fn no_place(kind: &str) -> Error {
    Error::new(format!(
        "expected a point or a polygon, found {}: delete the feature, or turn the layer into centroids in a GIS",
        excerpt(kind)
    ))
}

/// Each property's name, with how many of that name stand before it: dBASE may cut two long names to one.
fn numbered(properties: &[Property]) -> impl Iterator<Item = (&str, usize)> {
    let mut seen = HashMap::new();
    properties
        .iter()
        .map(move |(key, ..)| (key.as_str(), *seen.entry(key).and_modify(|before| *before += 1).or_insert(0)))
}

impl Layer {
    pub fn new(system: System) -> Self {
        Self {
            placing: Placing::new(system),
            unit: "feature",
            has_geometries: true,
            features: Vec::new(),
            bytes: 0,
        }
    }

    pub fn of_records() -> Self {
        Self { unit: "record", has_geometries: false, ..Self::new(System::default()) }
    }

    /// For the rows of a table, which keep their own numbers.
    pub fn of_rows(system: System, unit: &'static str) -> Self {
        Self { unit, ..Self::new(system) }
    }

    pub fn new_shape(&self) -> Shape {
        self.placing.new_shape()
    }

    /// Says that an error is in the feature that would be added next.
    pub fn blame(&self, error: Error) -> Error {
        error.at(self.unit, self.features.len() + 1)
    }

    pub fn add(&mut self, shape: &Shape, properties: Vec<Property>) -> Result<()> {
        self.add_numbered(self.features.len() + 1, shape, properties)
    }

    pub fn add_numbered(
        &mut self,
        number: usize,
        shape: &Shape,
        mut properties: Vec<Property>,
    ) -> Result<()> {
        if self.has_geometries {
            properties.retain(|(key, ..)| !is_outranked(key));
        }
        self.bytes += properties.iter().map(|(key, text, _)| key.len() + text.len() + 1).sum::<usize>();
        check_bytes(self.bytes)?;
        let position = self.placing.place(shape);
        self.features.push(Feature { number, position, properties });
        check_points(self.features.len())
    }

    pub fn finish(self, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
        if self.features.is_empty() {
            refuse!("the layer has no features");
        }
        let keys: BTreeSet<_> =
            self.features.iter().flat_map(|feature| numbered(&feature.properties)).collect();
        let keys: Vec<(&str, usize)> = keys.into_iter().collect();
        check_bytes(keys.len().saturating_mul(self.features.len()))?;
        let mut grid = Grid::of_layer(self.unit);
        let dimensions = if self.has_geometries { 2 } else { 0 };
        let axes = self.placing.axes();
        grid.push(
            0,
            axes.into_iter().take(dimensions).chain(keys.iter().map(|key| key.0)).map(|key| (key, false)),
        );
        for Feature { number, position, properties } in &self.features {
            let position =
                position.map(|position| position.map(|value| value.to_string())).unwrap_or_default();
            let mut cells = vec![("", false); keys.len()];
            for (key, (_, text, typed)) in numbered(properties).zip(properties) {
                cells[keys.partition_point(|other| *other < key)] = (text, *typed);
            }
            grid.push(
                *number,
                position.iter().take(dimensions).map(|text| (text.as_str(), true)).chain(cells),
            );
        }
        Ok((grid, self.placing.finish(notes)))
    }
}
