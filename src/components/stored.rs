//! The instances that this browser keeps, to open or delete.

use foothold::{Link, Source};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::browser::window;
use crate::state::Store;
use crate::storage::instances::{self, Entry, MOST_BYTES, MOST_INSTANCES};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub on_open: Callback<()>,
}

#[function_component]
pub fn Stored(Props { store, on_open }: &Props) -> Html {
    let entries = use_state(Vec::new);
    let list_without = use_callback(entries.setter(), |deleted: Option<String>, entries| {
        let entries = entries.clone();
        spawn_local(async move {
            if let Some(key) = deleted {
                instances::delete(&key).await;
            }
            entries.set(instances::list().await);
        });
    });
    use_effect_with(list_without.clone(), |list_without| list_without.emit(None));
    let row = |Entry { key, name, bytes }: &Entry| {
        let link = Link::new(Source::Stored(key.clone()), store.settings.clone());
        let key = key.clone();
        let open = on_open
            .reform(move |_| drop(window().location().set_hash(&link.to_fragment().unwrap_or_default())));
        html! {
            <div class="save-row">
                <span>{name}<small class="aside">{format!(" {} kB", crate::wording::amount(bytes.div_ceil(1000) as f64))}</small></span>
                <button aria-label={format!("Open {name}")} onclick={open}>{"Open"}</button>
                <button class="danger" aria-label={format!("Delete {name}")} onclick={list_without.reform(move |_| Some(key.clone()))}>{"Delete"}</button>
            </div>
        }
    };
    html! {
        if !entries.is_empty() {
            <h3>{"Kept in this browser"}</h3>
            <p class="aside">{format!("Data too large for a link: the {MOST_INSTANCES} last opened, up to {} MB. A browser may clear them, and Safari does after a week away. Save what matters.", MOST_BYTES / 1_000_000)}</p>
            <div class="account" data-testid="stored">{for entries.iter().map(row)}</div>
        }
    }
}
