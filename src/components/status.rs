//! The bar under the map: what is being solved, and how far the run has got.

use foothold::{Method, Source, Status};
use yew::prelude::*;

use super::columns::ColumnPicker;
use crate::import::Importer;
use crate::jobs::{Asked, Phase};
use crate::state::{Store, configure};
use crate::wording::{amount, duration, sentence};

/// A proof that has run this long is worth more cores.
const LONG_SECONDS: f64 = 2.0;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub importer: Importer,
    pub solution: Asked,
}

#[function_component]
pub fn StatusBar(Props { store, importer, solution }: &Props) -> Html {
    let picking = use_state(|| false);
    let (answer, instance) = (&solution.answer, &store.data.instance);
    let (outcome, running) = (answer.outcome.as_deref(), answer.phase == Phase::Running);
    let (status, badge) = match (&answer.phase, outcome.map(|outcome| outcome.status)) {
        (Phase::Running, _) => ("running", "Solving…"),
        (Phase::Crashed(_), _) => ("error", "Failed"),
        (Phase::Refused(_), _) => ("error", "Not solved"),
        (_, Some(Status::Optimal)) => ("optimal", "Proven optimal"),
        (_, Some(Status::Feasible)) => ("feasible", "Not proven best"),
        _ => ("unproven", "Unproven"),
    };
    let detail = match (&answer.phase, outcome) {
        (Phase::Crashed(cause), _) => format!("The solver failed ({cause})."),
        (Phase::Refused(cause), _) => sentence(cause),
        (_, Some(outcome)) if status == "optimal" => format!("in {}", duration(outcome.seconds)),
        (_, Some(outcome)) => {
            format!(
                "follower {} to {}, gap {:.1}%, {}",
                amount(outcome.lower_bound),
                amount(outcome.upper_bound),
                outcome.gap_percent,
                duration(outcome.seconds)
            )
        }
        (_, None) => String::new(),
    };

    let read_as = importer
        .last
        .as_ref()
        .and_then(|last| last.result.as_ref().ok())
        .filter(|(data, _)| *data == store.data);
    let failed = importer.last.as_ref().is_some_and(|last| last.result.is_err());
    let can_pick = (read_as.is_some() || failed)
        && importer.last.as_ref().is_some_and(|last| last.previews.iter().any(Option::is_some));
    let (title, credit) = match store.data.source() {
        Source::Example(example) => (example.title, example.credit),
        _ => (instance.name(), None),
    };
    let about = read_as.map_or_else(|| instance.describe(), |(_, summary)| summary.clone())
        + &credit.map(|credit| format!(". {credit}")).unwrap_or_default();
    let cores = crate::browser::cores().min(16);
    let offers_cores = running
        && cores > 1
        && store.settings.threads == 1
        && store.settings.method == Method::Exact
        && outcome.is_some_and(|outcome| outcome.seconds > LONG_SECONDS);
    let pick = |open: bool| {
        let picking = picking.setter();
        Callback::from(move |()| picking.set(open))
    };
    html! {
        <section class="status" aria-label="Status" data-testid="result" data-instance={instance.name().to_owned()} data-status={if importer.reading { "running" } else { status }}
            data-follower-demand={outcome.map(|outcome| outcome.follower_demand.to_string())} data-seconds={outcome.map(|outcome| outcome.seconds.to_string())}>
            <p class="about" data-testid="reading">
                if importer.reading { {"Reading the file…"} } else { <strong>{title}</strong>{format!(" · {about}")} }
            </p>
            if can_pick {
                <button class={classes!(failed.then_some("primary"))} onclick={pick(true).reform(drop)}>{if failed { "Choose columns" } else { "Check columns" }}</button>
            }
            <p class="progress"><span class={classes!("badge", status)} role="status">{badge}</span>{" "}<span data-testid="bounds">{detail}</span></p>
            if offers_cores {
                <button onclick={configure(store, move |settings, _| settings.threads = cores)}>{format!("Use {cores} cores")}</button>
            }
            if running {
                <button class="stop" onclick={solution.stop.reform(drop)}>{"Stop"}</button>
            } else if matches!(answer.phase, Phase::Stopped | Phase::Crashed(_)) {
                <button onclick={solution.again.reform(drop)}>{"Solve again"}</button>
            }
            if *picking && let Some(last) = &importer.last {
                <ColumnPicker last={last.clone()} read={importer.read.clone()} on_close={pick(false)} />
            }
        </section>
    }
}
