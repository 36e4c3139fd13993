//! A position that a person places by hand, with the other firm's best answer and the score.

use foothold::{Engine, Method, OpenTo, Role, Site, Status};
use yew::prelude::*;

use super::{moves, score};
use crate::canvas::{Draggable, Gesture, Marks, Scene};
use crate::jobs::{Answer, Job, Phase, use_answer};
use crate::shares::Shares;
use crate::state::{self, Action, State, Store};
use crate::wording::{counted, percent, sentence};
use crate::worker::solver::Question;

const WAITING: &str = "Waiting for the solver…";

/// What the player has asked to see.
#[derive(Clone, Copy, Default)]
pub struct Help {
    pub hints: bool,
    pub best_sites: bool,
}

pub struct Board {
    pub scene: Scene,
    pub draggable: Draggable,
    pub on_gesture: Callback<Gesture>,
    pub shares: Option<Shares>,
    /// The player's share in percent, once all stores are placed, if it can serve as a challenge.
    pub my_share: Option<f64>,
    pub score: String,
    pub is_busy: bool,
    pub awaits_hints: bool,
}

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

/// The number of stores that the player places.
fn stores_to_place(state: &State) -> usize {
    let (p, r) = state.stores_in_turn();
    if state.play.as_follower { r } else { p }
}

/// The questions about the position and about the hints. `opponent` are the solver's sites for the leader.
fn questions(state: &State, opponent: Option<Vec<Site>>) -> Option<(Question, Question)> {
    let sites = state.play.sites.clone();
    let count = stores_to_place(state);
    let placed = sites[..sites.len().min(count.saturating_sub(1))].to_vec();
    Some(if state.play.as_follower {
        let leader = opponent?;
        (
            Question::Market { leader: leader.clone(), follower: sites },
            Question::FollowerHints { leader, placed },
        )
    } else if sites.is_empty() && count > 0 {
        // With no store placed there is nothing to answer, but asking has the worker ready for the first.
        (Question::Market { leader: Vec::new(), follower: Vec::new() }, Question::LeaderHints { placed })
    } else {
        (Question::Reply { leader: sites }, Question::LeaderHints { placed })
    })
}

/// The sites at which the player may not open.
fn barred_sites(state: &State, scene: &Scene) -> Vec<Site> {
    let instance = &state.data.instance;
    let own_role = state.roles_in_turn()[usize::from(state.play.as_follower)];
    let rivals_only = if own_role == Role::Leader { OpenTo::Follower } else { OpenTo::Leader };
    let is_rivals = |&site: &Site| instance.points()[instance.site_point(site)].open_to == rivals_only;
    let mut barred: Vec<Site> = instance.sites().filter(is_rivals).collect();
    if !state.play.as_follower {
        barred.extend(&scene.marks.forbidden);
    } else if state.settings.exclusive {
        barred.extend(&scene.leader);
    }
    barred
}

/// The score of a full position, beside the solver's `answer`.
fn score_in_words(state: &State, shares: Shares, answer: &Answer, help: Help) -> String {
    let Some(best) = answer.outcome.as_ref().filter(|outcome| outcome.status != Status::Unproven) else {
        return WAITING.into();
    };
    let play = &state.play;
    let total = shares.total;
    if play.as_follower && shares.at_home.is_some() {
        // The solver's follower holds the leader down, which need not win it most.
        let [left, least] = [shares.leader, best.leader_demand].map(|demand| percent(demand, total));
        return format!("You leave the leader {left}. The reply that hurts most leaves {least}.");
    }
    let (verb, mine, most) = if play.as_follower {
        ("win", total - shares.leader, best.follower_demand)
    } else {
        ("keep", shares.leader, best.leader_demand)
    };
    let comparison = match play.to_beat {
        Some(to_beat) if !help.best_sites => score::beside_the_challenge(mine, to_beat, total),
        _ => score::beside_the_best(mine, most, total, play.as_follower || best.status == Status::Optimal),
    };
    format!("You {verb} {}. {comparison}", percent(mine, total))
}

