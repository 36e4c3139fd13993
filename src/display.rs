//! Light or dark, the size of the type, the street map, and what colours mean. These belong to the viewer, so they are not in the link.

use gloo_events::EventListener;
use yew::prelude::*;

use crate::browser::{document, window};
use crate::storage::{preference, set_preference};
use crate::widgets::{Menu, Segments};

/// A change of this makes the map repaint.
#[derive(Clone, PartialEq)]
pub struct Display {
    theme: UseStateHandle<String>,
    type_size: UseStateHandle<String>,
    system_is_dark: bool,
    /// Off at every visit, so that opening a link never tells a tile server anything.
    pub streets: UseStateHandle<bool>,
    /// Whether a customer's colour says who has gained it, and not who has it.
    pub shows_changes: UseStateHandle<bool>,
}

#[hook]
pub fn use_display() -> Display {
    let theme = use_state(|| preference("theme").unwrap_or("system".into()));
    let type_size = use_state(|| preference("type").unwrap_or("normal".into()));
    let redraw = use_force_update();
    let query = use_memo((), |()| window().match_media("(prefers-color-scheme: dark)").ok().flatten());
    let _listener = use_memo((), |()| {
        (*query).as_ref().map(|query| EventListener::new(query, "change", move |_| redraw.force_update()))
    });
    let system_is_dark = (*query).as_ref().is_some_and(|query| query.matches());
    let dark = *theme == "dark" || (*theme != "light" && system_is_dark);
    // Not in an effect: the map reads its colours as soon as it is rendered.
    let _applied = use_memo((dark, (*type_size).clone()), |(dark, type_size)| {
        let root = document().document_element()?;
        root.set_attribute("data-theme", if *dark { "dark" } else { "light" })
            .and(root.set_attribute("data-type", type_size))
            .ok()
    });
    Display {
        theme,
        type_size,
        system_is_dark,
        streets: use_state(|| false),
        shows_changes: use_state(|| false),
    }
}

#[function_component]
pub fn DisplayMenu() -> Html {
    let Some(Display { theme, type_size, .. }) = use_context() else { return Html::default() };
    let choice = |name: &'static str, label: &'static str, state: UseStateHandle<String>, options: Vec<_>| {
        let value = (*state).clone();
        let on_change = move |value: String| {
            set_preference(name, &value);
            state.set(value);
        };
        html! { <Segments {label} {options} {value} {on_change} /> }
    };
    html! {
        <Menu label="Display" icon="display">
            {choice("theme", "Theme", theme, vec![("system", "System"), ("light", "Light"), ("dark", "Dark")])}
            {choice("type", "Type size", type_size, vec![("normal", "Normal type"), ("large", "Large type")])}
        </Menu>
    }
}
