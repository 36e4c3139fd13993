//! What opens over the page: a modal dialog, and a menu under its button.

use gloo_events::EventListener;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlDialogElement, Node};
use yew::prelude::*;

use super::icons::icon;

#[derive(PartialEq, Properties)]
pub struct DialogProps {
    pub title: AttrValue,
    pub on_close: Callback<()>,
    pub children: Html,
}

/// Open for as long as it is on the page.
#[function_component]
pub fn Dialog(props: &DialogProps) -> Html {
    let node = use_node_ref();
    use_effect_with((), {
        let node = node.clone();
        let on_close = props.on_close.clone();
        move |()| {
            let dialog = node.cast::<HtmlDialogElement>().filter(|dialog| dialog.show_modal().is_ok());
            let listener =
                dialog.as_ref().map(|dialog| EventListener::new(dialog, "close", move |_| on_close.emit(())));
            move || drop(listener)
        }
    });
    let close = Callback::from({
        let node = node.clone();
        move |_| {
            if let Some(dialog) = node.cast::<HtmlDialogElement>() {
                dialog.close();
            }
        }
    });
    html! {
        <dialog ref={node} aria-label={&props.title}>
            <div class="dialog-head">
                <h2>{&props.title}</h2>
                <button class="icon" aria-label="Close" onclick={close}>{icon("close")}</button>
            </div>
            {props.children.clone()}
        </dialog>
    }
}

#[derive(PartialEq, Properties)]
pub struct MenuProps {
    pub label: AttrValue,
    pub icon: &'static str,
    pub children: Html,
}

/// Closes on Escape, and on a click outside it.
#[function_component]
pub fn Menu(props: &MenuProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let listeners = ["pointerdown", "keydown"].map(|kind| {
            let node = node.clone();
            EventListener::new(&crate::browser::document(), kind, move |event| {
                let Some(menu) = node.cast::<Element>() else { return };
                let escaped = event.dyn_ref::<KeyboardEvent>().is_some_and(|key| key.key() == "Escape");
                if escaped || !menu.contains(event.target_dyn_into::<Node>().as_ref()) {
                    let _ = menu.remove_attribute("open");
                }
            })
        });
        move || drop(listeners)
    });
    html! {
        <details class="menu" ref={node}>
            <summary class="button" title={&props.label}>{icon(props.icon)}<span>{&props.label}</span></summary>
            <div class="sheet">{props.children.clone()}</div>
        </details>
    }
}
