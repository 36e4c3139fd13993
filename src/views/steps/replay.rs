//! A place in the replay of a run, with its map, its words and its buttons.

use foothold::Method;
use gloo_timers::callback::Timeout;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::narration::{Frame, MethodStage, consequence, ending, frame};
use crate::canvas::{Marks, Scene};
use crate::jobs::{Answer, Job, Phase, use_answer};
use crate::state::Store;
use crate::widgets::icon;
use crate::worker::solver::Question;

// A long run plays faster, so that it still fits in a lecture.
const WHOLE_REPLAY_MILLISECONDS: usize = 90_000;
const SHORTEST_PAUSE: usize = 150;
const LONGEST_PAUSE: usize = 1_400;

pub struct Replay {
    /// The step that is shown, from 0. A finished run has one more than it recorded, which sums it up.
    pub index: usize,
    pub last: usize,
    pub stage: Option<MethodStage>,
    pub scene: Scene,
    /// The buttons and the slider, and under them the step in words.
    pub controls: Html,
    /// Goes to a step, and pauses there.
    pub go_to: Callback<usize>,
}

/// What the worker is asked about a frame that has a reply.
fn question(store: &Store, answer: &Answer, frame: &Frame, index: usize) -> Option<Question> {
    let (p, r) = store.stores_in_turn();
    if frame.follower.is_empty() && (r > 0 || frame.leader.is_empty()) {
        return None;
    }
    let leader = frame.leader.clone();
    let follower = frame.follower.clone();
    let rules_out =
        store.settings.method == Method::Exact && p > 0 && frame.stage == Some(MethodStage::Reply);
    Some(match answer.steps.get(index) {
        Some(step) if rules_out && step.upper_bound < store.data.instance.total_demand() => {
            Question::Explain { leader, follower, best: step.upper_bound }
        }
        _ => Question::Market { leader, follower },
    })
}

/// `go` takes a step's index, and whether to play on from there.
fn transport(index: usize, count: usize, is_playing: bool, go: &Callback<(usize, bool)>) -> Html {
    let last = count.saturating_sub(1);
    let button = |name: &'static str, label: &'static str, to: (usize, bool), disabled: bool| {
        html! {
            <button class={classes!("icon", matches!(name, "play" | "pause").then_some("primary"))} aria-label={label} title={label} {disabled} onclick={go.reform(move |_| to)}>{icon(name)}</button>
        }
    };
    let slide = |event: InputEvent| {
        (event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize, false)
    };
    html! {
        <div class="transport">
            {button("back", "Previous step", (index.saturating_sub(1), false), index == 0)}
            if is_playing {
                {button("pause", "Pause", (index, false), false)}
            } else {
                {button("play", "Play the steps", (if index == last { 0 } else { index }, true), last == 0)}
            }
            {button("forward", "Next step", (index + 1, false), index == last)}
            <input type="range" aria-label="Step" min="0" max={last.to_string()} value={index.to_string()} oninput={go.reform(slide)} />
            <span data-testid="step-count">{format!("{} / {count}", (index + 1).min(count))}</span>
        </div>
    }
}

/// A replay that is not `in_use` asks the workers nothing.
#[hook]
pub fn use_replay(store: &Store, answer: &Answer, in_use: bool) -> Replay {
    let position = use_state(|| 0);
    let playing = use_state_eq(|| false);
    let finished = if answer.phase == Phase::Running { None } else { answer.outcome.as_deref() };
    let count = answer.steps.len() + usize::from(finished.is_some());
    let last = count.saturating_sub(1);
    let index = (*position).min(last);
    let go = use_callback(
        (position.setter(), playing.setter()),
        |(index, plays): (usize, bool), (position, playing)| {
            position.set(index);
            playing.set(plays);
        },
    );
    use_effect_with((store.data.clone(), store.settings.clone(), go.clone()), |(.., go)| go.emit((0, false)));
    use_effect_with((*playing, index, index == last), {
        let go = go.clone();
        let pause = (WHOLE_REPLAY_MILLISECONDS / (last + 1)).clamp(SHORTEST_PAUSE, LONGEST_PAUSE) as u32;
        move |&(is_playing, index, is_at_end)| {
            let next = if is_at_end { (index, false) } else { (index + 1, true) };
            let timer = is_playing.then(|| Timeout::new(pause, move || go.emit(next)));
            move || drop(timer)
        }
    });

    let frame = match finished {
        Some(outcome) if index == last => ending(store, outcome),
        _ => frame(store, &answer.steps, index),
    };
    let question = if in_use { question(store, answer, &frame, index) } else { None };
    let has_reply = question.is_some();
    let asked = use_answer(question.map(|question| Job::new(store, question)));
    let market = if has_reply { asked.answer.market.or(asked.earlier.market) } else { None };
    let ruled_out = asked.answer.ruled_out;
    let marks = Marks {
        ruled_out: ruled_out.as_ref().map(|ruled_out| ruled_out.sites.clone()).unwrap_or_default(),
        ..frame.marks
    };
    Replay {
        index,
        last,
        stage: frame.stage,
        scene: Scene { leader: frame.leader, follower: frame.follower, marks, market, ..Scene::empty(store) },
        controls: html! {
            <>
                {transport(index, count, *playing, &go)}
                <p class="narration" data-testid="narration" aria-live="polite">{frame.text}{ruled_out.as_ref().map(consequence)}</p>
            </>
        },
        go_to: go.reform(|index| (index, false)),
    }
}
