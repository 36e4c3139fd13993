//! Step through: a replay of the run.

mod narration;

use std::rc::Rc;

use foothold::{Method, Step};
use gloo_timers::callback::Timeout;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::props::Props;
use crate::canvas::{MapView, Marks, Scene};
use crate::jobs::{Job, use_answer};
use crate::widgets::{Chart, Series, icon};
use crate::wording::{amount, counted, method_name};
use crate::worker::solver::{MAX_STEPS, Question};
use narration::{MethodStage, consequence, frame, outline};

/// A bound as a staircase, from the first step at which it says anything.
fn staircase(steps: &[Rc<Step>], total: f64, bound: fn(&Step) -> f64, trivial: f64) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = Vec::new();
    for (index, step) in steps.iter().enumerate().filter(|(_, step)| bound(step) != trivial) {
        let x = index as f64;
        let share = 100.0 * bound(step) / total;
        match points.last().map(|last| last[1]) {
            Some(last) if last == share && index + 1 < steps.len() => {}
            last => points.extend(last.map(|last| [x, last]).into_iter().chain([[x, share]])),
        }
    }
    points
}

#[function_component]
pub fn Steps(Props { store, answer }: &Props) -> Html {
    let position = use_state(|| 0);
    let playing = use_state_eq(|| false);
    let data = &store.data;
    let steps = &answer.steps;
    let total = store.data.instance.total_demand();
    let last = steps.len().saturating_sub(1);
    let index = (*position).min(last);
    use_effect_with((data.clone(), store.settings.clone()), {
        let position = position.setter();
        move |_| position.set(0)
    });
    use_effect_with((*playing, index, index == last), {
        let position = position.setter();
        let playing = playing.setter();
        // A long run plays faster, so that it still fits in a lecture.
        let pause = (90_000 / (last + 1)).clamp(150, 1_400) as u32;
        move |&(is_playing, index, at_end)| {
            let timer = is_playing.then(|| {
                Timeout::new(pause, move || if at_end { playing.set(false) } else { position.set(index + 1) })
            });
            move || drop(timer)
        }
    });

    let frame = frame(data, steps, index);
    let has_reply = !frame.follower.is_empty() || (store.stores_in_turn().1 == 0 && !frame.leader.is_empty());
    let is_proof = store.settings.method == Method::Exact && store.stores_in_turn().0 > 0;
    let leader = frame.leader.clone();
    let follower = frame.follower.clone();
    let question = match steps
        .get(index)
        .filter(|step| is_proof && frame.stage == Some(MethodStage::Reply) && step.upper_bound < total)
    {
        Some(step) => Question::Explain { leader, follower, best: step.upper_bound },
        None => Question::Market { leader, follower },
    };
    let asked = use_answer(has_reply.then(|| Job::new(store, question)));
    let market = if has_reply { asked.answer.market.or(asked.earlier.market) } else { None };
    let ruled_out = asked.answer.ruled_out;
    let marks = Marks {
        ruled_out: ruled_out.as_ref().map(|ruled_out| ruled_out.sites.clone()).unwrap_or_default(),
        ..frame.marks
    };
    let scene =
        Scene { leader: frame.leader, follower: frame.follower, marks, market, ..Scene::empty(store) };

    let go = Callback::from({
        let position = position.setter();
        let playing = playing.setter();
        move |(index, play): (usize, bool)| {
            position.set(index);
            playing.set(play);
        }
    });
    let button = |name: &'static str, label: &'static str, to: (usize, bool), disabled: bool| {
        html! { <button class={classes!("icon", matches!(name, "play" | "pause").then_some("primary"))} aria-label={label} title={label} {disabled} onclick={go.reform(move |_| to)}>{icon(name)}</button> }
    };
    let series = vec![
        Series {
            class: "upper",
            name: "Follower wins at most",
            points: staircase(steps, total, |step| step.upper_bound, total),
        },
        Series {
            class: "lower",
            name: "and at least",
            points: staircase(steps, total, |step| step.lower_bound, 0.0),
        },
    ];
    let bounds = steps
        .get(index)
        .map(|step| format!("{} to {}", amount(step.lower_bound), amount(step.upper_bound)))
        .unwrap_or_default();
    let progress = match (steps.get(index).map_or(0, |step| step.iteration as usize), store.settings.method) {
        (0, _) => "the start".to_owned(),
        (count, Method::Exact | Method::Local) => counted(count, "reply learnt", "replies learnt"),
        (count, _) => format!("iteration {count}"),
    };
    html! {
        <>
            <MapView {scene} />
            <section class="panel" aria-label="Replay" tabindex="0">
                <div class="transport">
                    {button("back", "Previous step", (index.saturating_sub(1), false), index == 0)}
                    if *playing { {button("pause", "Pause", (index, false), false)} } else { {button("play", "Play the steps", (if index == last { 0 } else { index }, true), last == 0)} }
                    {button("forward", "Next step", (index + 1, false), index == last)}
                    <input type="range" aria-label="Step" min="0" max={last.to_string()} value={index.to_string()}
                        oninput={go.reform(|event: InputEvent| (event.target_unchecked_into::<HtmlInputElement>().value_as_number() as usize, false))} />
                    <span data-testid="step-count">{format!("{} / {}", (index + 1).min(steps.len()), steps.len())}</span>
                </div>
                <p class="narration" data-testid="narration" aria-live="polite">{frame.text}{ruled_out.as_ref().map(consequence)}</p>
                <Chart label={format!("Bounds on the follower's demand, step by step. Now {bounds}.")} {series} height=120.0 cursor={index as f64}
                    ends={[(0.0, "first step".into()), (last as f64, "last".into())]} />
                <h2 class="minor">{format!("{}, {progress}", method_name(store.settings.method))}</h2>
                <ol class="outline">
                    for (stage, text) in outline(store.settings.method) {
                        <li aria-current={(frame.stage == Some(stage)).then_some("step")}>{text}</li>
                    }
                </ol>
                if steps.len() >= MAX_STEPS {
                    <p class="aside">{format!("Past step {MAX_STEPS}, only the steps that moved a bound are kept.")}</p>
                }
            </section>
        </>
    }
}
