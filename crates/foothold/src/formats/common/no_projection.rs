//! Without the feature `projections`, no projection is known.

pub(in crate::formats) enum Projection {}

impl Projection {
    pub fn new(_: Option<u32>, _: &str) -> Option<Self> {
        None
    }

    pub fn knows_datum(&self) -> bool {
        match *self {}
    }

    pub fn to_degrees(&self, _: [f64; 2]) -> Option<[f64; 2]> {
        match *self {}
    }
}
