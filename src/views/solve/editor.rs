//! Editing the places: what gestures on the map do, and the panel for the selected point.

use foothold::{Point, Role};
use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::canvas::Gesture;
use crate::data::{Data, Edit};
use crate::state::{Action, Store, on};
use crate::widgets::{Number, Select, icon};

const ROLES: [(&str, &str); 5] = [
    ("both", "Customer and candidate site"),
    ("customer", "Customer only"),
    ("site", "Candidate site only"),
    ("leader", "The leader's store, already open"),
    ("follower", "The follower's store, already open"),
];

/// A place on the map as a position, with no more digits than a pixel tells apart. That keeps links short.
fn position(data: &Data, at: [f64; 2], pixel: f64) -> [f64; 2] {
    let pixel = if data.instance.is_geographic() { pixel / 111.0 } else { pixel };
    let decimals = (-pixel.log10()).ceil().clamp(0.0, 15.0) as usize;
    data.map.unproject(at).map(|value| format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0)
}

/// A new point has about the mean demand.
fn new_point(data: &Data, [x, y]: [f64; 2]) -> Point {
    let mean = data.instance.total_demand() / data.instance.customers().len() as f64;
    Point::new(x, y, if mean > 0.0 { format!("{mean:.1e}").parse().unwrap_or(mean) } else { 10.0 })
}

/// The edit that a gesture makes, if any, and the point that is selected after it.
pub fn edit_by_gesture(data: &Data, gesture: Gesture) -> (Option<Edit>, Option<usize>) {
    let points = data.instance.points();
    match gesture {
        Gesture::Tap { point: Some(point), .. } | Gesture::Drag { point, done: false, .. } => {
            (None, Some(point))
        }
        _ if !data.can_move_points() => (None, None),
        Gesture::Tap { at, pixel, .. } => {
            (Some(Edit::Add(new_point(data, position(data, at, pixel)))), Some(points.len()))
        }
        Gesture::Drag { at, point, pixel, .. } => {
            let moved = points.get(point).cloned().map(|mut moved| {
                moved.position = Some(position(data, at, pixel));
                Edit::Replace(point, moved)
            });
            (moved, Some(point))
        }
        Gesture::Delete(point) => (Some(Edit::Delete(point)), None),
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub selected: Option<usize>,
    pub on_gesture: Callback<Gesture>,
}

fn inspector(Props { store, on_gesture, .. }: &Props, index: usize, point: &Point) -> Html {
    fn change<T>(store: &Store, index: usize, change: impl Fn(&mut Point, T) + 'static) -> Callback<T> {
        on(store, move |state, value| {
            let mut point = state.data.instance.points()[index].clone();
            change(&mut point, value);
            Action::Edit(Edit::Replace(index, point))
        })
    }
    let fixed = !store.data.can_move_points();
    let axes = if store.data.instance.is_geographic() { ["Longitude", "Latitude"] } else { ["x", "y"] };
    let coordinate = |axis: usize| {
        let on_change = change(store, index, move |point, value: Option<f64>| {
            if let Some(position) = &mut point.position {
                position[axis] = value.unwrap_or_default();
            }
        });
        html! { <Number label={axes[axis]} step=0.1 value={point.position.map(|position| position[axis])} disabled={fixed} {on_change} /> }
    };
    html! {
        <div class="pairs" key={index}>
            <label class="field"><span>{"Name"}</span>
                <input value={point.name.clone()} placeholder={store.data.name_of(index)}
                    oninput={change(store, index, |point, event: InputEvent| point.name = event.target_unchecked_into::<HtmlInputElement>().value())} />
            </label>
            <Number label="Demand" step=10.0 value={point.weight} disabled={!point.role.is_customer()}
                on_change={change(store, index, |point, weight: Option<f64>| point.weight = weight.unwrap_or_default())} />
            {coordinate(0)}
            {coordinate(1)}
            <div class="whole-row">
                <Select label="Role" value={point.role.name()} options={ROLES.to_vec()} disabled={fixed}
                    on_change={change(store, index, |point, role: String| point.role = role.parse().unwrap_or(Role::Both))} />
            </div>
            <Number label="Attractiveness" step=0.5 value={point.attractiveness} placeholder="1" disabled={point.role == Role::Customer}
                on_change={change(store, index, |point, size| point.attractiveness = size)} />
            <button class="danger" disabled={fixed} onclick={on_gesture.reform(move |_| Gesture::Delete(index))}>{"Delete point"}</button>
        </div>
    }
}

#[function_component]
pub fn Editor(props: &Props) -> Html {
    let Props { store, selected, on_gesture } = props;
    use_effect_with(store.dispatcher(), |dispatcher| {
        let dispatcher = dispatcher.clone();
        let options = EventListenerOptions::enable_prevent_default();
        let listener =
            EventListener::new_with_options(&crate::browser::document(), "keydown", options, move |event| {
                let Some(event) =
                    event.dyn_ref::<KeyboardEvent>().filter(|event| event.ctrl_key() || event.meta_key())
                else {
                    return;
                };
                let key = event.key().to_lowercase();
                if (key == "z" || key == "y") && event.target_dyn_into::<HtmlInputElement>().is_none() {
                    event.prevent_default();
                    dispatcher.dispatch(if key == "z" && !event.shift_key() {
                        Action::Undo
                    } else {
                        Action::Redo
                    });
                }
            });
        move || drop(listener)
    });
    let [low, high] = store.data.map.bounds();
    let movable = store.data.can_move_points();
    let add = Gesture::Tap {
        at: [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0),
        point: None,
        pixel: store.data.extent() / 500.0,
    };
    let instructions = if movable {
        "Click an empty spot to add a point. Drag a point to move it, or click it to change it."
    } else {
        "This map's distances are given, so points can't be added or moved. Click one to change its demand or attractiveness."
    };
    html! {
        <>
            <div class="panel-head">
                <h2>{"Edit the map"}</h2>
                <button class="icon" aria-label="Undo" title="Undo" disabled={store.undo.is_empty()} onclick={on(store, |_, _| Action::Undo)}>{icon("undo")}</button>
                <button class="icon" aria-label="Redo" title="Redo" disabled={store.redo.is_empty()} onclick={on(store, |_, _| Action::Redo)}>{icon("redo")}</button>
                <button class="primary" onclick={on(store, |_, _| Action::SetEditing(false))}>{"Done"}</button>
            </div>
            <p class="aside">{instructions}</p>
            if let Some((index, point)) = selected.and_then(|index| Some((index, store.data.instance.points().get(index)?))) {
                {inspector(props, index, point)}
            }
            if movable {
                <button onclick={on_gesture.reform(move |_| add)}>{icon("plus")}{"Add a point in the middle"}</button>
            }
        </>
    }
}
