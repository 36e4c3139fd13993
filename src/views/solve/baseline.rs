//! What a leader who ignored the follower would keep.

use std::rc::Rc;

use foothold::{Engine, Method, Outcome, Status};
use yew::prelude::*;

use crate::jobs::{Answer, Job, Phase, use_answer};
use crate::state::State;
use crate::wording::{percent, points_above};

const BASELINE_SECONDS: f64 = 20.0;
/// From this number of points on, the baseline waits for the answer, which it would slow down.
const LARGE: usize = 5_000;

/// The p-median's outcome, once it is known.
#[hook]
pub fn use_baseline(state: &State, answer: &Answer) -> Option<Rc<Outcome>> {
    let is_wanted = state.settings.method != Method::Median
        && state.stores_in_turn().0 > 0
        && !state.editing
        && answer.outcome.is_some()
        && (answer.phase != Phase::Running || state.data.instance.points().len() < LARGE);
    let job = || {
        Job::variant(state, |settings| {
            settings.method = Method::Median;
            settings.engine = Engine::Search;
            settings.time_limit = Some(BASELINE_SECONDS);
            settings.gap = None;
        })
    };
    let Answer { outcome, phase, .. } = use_answer(is_wanted.then(job)).answer;
    if phase == Phase::Done { outcome } else { None }
}

pub fn beside_the_median(found: &Outcome, median: &Outcome) -> Html {
    let lost = points_above(found.leader_demand, median.leader_demand, found.total_demand);
    let difference = match lost {
        0.05.. => format!(", {lost:.1} points less"),
        ..-0.05 => format!(", {:.1} points more", -lost),
        _ => ", the same".into(),
    };
    let at_most = if median.status == Status::Unproven { "at most " } else { "" };
    html! {
        <p class="baseline" data-testid="baseline">
            {"A leader who ignored the follower, and opened nearest to customers (the p-median), would keep "}{at_most}
            <b>{percent(median.leader_demand, median.total_demand)}</b>{difference}{"."}
        </p>
    }
}
