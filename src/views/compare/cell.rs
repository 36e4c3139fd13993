//! What each way of comparing is given.

use foothold::{Outcome, Settings, Status};
use yew::Callback;

use crate::jobs::{Answer, Phase};
use crate::wording::sentence;

/// One run of a comparison.
pub struct Cell<'a> {
    pub settings: &'a Settings,
    /// Nothing, until the run starts.
    pub answer: Option<&'a Answer>,
    pub open: Callback<()>,
}

impl Cell<'_> {
    pub fn outcome(&self) -> Option<&Outcome> {
        self.answer?.outcome.as_deref()
    }

    pub fn is_proven(&self) -> bool {
        self.outcome().is_some_and(|outcome| outcome.status == Status::Optimal)
    }

    /// Why the run gave no result, if it was refused or failed.
    pub fn failure(&self) -> Option<String> {
        match &self.answer?.phase {
            Phase::Refused(error) => Some(sentence(&error.message())),
            Phase::Crashed(cause) => Some(format!("The solver failed ({cause}).")),
            _ => None,
        }
    }

    /// What stands in for a value that isn't there.
    pub fn placeholder(&self) -> &'static str {
        match self.answer.map(|answer| &answer.phase) {
            Some(Phase::Running) => "…",
            Some(Phase::Crashed(_) | Phase::Refused(_)) => "×",
            _ => "–",
        }
    }
}
