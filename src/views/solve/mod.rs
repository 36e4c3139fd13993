//! Solve: the answer, in words, shares and sites.

mod alternatives;
mod baseline;
mod cautions;
mod decisions;
mod editor;
mod stores;
mod without_proof;

use std::rc::Rc;

use foothold::{Example, Method, Outcome, Source, Status};
use yew::prelude::*;

use super::distances::distance_table;
use super::learn::HAS_LEARNT;
use super::props::Props;
use crate::canvas::{Draggable, Gesture, MapView, Scene};
use crate::jobs::{Answer, Job, Phase, use_answer};
use crate::shares::Shares;
use crate::state::{Action, State, View, on};
use crate::storage::preference;
use crate::widgets::{icon, shares};
use crate::wording::{percent, sentence, tolerance, verdict};
use crate::worker::solver::Question;
use alternatives::{irreplaceable, plan_list, ranking_account, switches};
use baseline::{beside_the_median, use_baseline};
use decisions::{Decisions, SiteOffer};
use editor::{Editor, edit_by_gesture};
use stores::{stages, tables};

fn lesson(state: &State) -> &'static str {
    match (state.stores_in_turn(), state.data.source()) {
        ((0, _), _) => "The leader stays as it is. The follower opens wherever it wins most.",
        ((_, 0), _) => "The leader opens against rivals who stay put.",
        _ if state.settings.swap => "The firms are swapped: the one that was the follower now leads.",
        (_, Source::Example(example))
            if !example.settings().rule.is_proportional() || state.settings.rule.is_proportional() =>
        {
            example.lesson
        }
        _ => "The leader opens first. The follower sees where, and opens wherever it wins most.",
    }
}

fn headline(state: &State, answer: &Answer) -> String {
    let data = &state.data;
    match (&answer.phase, &answer.outcome) {
        _ if data.instance.points().is_empty() => "The map is empty: add a few points.".into(),
        (Phase::Refused(error), _) => sentence(&error.message()),
        (_, Some(outcome)) if state.stores_in_turn().0 == 0 && outcome.status == Status::Optimal => {
            let share = |demand| percent(demand, outcome.total_demand);
            let within = tolerance(outcome);
            // Where customers may stay at home, the reply that hurts most need not be the one that wins most.
            if state.settings.outside.is_some() {
                format!(
                    "The follower can hold the leader to {} of the demand, and it is proven that no other sites hurt more{within}.",
                    share(outcome.leader_demand)
                )
            } else {
                format!(
                    "The follower can win {} of the demand, and it is proven that no other sites win more{within}.",
                    share(outcome.follower_demand)
                )
            }
        }
        (phase, Some(outcome)) => {
            let among = if !state.settings.require.is_empty() || !state.settings.forbid.is_empty() {
                " that fit your decisions"
            } else if data.instance.thinned_from().is_some() {
                " among these candidates"
            } else {
                ""
            };
            state.with_brand(&verdict(outcome, *phase == Phase::Running, among))
        }
        (Phase::Running, None) => "Looking for the leader's best sites…".into(),
        (_, None) => "The run ended before any sites were found.".into(),
    }
}

