//! Learn: the lesson, a chapter at a time. Each asks for a prediction, and then gives the map to the student.

mod chapters;
mod clicker;

use std::rc::Rc;

use foothold::Link;
use web_sys::Element;
use yew::prelude::*;

use super::distances::distance_table;
use super::play::{Help, use_board};
use super::props::Props;
use super::steps::use_replay;
use crate::canvas::{Draggable, MapView, Scene};
use crate::data::Data;
use crate::jobs::Answer;
use crate::state::{Action, Notice, Store, View, on};
use crate::storage::set_preference;
use crate::widgets::{icon, shares};
use chapters::{Activity, Chapter, Lesson, use_lesson};
use clicker::use_clicker;

/// The preference that is set once the lesson has been opened.
pub(super) const HAS_LEARNT: &str = "learnt";

/// How far the student is in a chapter.
#[derive(Clone, Copy, Default, PartialEq)]
struct Progress {
    chapter: usize,
    is_revealed: bool,
    /// The choice that was made. A lecturer may reveal the answer with none.
    guess: Option<usize>,
    variant: usize,
}

/// Puts an experiment on the page. The same places keep their map.
fn teach(store: &Store, experiment: &str) {
    let action = experiment.parse::<Link>().and_then(|link| {
        let data = if *store.data.source() == link.source {
            store.data.clone()
        } else {
            Data::from_source(link.source.clone())?
        };
        Ok(Action::Teach(link, data))
    });
    store.dispatch(action.unwrap_or_else(|error| Action::Notify(Some(Notice::Error(error.to_string())))));
}

#[function_component]
pub fn Learn(Props { store, answer }: &Props) -> Html {
    use_effect_with((), |()| set_preference(HAS_LEARNT, "1"));
    let remark = match use_lesson() {
        Lesson::Ready(chapters) => {
            return html! { <OpenLesson store={store.clone()} answer={answer.clone()} {chapters} /> };
        }
        Lesson::Loading => "Fetching the lesson…",
        Lesson::Missing => "The lesson could not be fetched. Check the connection, and reload the page.",
    };
    html! { <><div class="map" /><section class="panel"><p role="status">{remark}</p></section></> }
}

#[derive(PartialEq, Properties)]
struct LessonProps {
    store: Store,
    answer: Answer,
    chapters: Rc<[Chapter]>,
}

fn prediction(chapter: &Chapter, progress: Progress, set_progress: &Callback<Progress>) -> Html {
    if progress.is_revealed {
        let verdict = match progress.guess {
            Some(guess) if guess == chapter.answer => "You were right.".to_owned(),
            Some(guess) => format!("You said “{}”.", chapter.choices[guess]),
            None => chapter.question.clone(),
        };
        return html! { <p><b>{verdict}</b>{" "}{&chapter.explanation}</p> };
    }
    html! {
        <div class="prediction" role="group" aria-label={chapter.question.clone()}>
            <p><b>{&chapter.question}</b></p>
            for (guess, choice) in chapter.choices.iter().enumerate() {
                <button onclick={set_progress.reform(move |_| Progress { is_revealed: true, guess: Some(guess), ..progress })}>{choice}</button>
            }
        </div>
    }
}

fn variant_buttons(chapter: &Chapter, progress: Progress, set_progress: &Callback<Progress>) -> Html {
    html! {
        <div class="row" role="group" aria-label="Cases">
            for (variant, case) in chapter.variants.iter().enumerate() {
                <button aria-pressed={(variant == progress.variant).to_string()} onclick={set_progress.reform(move |_| Progress { variant, ..progress })}>{&case.label}</button>
            }
        </div>
    }
}

