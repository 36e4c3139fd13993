//! Play: place one firm's stores by hand, against the other's best.

mod board;
mod moves;
mod score;

use foothold::Site;
use yew::prelude::*;

use super::distances::distance_table;
use super::props::Props;
use crate::address::share;
use crate::canvas::MapView;
use crate::state::{self, Action, State, Store, on};
use crate::widgets::{Segments, shares};
pub(super) use board::{Help, use_board};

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
    let board = use_board(store, answer, Some(Help { hints: *hinting, best_sites: *revealed }));
    let data = &store.data;
    let play = &store.play;
    let scene = &board.scene;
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
    let firms = store.firm_names();
    let lists = [
        ("leader", &*firms[0], &scene.leader),
        ("follower", &*firms[1], &scene.follower),
        ("revealed", "Best", &scene.marks.revealed),
    ];
    html! {
        <>
            <MapView scene={scene.clone()} draggable={board.draggable} on_gesture={board.on_gesture} />
            <section class="panel" aria-label="Play" tabindex="0">
                <Segments label="Your side" value={if play.as_follower { "follower" } else { "leader" }}
                    options={vec![("leader", "Play the leader"), ("follower", "Play the follower")]}
                    on_change={on(store, |_, side: String| Action::Play(state::Play { as_follower: side == "follower", ..Default::default() }))} />
                <p class="aside optional">{instructions}</p>
                <div class={classes!("settling", "first-on-a-phone", board.is_busy.then_some("pending"))} data-testid="play" aria-busy={board.is_busy.to_string()}>
                    {shares(board.shares, &firms)}
                    <p class="verdict" data-testid="score" aria-live="polite">{board.score}</p>
                    if let Some(share) = play.to_beat {
                        <p class="baseline">{"The share to beat is "}<b>{format!("{share:.1}%")}</b>{"."}</p>
                    }
                </div>
                <div class="row first-on-a-phone">
                    {toggle(if board.awaits_hints { "Hint…" } else { "Hint" }, &hinting)}
                    {toggle("Reveal the best", &revealed)}
                    <button disabled={play.sites.is_empty()} onclick={on(store, |state, _| Action::Play(state::Play { sites: Vec::new(), ..state.play }))}>{"Clear"}</button>
                </div>
                <div>
                    for (class, title, sites) in lists.into_iter().filter(|(.., sites)| !sites.is_empty()) {
                        <p class="aside" data-testid={format!("play-{class}")}><span class={classes!("key", class)} />{format!("{title}: {}", names(sites))}</p>
                    }
                </div>
                {distance_table(data, true)}
                {sharing(store, board.my_share)}
            </section>
        </>
    }
}
