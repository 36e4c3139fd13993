//! An instance with its settings: what a link, a saved file and a command all describe.

mod link;
mod packed;
pub(crate) mod saved;

pub use link::{Link, Source};

use crate::model::{Instance, Settings};

/// An instance with its settings.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Experiment {
    /// The places.
    pub instance: Instance,
    /// What to solve for, and how.
    pub settings: Settings,
}

impl Experiment {
    /// Puts the two together. They are checked against each other when they are solved.
    pub fn new(instance: Instance, settings: Settings) -> Self {
        Self { instance, settings }
    }
}