#[function_component]
fn OpenLesson(LessonProps { store, answer, chapters }: &LessonProps) -> Html {
    let last = chapters.len() - 1;
    let number = store.chapter.min(last);
    let chapter = &chapters[number];
    let kept = use_state(Progress::default);
    let progress =
        if kept.chapter == number { *kept } else { Progress { chapter: number, ..Progress::default() } };
    let set_progress = use_callback(kept.setter(), |progress, kept| kept.set(progress));

    // A link to a chapter names no experiment, and may come while that chapter is open.
    let experiment =
        chapter.variants.get(progress.variant).map_or(&chapter.experiment, |case| &case.experiment);
    let is_on_page = experiment
        .parse::<Link>()
        .is_ok_and(|link| link.settings == store.settings && link.source == *store.data.source());
    let taught = use_mut_ref(String::new);
    let is_taught = is_on_page && *taught.borrow() == *experiment;
    use_effect_with((experiment.clone(), is_taught), {
        let store = store.clone();
        move |(experiment, is_taught)| {
            if !is_taught {
                taught.replace(experiment.clone());
                teach(&store, experiment);
            }
        }
    });
    use_effect_with(number, |_| crate::browser::window().scroll_to_with_x_and_y(0.0, 0.0));
    let text = use_node_ref();
    use_effect_with((number, progress.is_revealed, text.clone()), |(.., text)| {
        // The button that was pressed has gone, so the keyboard and a screen reader go on from the text.
        if let Some(text) = text.cast::<Element>() {
            crate::browser::focus_without_scrolling(&text);
        }
    });

    let activity = (progress.is_revealed && is_taught).then_some(chapter.activity);
    let board = use_board(store, answer, (activity == Some(Activity::Play)).then(Help::default));
    let replay = use_replay(store, answer, activity == Some(Activity::Steps));
    let go_to = on(store, |_, chapter| Action::Chapter(chapter));
    let previous = go_to.reform(move |()| number.saturating_sub(1));
    let next = go_to.reform(move |()| (number + 1).min(last));
    let reveal = set_progress.reform(move |()| Progress { is_revealed: true, ..progress });

    // A clicker goes through all that the chapter has, before it turns to the next.
    let next_step = replay.index + 1;
    let next_variant = progress.variant + 1;
    let forward = match activity {
        None => reveal,
        Some(Activity::Steps) if next_step <= replay.last => replay.go_to.reform(move |()| next_step),
        Some(Activity::Variants) if next_variant < chapter.variants.len() => {
            set_progress.reform(move |()| Progress { variant: next_variant, ..progress })
        }
        Some(_) => next.clone(),
    };
    let start_over = set_progress.reform(move |()| Progress { chapter: number, ..Progress::default() });
    use_clicker(if progress.is_revealed { start_over } else { previous.clone() }, forward);

    let names = store.firm_names();
    let (scene, doing) = match activity {
        None => (Scene { leader: store.play.sites.clone(), ..Scene::empty(store) }, Html::default()),
        Some(Activity::Play) => {
            let score = html! { <p class="verdict" data-testid="score" aria-live="polite" aria-busy={board.is_busy.to_string()}>{board.score}</p> };
            (board.scene, score)
        }
        Some(Activity::Steps) => (replay.scene, replay.controls),
        Some(Activity::Variants) => {
            let cases = variant_buttons(chapter, progress, &set_progress);
            (Scene::of(store, answer), html! { <>{cases}{shares(answer.shares(store), &names)}</> })
        }
    };
    let (draggable, on_gesture) = if activity == Some(Activity::Play) {
        (board.draggable, board.on_gesture)
    } else {
        (Draggable::Nothing, Callback::noop())
    };
    let full_view = match chapter.activity {
        Activity::Play => View::Play,
        Activity::Steps => View::Steps,
        Activity::Variants => View::Solve,
    };
    html! {
        <>
            <MapView {scene} {draggable} {on_gesture} />
            <section class="panel lesson" aria-label="Lesson" data-testid="lesson" tabindex="0">
                <div class="lesson-text" ref={text} tabindex="-1">
                    <h2><span class="aside">{format!("{} of {} · ", number + 1, chapters.len())}</span>{&chapter.title}</h2>
                    if !progress.is_revealed { <p>{&chapter.setting}</p> }
                    {prediction(chapter, progress, &set_progress)}
                </div>
                <div class="activity" hidden={activity.is_none()}>
                    <p class="task">{&chapter.task}</p>
                    {doing}
                </div>
                {distance_table(&store.data, true)}
                <div class="row end">
                    <button class="icon" aria-label="Previous chapter" disabled={number == 0} onclick={previous.reform(drop)}>{icon("back")}</button>
                    <button class="link" onclick={on(store, move |_, _| Action::Explore(full_view))}>{"Open on the full page"}</button>
                    <button class={classes!(progress.is_revealed.then_some("primary"))} aria-label="Next chapter" disabled={number == last} onclick={next.reform(drop)}>{"Next"}{icon("forward")}</button>
                </div>
            </section>
        </>
    }
}
