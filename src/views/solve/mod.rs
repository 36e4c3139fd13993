//! Solve: the answer, in words, shares and sites.

mod editor;
mod stores;

use std::rc::Rc;

use foothold::{Engine, Method, Outcome, Source, Status};
use yew::prelude::*;

use super::props::Props;
use crate::canvas::{Draggable, MapView, Scene};
use crate::jobs::{Answer, Job, Phase, use_answer};
use crate::state::{Action, State, configure, on};
use crate::widgets::{icon, shares};
use crate::wording::{percent, points_above, sentence, tolerance, verdict};
use editor::{Editor, edit_by_gesture};
use stores::{stages, tables};

const BASELINE_SECONDS: f64 = 20.0;
/// With so many points the baseline waits for the answer, as it would slow that down.
const LARGE: usize = 5_000;

fn beside_the_median(found: &Outcome, median: &Outcome) -> Html {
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

fn headline(state: &State, answer: &Answer) -> String {
    let data = &state.data;
    match (&answer.phase, &answer.outcome) {
        _ if data.instance.points().is_empty() => "The map is empty: add a few points.".into(),
        (Phase::Refused(error), _) => sentence(&error.message()),
        (_, Some(outcome)) if state.stores_in_turn().0 == 0 && outcome.status == Status::Optimal => {
            format!(
                "The follower can win {} of the demand, and it is proven that no other sites win more{}.",
                percent(outcome.follower_demand, outcome.total_demand),
                tolerance(outcome)
            )
        }
        (phase, Some(outcome)) => {
            verdict(outcome, *phase == Phase::Running, data.instance.thinned_from().is_some())
        }
        (Phase::Running, None) => "Looking for the leader's best sites…".into(),
        (_, None) => "The run ended before any sites were found.".into(),
    }
}

#[function_component]
pub fn Solve(Props { store, answer }: &Props) -> Html {
    let (data, selected) = (&store.data, use_state_eq(|| None));
    let (on_map, in_table) = (use_state_eq(|| None), use_state_eq(|| None));
    let [on_point, on_row] = [&on_map, &in_table].map(|state| {
        let state = state.setter();
        Callback::from(move |store| state.set(store))
    });
    let sought = use_state(|| None);
    let on_choose = use_callback(sought.setter(), |point: usize, sought| sought.set(Some(Rc::new(point))));
    let is_open = |&(is_leader, point): &(bool, usize)| {
        let stores =
            answer.market.iter().flat_map(|market| if is_leader { &market.leader } else { &market.follower });
        !store.editing && stores.into_iter().any(|store| store.0 == point)
    };
    let lit = on_map.or(*in_table).filter(is_open);
    let wants_baseline = store.settings.method != Method::Median
        && store.stores_in_turn().0 > 0
        && !store.editing
        && answer.outcome.is_some()
        && (answer.phase != Phase::Running || data.instance.points().len() < LARGE);
    let baseline = use_answer(wants_baseline.then(|| {
        Job::variant(store, |settings| {
            (settings.method, settings.engine, settings.time_limit) =
                (Method::Median, Engine::Search, Some(BASELINE_SECONDS))
        })
    }));
    let baseline = baseline.answer.outcome.filter(|_| baseline.answer.phase == Phase::Done);

    let on_gesture = Callback::from({
        let (store, selected) = (store.clone(), selected.setter());
        move |gesture| {
            if store.editing {
                let (edit, point) = edit_by_gesture(&store.data, gesture);
                edit.into_iter().for_each(|edit| store.dispatch(Action::Edit(edit)));
                selected.set(point);
            }
        }
    });
    let selected = selected.filter(|&point| store.editing && point < data.instance.points().len());
    let draggable =
        if store.editing && data.can_move_points() { Draggable::Everything } else { Draggable::Nothing };
    let outcome = answer.outcome.as_deref();
    let lesson = match (store.stores_in_turn(), data.source()) {
        ((0, _), _) => "The leader stays as it is. The follower opens wherever it wins most.",
        ((_, 0), _) => "The leader opens against rivals who stay put.",
        _ if store.settings.swap => "The firms are swapped: the one that was the follower now leads.",
        (_, Source::Example(example)) => example.lesson,
        _ => "The leader opens first. The follower sees where, and opens wherever it wins most.",
    };
    let cautions = store
        .settings
        .warning(&data.instance)
        .into_iter()
        .chain(outcome.iter().flat_map(|outcome| &outcome.notes).map(|note| sentence(note)));
    html! {
        <>
            <MapView scene={Scene { selected, lit, sought: (*sought).clone(), ..Scene::of(store, answer) }} {draggable} {on_point} on_gesture={&on_gesture} />
            <section class="panel" aria-label="Result" tabindex="0">
                if store.editing {
                    <Editor store={store.clone()} {selected} {on_gesture} />
                } else {
                    <div class="panel-head">
                        <h2>{if store.stores_in_turn().0 == 0 { "Where would a rival hurt most?" } else { "Where should the leader open?" }}</h2>
                        <button class="icon" aria-label="Edit the map" title="Edit the map" onclick={on(store, |_, _| Action::SetEditing(true))}>{icon("edit")}</button>
                    </div>
                    <p class="aside optional">{lesson}</p>
                }
                {shares(outcome.map(|outcome| outcome.follower_demand), data.instance.total_demand())}
                <p class="verdict" data-testid="verdict" aria-live={if answer.phase == Phase::Running { "off" } else { "polite" }}>{headline(store, answer)}</p>
                if let Some(demand) = answer.market.as_ref().map(|market| market.unreached.iter().sum()).filter(|&demand| demand > 0.0) {
                    <p class="aside" data-testid="unreached">{format!("Neither firm reaches {} of the demand. It is split as a tie.", percent(demand, data.instance.total_demand()))}</p>
                }
                for caution in cautions {
                    <p class="problem">{caution}</p>
                }
                if let Some(rule) = store.settings.rule_with_fitting_offset(&data.instance) {
                    <button class="remedy" onclick={configure(store, move |settings, _| settings.rule = rule)}>{"Use an offset that fits"}</button>
                }
                if let Some(market) = answer.market.as_ref().filter(|_| !store.editing) {
                    {stages(market, data.instance.total_demand(), store.stores_in_turn())}
                    {tables(data, market, lit, &on_row, &on_choose)}
                }
                if let Some((found, median)) = outcome.zip(baseline) {
                    {beside_the_median(found, &median)}
                }
            </section>
        </>
    }
}
