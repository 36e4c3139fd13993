//! Keeps the address bar and the state in step, both ways.

use std::cell::RefCell;
use std::rc::Rc;

use foothold::{Link, Source};
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use web_time::Instant;
use yew::prelude::*;

use crate::browser::{self, window};
use crate::data::Data;
use crate::state::{Action, Notice, State, Store};
use crate::storage::instances;

/// Changes that follow each other faster than this, as in typing or dragging, are one step of history.
const ONE_STEP_SECONDS: f64 = 0.6;
const RETRY_MILLISECONDS: u32 = 1_000;
/// Some chat tools cut a message at this many characters.
const LONG_LINK: usize = 2_000;

#[derive(Default)]
struct Sync {
    /// The link that the address bar stands for, and its instance.
    shown: Option<(Link, Data)>,
    /// Set by a link until its state has been written back, in full form and over the same entry.
    following: bool,
    last_change: Option<Instant>,
    /// Counts navigations, so that a slow one can't overtake a later one.
    visits: u32,
    retry: Option<Timeout>,
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').to_owned()
}

async fn load(fragment: &str, shown: Option<(Link, Data)>) -> foothold::Result<Action> {
    let link: Link = if fragment.is_empty() { State::default().link() } else { fragment.parse()? };
    let data = match shown.filter(|(shown, _)| shown.source == link.source) {
        Some((_, data)) => data,
        None => data_of(&link.source).await?,
    };
    Ok(Action::Follow(link, data))
}

async fn data_of(source: &Source) -> foothold::Result<Data> {
    let kept = if let Source::Stored(key) = source { instances::open(key).await } else { None };
    kept.map_or_else(|| Data::from_source(source.clone()), Data::from_bytes)
}

/// Browsers refuse a burst of history changes, Safari for up to 30 seconds, so the last one is tried until it holds.
fn write(sync: &Rc<RefCell<Sync>>, text: String, as_new_entry: bool) {
    let url = format!("#{text}");
    let _ = window().history().and_then(|history| {
        if text == fragment() {
            Ok(())
        } else if as_new_entry {
            history.push_state_with_url(&JsValue::NULL, "", Some(&url))
        } else {
            history.replace_state_with_url(&JsValue::NULL, "", Some(&url))
        }
    });
    let again = sync.clone();
    sync.borrow_mut().retry = (text != fragment())
        .then(|| Timeout::new(RETRY_MILLISECONDS, move || write(&again, text, as_new_entry)));
}

fn keep_in_storage(store: &Store, key: String) {
    let data = store.data.clone();
    let store = store.clone();
    spawn_local(async move {
        if instances::keep(&key, data.instance.name(), data.bytes()).await.is_err() {
            let text = "This data is too large for a link, and the browser would not store it. Save the experiment, or a reload will lose it.";
            store.dispatch(Action::Notify(Some(Notice::Error(text.into()))));
        }
    });
}

/// Opens the link that is in the address bar.
fn follow(sync: Rc<RefCell<Sync>>, opened: Callback<Action>) {
    sync.borrow_mut().visits += 1;
    sync.borrow_mut().retry = None;
    let visit = sync.borrow().visits;
    let shown = sync.borrow().shown.clone();
    spawn_local(async move {
        let loaded = load(&fragment(), shown).await;
        if sync.borrow().visits == visit {
            sync.borrow_mut().following = loaded.is_ok();
            opened
                .emit(loaded.unwrap_or_else(|error| Action::Notify(Some(Notice::Error(error.to_string())))));
        }
    });
}

/// Puts the state in the address bar, if it has changed.
fn record(shared: &Rc<RefCell<Sync>>, store: &Store) {
    let mut sync = shared.borrow_mut();
    let link = store.link();
    let following = std::mem::take(&mut sync.following);
    let before = sync.shown.replace((link.clone(), store.data.clone()));
    // A broken link stays in the address bar until something changes, so that it can be mended.
    if !following && before.as_ref().is_none_or(|(shown, _)| *shown == link) {
        return;
    }
    let new_data = before.as_ref().is_none_or(|(_, data)| *data != store.data);
    let chapter_before = before.as_ref().and_then(|(shown, _)| shown.extras.get("chapter").cloned());
    let is_tweak =
        !new_data && before.is_some_and(|(shown, _)| shown.extras.get("view") == link.extras.get("view"));
    // Within a chapter, the lesson changes the experiment by itself. Going back should skip those changes.
    let stays_in_chapter =
        link.extras.contains_key("chapter") && chapter_before.as_ref() == link.extras.get("chapter");
    let in_a_burst =
        is_tweak && sync.last_change.is_some_and(|last| last.elapsed().as_secs_f64() < ONE_STEP_SECONDS);
    sync.last_change = (!following && is_tweak).then(Instant::now);
    drop(sync);
    if let (Source::Stored(key), true) = (&link.source, new_data && !following) {
        keep_in_storage(store, key.clone());
    }
    // A frame's history is its host's too, whose Back button is not ours to fill.
    if let Ok(text) = link.to_fragment() {
        write(shared, text, !following && !in_a_burst && !stays_in_chapter && !store.embedded);
    }
}

/// Returns whether the first link has been read.
#[hook]
pub fn use_address_bar(store: &Store) -> bool {
    let sync = use_mut_ref(Sync::default);
    let ready = use_state_eq(|| false);
    let dispatcher = store.dispatcher();
    let set_ready = ready.setter();
    let opened = Callback::from(move |action| {
        dispatcher.dispatch(action);
        set_ready.set(true);
    });
    use_effect_with((), {
        let sync = sync.clone();
        move |()| {
            follow(sync.clone(), opened.clone());
            let listener =
                EventListener::new(&window(), "hashchange", move |_| follow(sync.clone(), opened.clone()));
            move || drop(listener)
        }
    });
    let shown = ready.then(|| store.clone());
    use_effect(move || {
        if let Some(store) = &shown {
            record(&sync, store);
        }
    });
    *ready
}

/// Copies a link to the page, and says what came of it.
pub fn share(store: &Store, link: Link, success: &'static str) {
    let store = store.clone();
    spawn_local(async move {
        let page = window().location().href().unwrap_or_default();
        let notice = match link
            .to_fragment()
            .map(|text| format!("{}#{text}", page.split('#').next().unwrap_or_default()))
        {
            Ok(_) if matches!(link.source, Source::Stored(_)) => Notice::TooLarge,
            Ok(url) if browser::copy(&url).await => {
                if url.len() > LONG_LINK {
                    Notice::LongLink(url.len())
                } else {
                    Notice::Info(success.into())
                }
            }
            Ok(url) => Notice::Info(format!("The browser would not copy it. The link is {url}")),
            Err(_) => Notice::TooLarge,
        };
        store.dispatch(Action::Notify(Some(notice)));
    });
}
