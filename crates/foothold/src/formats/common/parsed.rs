//! A file that has been read.

use super::format::Format;
use super::import::Part;
use super::places::Places;
use crate::experiment::Experiment;

pub(in crate::formats) struct Parsed {
    /// Which of the import's files it is.
    pub index: usize,
    pub part: Part,
    pub format: Format,
    pub places: Places,
    pub saved: Option<Experiment>,
}
