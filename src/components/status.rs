//! The bar under the map: what is being solved, and how far the run has got.

use foothold::{Method, Outcome, Source, Status};
use yew::prelude::*;

use super::account::part_title;
use super::remedies::remedy_buttons;
use crate::import::Importer;
use crate::jobs::{Phase, Solution};
use crate::state::{State, Store, View, configure};
use crate::wording::{counted, duration, leaders_range, sentence};

/// A proof that has run this long is worth more cores.
pub const LONG_SECONDS: f64 = 2.0;
/// More workers than this wait on the page that hands out their tasks.
const MOST_CORES: usize = 16;

/// The cores that a long proof on one of them could have.
fn cores_to_offer(state: &State, outcome: &Outcome) -> Option<usize> {
    let cores = crate::browser::cores().min(MOST_CORES);
    let could_share = cores > 1 && state.settings.threads == 1 && state.settings.method == Method::Exact;
    (could_share && outcome.seconds > LONG_SECONDS).then_some(cores)
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub importer: Importer,
    pub solution: Solution,
}

#[function_component]
pub fn StatusBar(Props { store, importer, solution }: &Props) -> Html {
    let Solution { asked: solution, stop_listing } = solution;
    let answer = &solution.answer;
    let instance = &store.data.instance;
    let outcome = answer.outcome.as_deref();
    let running = answer.phase == Phase::Running;
    let (status, badge) = match (&answer.phase, outcome.map(|outcome| outcome.status)) {
        _ if store.shows_refusal() => ("error", "File not read"),
        (Phase::Running, _) => ("running", "Solving…"),
        (Phase::Crashed(_), _) => ("error", "Failed"),
        (Phase::Refused(_), _) => ("error", "Not solved"),
        (_, Some(Status::Optimal)) if instance.thinned_from().is_some() => {
            ("optimal", "Optimal among these candidates")
        }
        (_, Some(Status::Optimal)) => ("optimal", "Proven optimal"),
        (_, Some(Status::Feasible)) => ("feasible", "Not proven best"),
        _ => ("unproven", "Reply not proven"),
    };
    let detail = match (&answer.phase, outcome) {
        _ if store.shows_refusal() => "The map is still the earlier one.".into(),
        (Phase::Crashed(cause), _) => format!("The solver failed ({cause})."),
        (Phase::Refused(error), _) => sentence(&error.message()),
        (_, Some(outcome)) if status == "optimal" => format!("in {}", duration(outcome.seconds)),
        (_, Some(_)) if store.is_challenge() || store.view == View::Learn => String::new(),
        (_, Some(outcome)) => {
            let range = store.with_brand(&format!("the leader keeps {}", leaders_range(outcome)));
            format!("{range}, after {}", duration(outcome.seconds))
        }
        (_, None) => String::new(),
    };

    let awaits_brand = importer.awaits_brand() && !store.shows_refusal();
    let last = importer.last.as_deref();
    let account = last.and_then(|last| Some(&last.result.as_ref().ok()?.1));
    let failed = last.is_some_and(|last| last.result.is_err());
    let files: Vec<_> = last
        .iter()
        .flat_map(|last| last.import.main_files().into_iter().map(|index| &last.import.files[index].input))
        .collect();
    let warnings = account
        .map_or(0, |account| account.notes.iter().filter(|note| note.warns_under(importer.rule)).count());
    let (title, credit) = match store.data.source() {
        Source::Example(example) => (example.title, example.credit),
        _ => (instance.name(), instance.credit()),
    };
    let about = if store.embedded {
        credit.unwrap_or_default().to_owned()
    } else {
        instance.describe() + &credit.map(|credit| format!(". {credit}")).unwrap_or_default()
    };
    let other_files = account.into_iter().flat_map(|account| account.files.iter().skip(1));
    let about = other_files
        .fold(about, |text, file| format!("{text} · {}: {}", part_title(file).to_lowercase(), file.name));
    let spare_cores = if running { outcome.and_then(|outcome| cores_to_offer(store, outcome)) } else { None };
    let picking = importer.picking.setter();
    let fitting = importer.fitting.setter();
    html! {
        <section class="status" aria-label="Status" data-testid="result" data-instance={instance.name().to_owned()} data-status={if importer.reading { "running" } else { status }}
            data-follower-demand={outcome.map(|outcome| outcome.follower_demand.to_string())} data-seconds={outcome.map(|outcome| outcome.seconds.to_string())}>
            <p class="about" tabindex="0" data-testid="reading" hidden={store.embedded && credit.is_none()}>
                if let Some(percent) = importer.progress { {format!("Working out travel times… {percent}%")} }
                else if importer.reading { {"Reading the file…"} } else { <strong>{title}</strong>{format!(" · {about}")} }
            </p>
            if importer.progress.is_some() { <button class="stop" onclick={importer.stop.reform(drop)}>{"Stop reading"}</button> }
            if store.embedded {
                <a href={format!("#{}", State { embedded: false, ..(**store).clone() }.link().to_fragment().unwrap_or_default())} target="_blank">{"Open in Foothold"}</a>
            }
            if !files.is_empty() {
                <button class={classes!(failed.then_some("primary"))} onclick={move |_| picking.set(true)}>
                    {if failed { "Choose columns" } else if files.len() > 1 { "Check files" } else { "Check columns" }}
                    if warnings > 0 { <span class="count" role="img" aria-label={counted(warnings, "warning", "warnings")}>{warnings}</span> }
                </button>
            }
            if importer.fits().is_some() {
                <button onclick={move |_| fitting.set(true)}>{"Fit to visits"}</button>
            }
            if awaits_brand {
                <p class="progress"><span class="badge" role="status">{"Waiting for the brand"}</span></p>
            } else {
                <p class="progress"><span class={classes!("badge", status)} role="status">{badge}</span>{" "}<span data-testid="bounds">{detail}</span></p>
            }
            if let Some(stop) = stop_listing {
                <button class="stop" onclick={stop.reform(drop)}>{"Stop the runners-up"}</button>
            }
            if let (Phase::Refused(error), Some(_)) = (&answer.phase, account) {
                {remedy_buttons(importer, error.remedies())}
            }
            if let Some(cores) = spare_cores {
                <button onclick={configure(store, move |settings, _| settings.threads = cores)}>{format!("Use all {cores} cores")}</button>
            }
            if running {
                <button class="stop" onclick={solution.stop.reform(drop)}>{"Stop"}</button>
            } else if matches!(answer.phase, Phase::Stopped | Phase::Crashed(_)) {
                <button onclick={solution.again.reform(drop)}>{"Solve again"}</button>
            }
        </section>
    }
}