#[function_component]
pub fn Solve(Props { store, answer }: &Props) -> Html {
    let data = &store.data;
    let selected = use_state_eq(|| None);
    let on_map = use_state_eq(|| None);
    let in_table = use_state_eq(|| None);
    let [on_point, on_row] = [&on_map, &in_table].map(|state| {
        let state = state.setter();
        Callback::from(move |store| state.set(store))
    });
    let sought = use_state(|| None);
    let on_choose = use_callback(sought.setter(), |point: usize, sought| sought.set(Some(Rc::new(point))));
    let picked = use_state_eq(|| None);
    let is_ranking = use_state_eq(|| false);
    let can_decide = store.stores_in_turn().0 > 0;
    let is_ranking_now = *is_ranking && can_decide && !store.editing;
    let ranked = use_answer(is_ranking_now.then(|| Job {
        question: Question::Rank,
        ..Job::variant(store, |settings| settings.set_method(Method::Exact))
    }));
    // A choice among the plans holds for one outcome.
    let chosen_plan = use_state(|| None::<(Rc<Outcome>, usize)>);
    let is_current = |(outcome, _): &&(Rc<Outcome>, usize)| {
        answer.outcome.as_ref().is_some_and(|current| Rc::ptr_eq(current, outcome))
    };
    let shown = chosen_plan.as_ref().filter(is_current).map_or(0, |(_, index)| *index);
    let plans = answer.outcome.as_ref().map_or(&[][..], |outcome| &outcome.plans);
    let runner_up = if shown > 0 { plans.get(shown) } else { None };
    let its_market = use_answer(runner_up.map(|plan| {
        Job::new(
            store,
            Question::Market { leader: plan.leader_sites.clone(), follower: plan.follower_sites.clone() },
        )
    }));
    let market = if runner_up.is_some() { its_market.answer.market } else { answer.market.clone() };
    let is_open = |&(is_leader, point): &(bool, usize)| {
        let stores =
            market.iter().flat_map(|market| if is_leader { &market.leader } else { &market.follower });
        !store.editing && stores.into_iter().any(|store| store.0 == point)
    };
    let lit = on_map.or(*in_table).filter(is_open);
    let baseline = use_baseline(store, answer);

    let on_gesture = Callback::from({
        let store = store.clone();
        let selected = selected.setter();
        let pick = picked.setter();
        move |gesture| {
            if store.editing {
                let (edit, point) = edit_by_gesture(&store.data, gesture);
                if let Some(edit) = edit {
                    store.dispatch(Action::Edit(edit));
                }
                selected.set(point);
            } else if let Gesture::Tap { point, .. } = gesture {
                pick.set(point);
            }
        }
    });
    let selected = selected.filter(|&point| store.editing && point < data.instance.points().len());
    let draggable =
        if store.editing && data.can_move_points() { Draggable::Everything } else { Draggable::Nothing };
    let outcome = answer.outcome.as_deref();
    let mut scene = Scene { selected, lit, sought: (*sought).clone(), ..Scene::of(store, answer) };
    if let Some(plan) = runner_up {
        scene.leader = plan.leader_sites.clone();
        scene.follower = plan.follower_sites.clone();
        scene.market = market.clone();
    }
    scene.marks.irreplaceable = ranked.answer.ranking.as_deref().map(irreplaceable).unwrap_or_default();
    scene.ranking.clone_from(&ranked.answer.ranking);
    let can_pick = can_decide && !store.editing && !store.settings.swap;
    let picked_site = if can_pick { picked.and_then(|point| scene.site_at(point)) } else { None };
    let unpick = picked.setter();
    let choose_plan = chosen_plan.setter();
    let answered = answer.outcome.clone();
    let on_plan =
        Callback::from(move |index| choose_plan.set(answered.clone().map(|outcome| (outcome, index))));
    let total = data.instance.total_demand();
    let shown_shares = if runner_up.is_some() {
        market.as_ref().map(|market| Shares::of_market(market, total))
    } else {
        answer.shares(store)
    };
    let question = if store.stores_in_turn().0 == 0 {
        "Where would a rival hurt most?"
    } else {
        "Where should the leader open?"
    };
    let is_first_visit = *use_memo((), |()| preference(HAS_LEARNT).is_none());
    let is_first_screen =
        matches!(data.source(), Source::Example(example) if example.name == Example::first().name);
    // The offer takes the place of finer points, so that a first screen stays simple.
    let offers_lesson = is_first_visit && is_first_screen && store.settings == Example::first().settings();
    html! {
        <>
            <MapView {scene} {draggable} {on_point} on_gesture={&on_gesture} />
            if let Some(site) = picked_site { <SiteOffer store={store.clone()} {site} on_close={move |()| unpick.set(None)} /> }
            <section class="panel" aria-label="Result" tabindex="0">
                if store.editing {
                    <Editor store={store.clone()} {selected} {on_gesture} />
                } else {
                    <div class="panel-head">
                        <h2>{store.with_brand(question)}</h2>
                        <button class="icon" aria-label="Edit the map" title="Edit the map" onclick={on(store, |_, _| Action::SetEditing(true))}>{icon("edit")}</button>
                    </div>
                    <p class="aside optional">
                        {store.with_brand(lesson(store))}
                        if offers_lesson {
                            {" "}<button class="link" onclick={on(store, |_, _| Action::Show(View::Learn))}>{"New to this? Take the lesson."}</button>
                        }
                    </p>
                }
                {shares(shown_shares, &store.firm_names())}
                <p class="verdict" data-testid="verdict" aria-live={if answer.phase == Phase::Running { "off" } else { "polite" }}>{runner_up.map_or_else(|| headline(store, answer), |_| format!("This is plan {}, with the best reply to it.", shown + 1))}</p>
                if let Some(demand) = market.as_ref().map(|market| market.unreached.iter().sum()).filter(|&demand| demand > 0.0) {
                    <p class="aside" data-testid="unreached">{format!("{} of the demand has no store of either firm in reach. The shares count it as if it were equally near to both.", percent(demand, total))}</p>
                }
                if let Some(outcome) = outcome && answer.phase == Phase::Running {
                    {without_proof::reassurance(store, outcome)}
                }
                {cautions::cautions(store, outcome)}
                if let Some(outcome) = outcome && !offers_lesson && !store.editing {
                    {cautions::shared_plots(store, outcome)}
                }
                <Decisions store={store.clone()} outcome={answer.outcome.clone()} />
                if can_decide && !store.editing && outcome.is_some() { {switches(store, &is_ranking)} }
                {plan_list(store, plans, shown, &on_plan)}
                if is_ranking_now { {ranking_account(store, &ranked, &on_choose)} }
                if let Some(market) = &market && !store.editing {
                    {stages(store, market)}
                    {tables(store, market, lit, &on_row, &on_choose)}
                }
                if let Some((found, median)) = outcome.zip(baseline) && runner_up.is_none() {
                    {beside_the_median(found, &median)}
                }
                {distance_table(data, false)}
            </section>
        </>
    }
}
