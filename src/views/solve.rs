//! Solve: the answer, in words, shares and sites.

use foothold::{Engine, Market, Method, Outcome, Source};
use yew::prelude::*;

use super::Props;
use crate::canvas::{Draggable, MapView, Scene};
use crate::components::{Editor, edit_by_gesture, icon, shares};
use crate::data::Data;
use crate::jobs::{Answer, Job, Phase, use_answer};
use crate::state::{Action, on};
use crate::wording::{amount, percent, points_above, sentence, verdict};

const BASELINE_SECONDS: f64 = 20.0;
/// A longer list is in the saved CSV.
const MAX_ROWS: usize = 60;

fn sites_table(data: &Data, caption: &str, stores: &[(usize, f64)], testid: &'static str) -> Html {
    let mut stores = stores.to_vec();
    stores.sort_by(|a, b| b.1.total_cmp(&a.1));
    html! {
        <table class="sites" data-testid={testid}>
            <thead><tr><th scope="col">{caption}</th><th scope="col">{"wins"}</th></tr></thead>
            <tbody>
                for &(point, demand) in stores.iter().take(MAX_ROWS) {
                    <tr class={classes!((!data.instance.points()[point].role.is_site()).then_some("existing"))} data-id={data.instance.label(point).to_owned()}>
                        <th scope="row" title={data.name_of(point)}>{data.name_of(point)}</th><td>{amount(demand)}</td>
                    </tr>
                }
                if stores.len() > MAX_ROWS {
                    <tr><td colspan="2">{format!("and {} more", stores.len() - MAX_ROWS)}</td></tr>
                }
            </tbody>
        </table>
    }
}

fn has_long_names(data: &Data, market: &Market) -> bool {
    market.leader.iter().chain(&market.follower).any(|&(point, _)| data.name_of(point).chars().count() > 10)
}

fn beside_the_median(found: &Outcome, median: &Outcome) -> Html {
    let lost = points_above(found.leader_demand, median.leader_demand, found.total_demand);
    let difference = match lost {
        0.05.. => format!(", {lost:.1} points less"),
        ..-0.05 => format!(", {:.1} points more", -lost),
        _ => ", the same".into(),
    };
    let at_most = if median.status == foothold::Status::Unproven { "at most " } else { "" };
    html! {
        <p class="baseline" data-testid="baseline">
            {"A leader who ignored the follower, and opened nearest to customers (the p-median), would keep "}{at_most}
            <b>{percent(median.leader_demand, median.total_demand)}</b>{difference}{"."}
        </p>
    }
}

fn headline(data: &Data, answer: &Answer) -> String {
    match (&answer.phase, &answer.outcome) {
        _ if data.instance.points().is_empty() => "The map is empty: add a few points.".into(),
        (Phase::Refused(cause), _) => sentence(cause),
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
    let wants_baseline =
        store.settings.method != Method::Median && !store.editing && answer.outcome.is_some();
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
    let lesson = if let Source::Example(example) = data.source() { example.lesson } else { "" };
    let cautions = store
        .settings
        .warning(&data.instance)
        .into_iter()
        .chain(outcome.iter().flat_map(|outcome| &outcome.notes).map(|note| sentence(note)));
    html! {
        <>
            <MapView scene={Scene { selected, ..Scene::of(data, answer) }} {draggable} on_gesture={&on_gesture} />
            <section class="panel" aria-label="Result" tabindex="0">
                if store.editing {
                    <Editor store={store.clone()} {selected} {on_gesture} />
                } else {
                    <div class="panel-head">
                        <h2>{"Where should the leader open?"}</h2>
                        <button class="icon" aria-label="Edit the map" title="Edit the map" onclick={on(store, |_, _| Action::SetEditing(true))}>{icon("edit")}</button>
                    </div>
                    <p class="aside optional">{if lesson.is_empty() { "The leader opens first. The follower sees where, and opens wherever it wins most." } else { lesson }}</p>
                }
                {shares(outcome.map(|outcome| outcome.follower_demand), data.instance.total_demand())}
                <p class="verdict" data-testid="verdict" aria-live={if answer.phase == Phase::Running { "off" } else { "polite" }}>{headline(data, answer)}</p>
                if let Some(demand) = answer.market.as_ref().map(|market| market.unreached.iter().sum()).filter(|&demand| demand > 0.0) {
                    <p class="aside" data-testid="unreached">{format!("Neither firm reaches {} of the demand. It is split as a tie.", percent(demand, data.instance.total_demand()))}</p>
                }
                for caution in cautions {
                    <p class="problem">{caution}</p>
                }
                if let Some(market) = answer.market.as_ref().filter(|_| !store.editing) {
                    <div class={classes!("pairs", has_long_names(data, market).then_some("long-names"))}>
                        {sites_table(data, "Leader's site", &market.leader, "leader-sites")}
                        {sites_table(data, "Follower's site", &market.follower, "follower-sites")}
                    </div>
                }
                if let Some((found, median)) = outcome.zip(baseline) {
                    {beside_the_median(found, &median)}
                }
            </section>
        </>
    }
}
