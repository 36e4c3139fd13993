//! Dropping and pasting.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element, FileList};
use yew::prelude::*;

use crate::browser::window;

/// A file can be dropped, and cells pasted, anywhere on the page.
pub fn listen_everywhere(
    open: Callback<Option<FileList>>,
    paste: Callback<String>,
    hovering: UseStateSetter<bool>,
) -> [EventListener; 4] {
    ["dragover", "dragleave", "drop", "paste"].map(|kind| {
        let open = open.clone();
        let paste = paste.clone();
        let hovering = hovering.clone();
        EventListener::new_with_options(
            &window(),
            kind,
            EventListenerOptions::enable_prevent_default(),
            move |event| {
                let transfer = match kind {
                    "paste" => event.unchecked_ref::<ClipboardEvent>().clipboard_data(),
                    _ => event
                        .unchecked_ref::<DragEvent>()
                        .data_transfer()
                        .filter(|transfer| transfer.types().includes(&"Files".into(), 0)),
                };
                let in_a_field = event
                    .target_dyn_into::<Element>()
                    .is_some_and(|target| target.matches("input:not([type=file]), textarea") == Ok(true));
                if kind == "paste" && in_a_field {
                    return;
                }
                let Some(transfer) = transfer else { return };
                event.prevent_default();
                hovering.set(kind == "dragover");
                // A spreadsheet puts a picture of the cells on the clipboard too, so text comes first.
                match (kind, transfer.get_data("text/plain").ok().filter(|text| !text.is_empty())) {
                    ("paste", Some(text)) => paste.emit(text),
                    ("paste" | "drop", _) => open.emit(transfer.files()),
                    _ => {}
                }
            },
        )
    })
}
