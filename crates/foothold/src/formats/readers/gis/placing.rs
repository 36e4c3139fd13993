//! Gives features their positions, and keeps count of what there is to say of that.

use super::shape::Shape;
use crate::error::counted;
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::table::Field;

pub(super) struct Placing {
    system: System,
    polygons: usize,
    scattered: usize,
}

/// A geometry outranks any property that has the name of a coordinate.
pub(super) fn is_outranked(property: &str) -> bool {
    [Field::X, Field::Y, Field::Lon, Field::Lat].iter().any(|field| field.is_called(property))
}

impl Placing {
    pub fn new(system: System) -> Self {
        Self { system, polygons: 0, scattered: 0 }
    }

    pub fn new_shape(&self) -> Shape {
        Shape::new(self.system.wraps())
    }

    /// The headings of the positions' columns.
    pub fn axes(&self) -> [&'static str; 2] {
        if self.system.in_degrees { ["lon", "lat"] } else { ["x", "y"] }
    }

    pub fn place(&mut self, shape: &Shape) -> Option<[f64; 2]> {
        self.polygons += usize::from(shape.is_polygon());
        self.scattered += usize::from(shape.is_scattered());
        shape.position().map(|position| self.system.convert(position))
    }

    pub fn finish(self, notes: &mut Vec<Note>) -> System {
        notes.extend(self.system.account().map(Note::new));
        if self.polygons > 0 {
            notes.push(Note::new(format!("{}, each at its centroid", counted(self.polygons, "polygon"))));
        }
        if self.scattered > 0 {
            let features = counted(self.scattered, "feature");
            notes.push(Note::warning(format!(
                "{features} of several points, each counted once at their mean"
            )));
        }
        self.system
    }
}
