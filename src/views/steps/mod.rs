//! Step through: a replay of the run.

mod narration;
mod programs;
mod replay;

use std::rc::Rc;

use foothold::{Event, Method, Step};
use yew::prelude::*;

use super::props::Props;
use crate::canvas::MapView;
use crate::shares::Viewpoint;
use crate::widgets::{Chart, Series};
use crate::wording::{amount, counted, method_name};
use crate::worker::solver::MAX_STEPS;
use narration::outline;
use programs::program_of_step;
pub(super) use replay::use_replay;

/// A bound as a staircase up to the step `last`. It moves only at the steps that tell of its `change`.
fn staircase(
    steps: &[Rc<Step>],
    change: &Event,
    last: usize,
    percent: impl Fn(&Step) -> f64,
) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = Vec::new();
    for (index, step) in steps.iter().enumerate().filter(|(_, step)| step.event == *change) {
        points.extend(points.last().map(|&[_, before]| [index as f64, before]));
        points.push([index as f64, percent(step)]);
    }
    points.extend(points.last().map(|&[_, latest]| [last as f64, latest]));
    points
}

#[function_component]
pub fn Steps(Props { store, answer }: &Props) -> Html {
    let replay = use_replay(store, answer, true);

    let steps = &answer.steps;
    let total = store.data.instance.total_demand();
    let viewpoint = Viewpoint::new(total, &store.settings);
    let percent = |value: f64| 100.0 * viewpoint.demand(value) / total;
    let series = vec![
        Series {
            class: "upper",
            name: viewpoint.choose("Follower wins at most", "Leader keeps at least"),
            points: staircase(steps, &Event::Improved, replay.last, |step| percent(step.upper_bound)),
        },
        Series {
            class: "lower",
            name: viewpoint.choose("and at least", "and at most"),
            points: staircase(steps, &Event::Bound, replay.last, |step| percent(step.lower_bound)),
        },
    ];
    let step = steps.get(replay.index).or(steps.last());
    let bounds = step.map(|step| {
        format!(". Now {} to {} for the follower", amount(step.lower_bound), amount(step.upper_bound))
    });
    let label = format!("The bounds, step by step{}", bounds.unwrap_or_default());
    let progress = match (step.map_or(0, |step| step.iteration as usize), store.settings.method) {
        (0, _) => "the start".to_owned(),
        (count, Method::Exact | Method::Local) => counted(count, "reply learnt", "replies learnt"),
        (count, _) => format!("iteration {count}"),
    };

    html! {
        <>
            <MapView scene={replay.scene} />
            <section class="panel wide" aria-label="Replay" tabindex="0">
                {replay.controls}
                <div class="explanations">
                    <div>
                        <Chart {label} {series} height=130.0 cursor={replay.index as f64} ends={[(0.0, "first step".into()), (replay.last as f64, "last".into())]} />
                        <h2 class="minor">{format!("{}, {progress}", method_name(store.settings.method))}</h2>
                        <ol class="outline">
                            for (stage, text) in outline(store.settings.method) {
                                <li aria-current={(replay.stage == Some(stage)).then_some("step")}>{text}</li>
                            }
                        </ol>
                    </div>
                    {program_of_step(replay.stage, store)}
                </div>
                if steps.len() >= MAX_STEPS {
                    <p class="aside">{format!("Past step {MAX_STEPS}, only the steps that moved a bound are kept.")}</p>
                }
            </section>
        </>
    }
}