fn prompt(left: usize, is_first: bool) -> String {
    let stores =
        if is_first { counted(left, "store", "stores") } else { counted(left, "more store", "more stores") };
    format!("Place {stores} on the map.")
}

/// `answer` is the experiment's own. With no `help` given, the board is not in use, and asks the workers nothing.
#[hook]
pub fn use_board(store: &Store, answer: &Answer, help: Option<Help>) -> Board {
    let dragged = use_mut_ref(|| None);
    let play = &store.play;
    let count = stores_to_place(store);
    let solved = answer.outcome.as_ref().filter(|outcome| outcome.status != Status::Unproven);
    let opponent = solved.map(|outcome| outcome.leader_sites.clone());
    let (position, hints) = if help.is_some() { questions(store, opponent.clone()) } else { None }.unzip();
    let help = help.unwrap_or_default();
    let asked = use_answer(position.map(|question| job(store, question)));
    let hints = if help.hints && count > 0 { hints } else { None };
    let hints = use_answer(hints.map(|question| job(store, question))).answer;

    let is_busy = asked.answer.phase == Phase::Running;
    let shown = if is_busy && asked.answer.market.is_none() { &asked.earlier } else { &asked.answer };
    let is_waiting = !play.as_follower && play.sites.is_empty() && count > 0;
    let market = shown.market.clone().filter(|market| !market.leader.is_empty() && !is_waiting);
    let shares = market.as_ref().map(|market| Shares::of_market(market, store.data.instance.total_demand()));
    let final_shares = if play.sites.len() == count { shares } else { None };

    let reply = if market.is_some() { Scene::of(store, shown).follower } else { Vec::new() };
    let (leader, follower) = if play.as_follower {
        (opponent.unwrap_or_default(), play.sites.clone())
    } else {
        (play.sites.clone(), reply)
    };
    let revealed = match solved {
        Some(best) if help.best_sites && play.as_follower => best.follower_sites.clone(),
        Some(best) if help.best_sites => best.leader_sites.clone(),
        _ => Vec::new(),
    };
    let empty = Scene::empty(store);
    let marks = Marks { revealed, ..empty.marks.clone() };
    let scene = Scene { leader, follower, market, hints: hints.hints, marks, ..empty };

    let barred = barred_sites(store, &scene);
    let on_gesture = Callback::from({
        let store = store.clone();
        move |gesture| {
            let before = store.play.sites.clone();
            let sites =
                moves::after_gesture(&store.data, before, count, &barred, gesture, &mut dragged.borrow_mut());
            if let Some(sites) = sites.filter(|sites| *sites != store.play.sites) {
                store.dispatch(Action::Play(state::Play { sites, ..store.play }));
            }
        }
    });
    let score = match (&asked.answer.phase, final_shares) {
        (Phase::Refused(error), _) => sentence(&error.message()),
        (Phase::Crashed(cause), _) => sentence(cause),
        (_, Some(shares)) => score_in_words(store, shares, answer, help),
        _ if play.sites.len() == count || (play.as_follower && solved.is_none()) => WAITING.into(),
        _ => prompt(count.saturating_sub(play.sites.len()), play.sites.is_empty()),
    };
    let my_demand = |shares: Shares| match shares.at_home {
        _ if !play.as_follower => Some(shares.leader),
        None => shares.follower,
        Some(_) => None,
    };
    Board {
        scene,
        draggable: Draggable::Points(
            play.sites.iter().map(|&site| store.data.instance.site_point(site)).collect(),
        ),
        on_gesture,
        shares,
        my_share: final_shares.and_then(|shares| Some(100.0 * my_demand(shares)? / shares.total)),
        score,
        is_busy,
        awaits_hints: help.hints && hints.phase == Phase::Running,
    }
}
