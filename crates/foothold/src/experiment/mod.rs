//! An instance with its settings: what a link, a saved file and a command all describe.

mod link;
mod note;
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
    /// Up to 1,000 characters of plain text, which the page shows beside the map.
    pub note: Option<String>,
}

impl Experiment {
    /// Puts the two together. They are checked against each other when they are solved.
    pub fn new(instance: Instance, settings: Settings) -> Self {
        Self { instance, settings, note: None }
    }

    /// The same with a note, or with none.
    pub fn with_note(self, note: Option<String>) -> Self {
        Self { note, ..self }
    }
}
