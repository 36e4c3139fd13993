//! The map as the views use it: a scene over its backdrop, with the street map's switch.

use yew::prelude::*;

use super::outlines::use_outlines;
use super::pointer::Gesture;
use super::scene::{Scene, StoreKey};
use super::stage::{Draggable, Stage};
use super::streets::{Streets, use_streets};
use crate::display::Display;
use crate::widgets::{Segments, switch};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub scene: Scene,
    #[prop_or_default]
    pub draggable: Draggable,
    #[prop_or_default]
    pub on_gesture: Callback<Gesture>,
    /// Hears which store is being pointed at.
    #[prop_or_default]
    pub on_point: Callback<Option<StoreKey>>,
}

#[function_component]
pub fn MapView(Props { scene, draggable, on_gesture, on_point }: &Props) -> Html {
    let outlines = use_outlines(&scene.data);
    let display = use_context::<Display>();
    let has_failed = use_state_eq(|| false);
    let wanted = match &display {
        Some(display) if scene.data.instance.is_geographic() => Some(display.streets.clone()),
        _ => None,
    };
    let streets = use_streets(wanted.as_ref().is_some_and(|wanted| **wanted));
    let server = if let Streets::On(server) = &streets { Some(server.clone()) } else { None };
    let remark = match &streets {
        Streets::Off => html! { {"The tile server will see which area you view."} },
        Streets::Unset => html! { {"This site's settings.json names no tile server."} },
        Streets::On(_) if *has_failed => html! { {"The tile server can't be reached."} },
        Streets::On(server) => {
            html! { <a href={server.attribution_url.clone()} target="_blank" rel="noopener">{&server.attribution}</a> }
        }
    };
    let on_failure = use_callback(has_failed.setter(), |failed, has_failed| has_failed.set(failed));
    let wants_changes = display.as_ref().map(|display| display.shows_changes.clone());
    let scene = Scene { wants_changes: wants_changes.as_deref() == Some(&true), ..scene.clone() };
    let offered = if scene.has_a_past() { wants_changes } else { None };
    let colours = offered.map(|choice| {
    let value = if *choice { "changes" } else { "holdings" };
    let options = vec![("holdings", "Who has it"), ("changes", "What changed")];
    html! { <Segments label="What colours show" {value} {options} on_change={move |name| choice.set(name == "changes")} /> }
});
    html! {
        <div class="map">
            <Stage {scene} draggable={draggable.clone()} {on_gesture} {on_point} {outlines} {server} {on_failure} {display} />
            <div class="colours">{colours}</div>
            if let Some(wanted) = wanted {
                <div class="streets" data-testid="streets">
                    {switch("Street map", *wanted, Callback::from(move |is_on| wanted.set(is_on)))}
                    <small>{remark}</small>
                </div>
            }
        </div>
    }
}
