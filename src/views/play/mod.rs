//! Play: place one firm's stores by hand, against the other's best.

mod moves;
mod score;

use foothold::{Engine, Method, OpenTo, Role, Site, Status};
use yew::prelude::*;

use super::props::Props;
use crate::address::share;
use crate::canvas::{Draggable, MapView, Marks, Scene};
use crate::jobs::{Job, Phase, use_answer};
use crate::state::{self, Action, State, Store, on};
use crate::widgets::{Segments, shares};
use crate::wording::{counted, percent, sentence};
use crate::worker::solver::Question;

/// Questions about a position don't depend on how the experiment itself is solved.
fn job(state: &State, question: Question) -> Job {
    let mut job = Job::variant(state, |settings| {
        settings.method = Method::Exact;
        settings.engine = Engine::Search;
        settings.time_limit = None;
        settings.gap = None;
    });
    job.question = question;
    job
}

fn sharing(store: &Store, my_share: Option<f64>) -> Html {
    let button = |text: &'static str, to_beat: Option<f64>, said: &'static str| {
        let store = store.clone();
        let onclick = move |_| {
            let sites = if to_beat.is_some() { Vec::new() } else { store.play.sites.clone() };
            share(
                &store,
                State { play: state::Play { sites, to_beat, ..store.play }, ..(*store).clone() }.link(),
                said,
            );
        };
        html! { <button disabled={my_share.is_none()} {onclick}>{text}</button> }
    };
    html! {
        <div class="row">
            {button("Share this position", None, "Link copied. It opens on your sites, and keeps the best ones hidden.")}
            {button("Share as a challenge", my_share, "Link copied. It opens on an empty board, with your share as the one to beat.")}
        </div>
    }
}

