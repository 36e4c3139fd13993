//! The name, the views, and the ways in and out.

use yew::prelude::*;

use super::gallery::Gallery;
use super::help::Help;
use super::save::SaveMenu;
use crate::address::share;
use crate::display::DisplayMenu;
use crate::import::Importer;
use crate::jobs::Answer;
use crate::state::{Action, Store, View, on};
use crate::widgets::{file_input, icon};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub importer: Importer,
    pub answer: Answer,
}

#[function_component]
pub fn Header(Props { store, importer, answer }: &Props) -> Html {
    let dialog = use_state(|| "");
    let show = |name: &'static str| {
        let dialog = dialog.setter();
        Callback::from(move |()| dialog.set(name))
    };
    let copy_link = {
        let store = store.clone();
        move |_| share(&store, store.link(), "Link copied. It holds the whole experiment.")
    };
    html! {
        <header>
            <h1><span class="key leader" /><span class="key follower" />{"Foothold"}</h1>
            <nav aria-label="Views">
                for (view, _, title) in View::ALL {
                    <button aria-current={(store.view == view).then_some("page")} onclick={on(store, move |_, _| Action::Show(view))}>{title}</button>
                }
            </nav>
            <div class="actions">
                <button title="Examples" onclick={show("gallery").reform(drop)}>{icon("examples")}<span>{"Examples"}</span></button>
                <label class="button" title="Open a file">{icon("open")}<span>{"Open"}</span>{file_input(importer.open.reform(|list| (list, false)))}</label>
                <SaveMenu store={store.clone()} answer={answer.clone()} />
                <button title="Copy link" onclick={copy_link}>{icon("link")}<span>{"Copy link"}</span></button>
                <DisplayMenu />
                <button class="quiet" title="How it works" onclick={show("help").reform(drop)}>{icon("help")}<span>{"How it works"}</span></button>
            </div>
            if *dialog == "gallery" {
                <Gallery store={store.clone()} paste={importer.paste.clone()} on_close={show("")} />
            } else if *dialog == "help" {
                <Help on_close={show("")} />
            }
        </header>
    }
}
