//! What a reading has to say about its files.

use serde::{Deserialize, Serialize};

use crate::model::Rule;
use crate::remedy::Remedy;

/// Something that a reading has to say.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    /// What it says, with no advice.
    pub text: String,
    /// Whether it is a warning: if the file was meant otherwise, the answer may differ.
    pub may_change_answer: bool,
    /// Whether it is a warning under a proportional rule, and only there.
    #[serde(default)]
    pub may_change_pulls: bool,
    /// The other ways to read the file.
    pub remedies: Vec<Remedy>,
    /// Whether it says that the numbers don't behave as the format would have them.
    #[serde(skip)]
    pub(crate) doubts_the_format: bool,
}

impl Note {
    /// Whether it is a warning under a rule.
    pub fn warns_under(&self, rule: Rule) -> bool {
        self.may_change_answer || (self.may_change_pulls && rule.is_proportional())
    }

    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            may_change_answer: false,
            may_change_pulls: false,
            remedies: Vec::new(),
            doubts_the_format: false,
        }
    }

    pub(crate) fn warning(text: impl Into<String>) -> Self {
        Self { may_change_answer: true, ..Self::new(text) }
    }

    pub(crate) fn offer(mut self, remedies: impl IntoIterator<Item = Remedy>) -> Self {
        self.remedies.extend(remedies);
        self
    }
}
