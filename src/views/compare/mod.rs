//! Compare: many runs side by side, each of which can be opened on the map.

mod assumptions;
mod cell;
mod csv;
mod methods;
mod order;
mod sweeps;

use std::rc::Rc;

use foothold::{Engine, Method, Rule, Settings};
use yew::prelude::*;

use super::props::Props;
use crate::canvas::{MapView, Scene};
use crate::components::save_text;
use crate::jobs::{Answer, Job, Phase, use_batch};
use crate::state::{Action, configure, on};
use crate::widgets::{Number, Segments, switch};
use crate::worker::solver::Question;
use cell::Cell;

/// Each with its name in links. The first is the default.
const KINDS: [(&str, &str); 4] = [
    ("methods", "Methods"),
    ("stores", "Numbers of stores"),
    ("assumptions", "Other assumptions"),
    ("order", "Who moves first"),
];

/// A change to the experiment's settings.
type Variant = Rc<dyn Fn(&mut Settings)>;

fn variants(kind: &str, side: usize, rules: &[Rule]) -> Vec<Variant> {
    fn shared(change: impl Fn(&mut Settings) + 'static) -> Variant {
        Rc::new(change)
    }
    let with_method = |&method: &Method| shared(move |settings| settings.set_method(method));
    match kind {
        "stores" => (0..side * side)
            .map(|cell| {
                shared(move |settings| {
                    let first = Some(cell / side + 1);
                    let second = Some(cell % side + 1);
                    (settings.p, settings.r) = if settings.swap { (second, first) } else { (first, second) };
                })
            })
            .collect(),
        "assumptions" => rules.iter().map(|&rule| shared(move |settings| settings.set_rule(rule))).collect(),
        "order" => [false, true]
            .map(|swap| {
                shared(move |settings| {
                    settings.swap = swap;
                    settings.method = Method::Exact;
                    settings.engine = Engine::Search;
                })
            })
            .into(),
        _ => Method::ALL.iter().map(with_method).collect(),
    }
}

#[function_component]
pub fn Compare(Props { store, answer }: &Props) -> Html {
    let limit = use_state(|| 10.0);
    let side = use_state(|| 5);
    let wanted =
        store.comparison.as_deref().map(|name| if name == assumptions::WIDTH { "assumptions" } else { name });
    let (kind, _) = KINDS.into_iter().find(|(kind, _)| wanted == Some(kind)).unwrap_or(KINDS[0]);
    let most = store.data.instance.sites().len().clamp(1, 12);
    let is_wide = use_state_eq(|| false);
    let within_errors = assumptions::within_errors(store);
    let offers_range = kind == "assumptions" && within_errors.is_some();
    let rules = match within_errors {
        Some(rules) if !*is_wide => rules,
        _ => assumptions::rules(store),
    };
    let obstacle = if kind == "order" { store.obstacle_to_swapping() } else { None };
    let variants =
        if obstacle.is_some() { Vec::new() } else { variants(kind, (*side).clamp(1, most), &rules) };
    let job = |change: &Variant| {
        let job = Job::variant(store, |settings| {
            change(settings);
            settings.time_limit = Some(*limit);
        });
        if kind == "methods" { Job { question: Question::Time, ..job } } else { job }
    };
    let jobs: Vec<Job> = variants.iter().map(job).collect();
    let batch = use_batch(jobs.clone());
    let tests_the_plan = kind == "assumptions" && answer.phase != Phase::Running;
    let plan = if tests_the_plan { answer.outcome.as_ref() } else { None };
    let keeping = |job: &Job| {
        Some(Job { question: Question::Reply { leader: plan?.leader_sites.clone() }, ..job.clone() })
    };
    let present = use_batch(jobs.iter().filter_map(keeping).collect());
    let cells = jobs.iter().zip(variants).enumerate().map(|(index, (job, change))| Cell {
        settings: &job.settings,
        answer: batch.answers.get(index),
        open: configure(store, move |settings, ()| change(settings)),
    });
    let cells: Vec<Cell> = cells.collect();

    let finished = batch
        .answers
        .iter()
        .filter(|answer| !matches!(answer.phase, Phase::Running | Phase::Stopped))
        .count();
    let runs: Vec<(Job, Answer)> = jobs.iter().cloned().zip(batch.answers.iter().cloned()).collect();
    let set_limit = limit.setter();
    let set_side = side.setter();
    let set_wide = is_wide.setter();
    html! {
        <>
            if kind == "order" && obstacle.is_none() {
                {order::maps(&cells, store)} } else { <MapView scene={Scene::of(store, answer)} /> }
            <section class={classes!("panel", if kind == "order" { "half-wide" } else { "wide" })} aria-label="Comparison" tabindex="0">
                <Segments label="What to compare" value={kind} options={KINDS.to_vec()}
                    on_change={on(store, |_, kind| Action::Compare(kind))} />
                {match kind {
                    "stores" => sweeps::heat_map(&cells, store),
                    "assumptions" => assumptions::plot(&cells, &present.answers, store),
                    "order" => obstacle.map_or_else(|| order::account(&cells, store), |reason| order::refusal(reason, store)),
                    _ => methods::table(&cells, store),
                }}
                if let Some(reason) = cells.iter().find_map(Cell::failure) {
                    <p class="problem" data-testid="failure">{format!("× marks a run with no result. {reason}")}</p>
                }
                if offers_range {
                    {switch("Only decays that fit the visits", !*is_wide, Callback::from(move |on: bool| set_wide.set(!on)))}
                }
                <div class="row end" hidden={jobs.is_empty()}>
                    <Number label="Seconds for each run" step=0.5 value={*limit} on_change={move |seconds: Option<f64>| if let Some(seconds) = seconds && seconds > 0.0 { set_limit.set(seconds) }} />
                    if kind == "stores" {
                        <Number label="Stores at most" value={(*side).clamp(1, most) as f64} {most} on_change={move |side: Option<f64>| set_side.set(side.unwrap_or(1.0) as usize)} />
                    }
                    <p class="aside" data-testid="batch" data-running={batch.running.to_string()}>{format!("{finished} of {} runs", jobs.len())}</p>
                    if batch.running {
                        <button class="stop" onclick={batch.stop.reform(move |_| present.stop.emit(()))}>{"Stop runs"}</button>
                    } else {
                        <button onclick={batch.again.reform(move |_| present.again.emit(()))}>{"Run again"}</button>
                    }
                    <button onclick={save_text(store, "comparison.csv", move |state| Ok(csv::to_csv(state, &runs)))}>{"Export CSV"}</button>
                </div>
            </section>
        </>
    }
}
