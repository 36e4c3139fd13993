//! The experiment's own answer.

use yew::prelude::*;

use super::answer::{Asked, Phase, use_answer};
use super::solver::Job;
use crate::state::State;
use crate::worker::solver::Question;

#[derive(Clone, PartialEq)]
pub struct Solution {
    pub asked: Asked,
    /// While runners-up are being sought: what stops that.
    pub stop_listing: Option<Callback<()>>,
}

/// Runners-up are a job of their own, so that asking for them leaves a proven answer standing.
#[hook]
pub fn use_solution(state: Option<&State>) -> Solution {
    let whole = state.map(|state| Job::new(state, Question::Solve { with_steps: true }));
    let mut without_plans = whole.clone();
    let has_plans = without_plans.as_mut().and_then(|job| job.settings.plans.take()).is_some();
    let best = use_answer(without_plans);
    let listing = use_answer(if has_plans { whole } else { None });

    let is_listing = has_plans && listing.answer.phase == Phase::Running;
    let lists_any = listing.answer.outcome.as_ref().is_some_and(|outcome| !outcome.plans.is_empty());
    let has_failed = matches!(listing.answer.phase, Phase::Refused(_) | Phase::Crashed(_));
    if is_listing {
        Solution { asked: best, stop_listing: Some(listing.stop) }
    } else {
        Solution { asked: if lists_any || has_failed { listing } else { best }, stop_listing: None }
    }
}
