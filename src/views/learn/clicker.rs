//! The keys of a lecturer's clicker.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

use crate::browser::document;

/// Page Up and the left arrow go back, and Page Down and the right arrow go on. The map and fields keep their arrows.
#[hook]
pub fn use_clicker(back: Callback<()>, forward: Callback<()>) {
    use_effect_with((back, forward), |(back, forward)| {
        let back = back.clone();
        let forward = forward.clone();
        let options = EventListenerOptions::enable_prevent_default();
        let listener = EventListener::new_with_options(&document(), "keydown", options, move |event| {
            let Some(event) = event.dyn_ref::<KeyboardEvent>() else { return };
            let is_within = |selector: &str| {
                event
                    .target_dyn_into::<Element>()
                    .is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
            };
            if event.alt_key() || event.ctrl_key() || event.meta_key() || is_within("dialog") {
                return;
            }
            let has_own_arrows = is_within(".map-frame, .scroll, input, select, textarea");
            match event.key().as_str() {
                "PageUp" => back.emit(()),
                "PageDown" => forward.emit(()),
                "ArrowLeft" if !has_own_arrows => back.emit(()),
                "ArrowRight" if !has_own_arrows => forward.emit(()),
                _ => return,
            }
            event.prevent_default();
        });
        move || drop(listener)
    });
}