#[function_component]
pub fn Play(Props { store, answer }: &Props) -> Html {
    let hinting = use_state(|| false);
    let revealed = use_state(|| false);
    let dragged = use_mut_ref(|| None);
    let data = &store.data;
    let play = &store.play;
    let (p, r) = store.stores_in_turn();
    let count = if play.as_follower { r } else { p };
    let total = data.instance.total_demand();
    let solved = answer.outcome.as_ref().filter(|outcome| outcome.status != Status::Unproven);
    let opponent = solved.map(|outcome| outcome.leader_sites.clone());
    let placed = play.sites[..play.sites.len().min(count.saturating_sub(1))].to_vec();

    let is_waiting = !play.as_follower && play.sites.is_empty() && p > 0;
    let (position, hints) = match (play.as_follower, opponent.clone()) {
        // With no store placed there is nothing to answer, but asking has the worker ready for the first.
        (false, _) if is_waiting => (
            Some(Question::Market { leader: Vec::new(), follower: Vec::new() }),
            Some(Question::LeaderHints { placed }),
        ),
        (false, _) => {
            (Some(Question::Reply { leader: play.sites.clone() }), Some(Question::LeaderHints { placed }))
        }
        (true, Some(leader)) => (
            Some(Question::Market { leader: leader.clone(), follower: play.sites.clone() }),
            Some(Question::FollowerHints { leader, placed }),
        ),
        (true, None) => (None, None),
    };
    let asked = use_answer(position.map(|question| job(store, question)));
    let hints = if *hinting && count > 0 { hints } else { None };
    let hints = use_answer(hints.map(|question| job(store, question))).answer;
    let pending = asked.answer.market.is_none() && asked.answer.phase == Phase::Running;
    let shown = if pending { &asked.earlier } else { &asked.answer };
    let market = shown.market.clone().filter(|market| !market.leader.is_empty() && !is_waiting);

    let won = market.as_ref().map(|market| market.follower_demand());
    let mine = if play.sites.len() == count {
        won.map(|won| if play.as_follower { won } else { total - won })
    } else {
        None
    };
    let best = solved.map(|outcome| {
        if play.as_follower {
            (outcome.follower_demand, &outcome.follower_sites)
        } else {
            (outcome.leader_demand, &outcome.leader_sites)
        }
    });
    let leader = if play.as_follower { opponent.unwrap_or_default() } else { play.sites.clone() };
    let follower = if play.as_follower {
        play.sites.clone()
    } else if market.is_some() {
        Scene::of(store, shown).follower
    } else {
        Vec::new()
    };
    let marks = Marks {
        revealed: match best {
            Some((_, sites)) if *revealed => sites.clone(),
            _ => Vec::new(),
        },
        ..Scene::empty(store).marks
    };
    let at_home = market.as_ref().and_then(|market| market.outside_demand);
    let scene = Scene { leader, follower, market, hints: hints.hints, marks, ..Scene::empty(store) };

    let on_gesture = Callback::from({
        let store = store.clone();
        let instance = &store.data.instance;
        let rivals_only = if store.roles_in_turn()[usize::from(play.as_follower)] == Role::Leader {
            OpenTo::Follower
        } else {
            OpenTo::Leader
        };
        let mut barred: Vec<_> = instance
            .sites()
            .filter(|&site| instance.points()[instance.site_point(site)].open_to == rivals_only)
            .collect();
        if !play.as_follower {
            barred.extend(&scene.marks.forbidden);
        } else if store.settings.exclusive {
            barred.extend(&scene.leader);
        }
        move |gesture| {
            let sites = moves::after_gesture(
                &store.data,
                store.play.sites.clone(),
                count,
                &barred,
                gesture,
                &mut dragged.borrow_mut(),
            );
            if let Some(sites) = sites.filter(|sites| *sites != store.play.sites) {
                store.dispatch(Action::Play(state::Play { sites, ..store.play }));
            }
        }
    });
    let proven = play.as_follower || solved.is_some_and(|outcome| outcome.status == Status::Optimal);
    let status = match (&asked.answer.phase, mine, best) {
        (Phase::Refused(error), ..) => sentence(&error.message()),
        (Phase::Crashed(cause), ..) => sentence(cause),
        (_, Some(mine), Some((best, _))) => format!(
            "You {} {}. {}",
            if play.as_follower { "win" } else { "keep" },
            percent(mine, total),
            match play.to_beat {
                Some(to_beat) if !*revealed => score::beside_the_challenge(mine, to_beat, total),
                _ => score::beside_the_best(mine, best, total, proven),
            }
        ),
        (_, _, None) if play.as_follower || mine.is_some() => "Waiting for the solver's sites…".into(),
        _ => format!(
            "Place {} on the map.",
            counted(
                count.saturating_sub(play.sites.len()),
                if play.sites.is_empty() { "store" } else { "more store" },
                if play.sites.is_empty() { "stores" } else { "more stores" }
            )
        ),
    };
    let toggle = |text: &'static str, state: &UseStateHandle<bool>| {
        let on = **state;
        let state = state.setter();
        html! { <button aria-pressed={on.to_string()} onclick={move |_| state.set(!on)}>{text}</button> }
    };
    let names = |sites: &[Site]| {
        sites.iter().map(|&site| data.name_of(data.instance.site_point(site))).collect::<Vec<_>>().join(", ")
    };
    let instructions = if play.as_follower {
        "The leader has opened at the solver's sites. Click to open yours, and take as much as you can."
    } else {
        "Click to open a store, drag to move it, click it again to close it. The follower answers at once with its best reply."
    };
    html! {
        <>
            <MapView scene={scene.clone()} draggable={Draggable::Points(play.sites.iter().map(|&site| data.instance.site_point(site)).collect())} {on_gesture} />
            <section class="panel" aria-label="Play" tabindex="0">
                <Segments label="Your side" value={if play.as_follower { "follower" } else { "leader" }} options={vec![("leader", "Play the leader"), ("follower", "Play the follower")]}
                    on_change={on(store, |_, side: String| Action::Play(state::Play { as_follower: side == "follower", ..Default::default() }))} />
                <p class="aside optional">{instructions}</p>
                <div class={classes!("settling", (asked.answer.phase == Phase::Running).then_some("pending"))} data-testid="play" aria-busy={(asked.answer.phase == Phase::Running).to_string()}>
                    {shares(won, at_home, total)}
                    <p class="verdict" data-testid="score" aria-live="polite">{status}</p>
                    if let Some(share) = play.to_beat {
                        <p class="baseline">{"The share to beat is "}<b>{format!("{share:.1}%")}</b>{"."}</p>
                    }
                    for (class, title, sites) in [("leader", "Leader", &scene.leader), ("follower", "Follower", &scene.follower), ("revealed", "Best", &scene.marks.revealed)].into_iter().filter(|(.., sites)| !sites.is_empty()) {
                        <p class="aside" data-testid={format!("play-{class}")}><span class={classes!("key", class)} />{format!("{title}: {}", names(sites))}</p>
                    }
                </div>
                <div class="row">
                    {toggle(if *hinting && hints.phase == Phase::Running { "Hint…" } else { "Hint" }, &hinting)}
                    {toggle("Reveal the best", &revealed)}
                    <button disabled={play.sites.is_empty()} onclick={on(store, |state, _| Action::Play(state::Play { sites: Vec::new(), ..state.play }))}>{"Clear"}</button>
                </div>
                {sharing(store, mine.map(|mine| 100.0 * mine / total))}
            </section>
        </>
    }
}
