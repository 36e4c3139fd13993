//! The whole page.

use yew::prelude::*;

use crate::address::use_address_bar;
use crate::components::{Controls, FilesDialog, FitDialog, Header, NoticeBar, ReadingCard, StatusBar};
use crate::display::{Display, use_display};
use crate::import::use_importer;
use crate::jobs::use_solution;
use crate::state::{State, View};
use crate::views::{Compare, Embedded, Learn, Play, Solve, Steps};

#[function_component]
pub fn App() -> Html {
    let store = use_reducer(State::default);
    let ready = use_address_bar(&store);
    let importer = use_importer(&store);
    let display = use_display();
    let solution = use_solution(ready.then_some(&store));
    if !ready {
        return html! { <p class="loading">{"Opening the experiment…"}</p> };
    }
    let store = &store;
    let answer = solution.asked.answer.clone();
    html! {
        <ContextProvider<Display> context={display}>
            <div class={classes!("app", store.embedded.then_some("embedded"))}>
                if !store.embedded {
                    <Header store={store.clone()} importer={importer.clone()} answer={answer.clone()} />
                }
                <main class={classes!(store.shows_refusal().then_some("refused"), importer.awaits_brand().then_some("awaits-brand"))} data-view={store.view.name()}>
                    if !store.embedded && store.view != View::Learn {
                        <Controls store={store.clone()} shares={if store.view == View::Solve { answer.shares(store) } else { None }} />
                    }
                    <div class="cards">
                        if !store.note.is_empty() {
                            <p class="own-note" data-testid="note" tabindex="0">{&store.note}</p>
                        }
                        <ReadingCard importer={importer.clone()} />
                    </div>
                    <NoticeBar store={store.clone()} importer={importer.clone()} />
                    {match store.view {
                        View::Learn => html! { <Learn store={store.clone()} {answer} /> },
                        _ if store.embedded => html! { <Embedded store={store.clone()} {answer} /> },
                        View::Solve => html! { <Solve store={store.clone()} {answer} /> },
                        View::Play => html! { <Play store={store.clone()} {answer} /> },
                        View::Steps => html! { <Steps store={store.clone()} {answer} /> },
                        View::Compare => html! { <Compare store={store.clone()} {answer} /> },
                    }}
                    <StatusBar store={store.clone()} importer={importer.clone()} {solution} />
                </main>
                <FilesDialog importer={importer.clone()} />
                <FitDialog store={store.clone()} importer={importer.clone()} />
                if importer.hovering {
                    <div class="drop-zone"><p>{"Drop your files: customers, candidates, stores, distances, visits"}</p></div>
                }
            </div>
        </ContextProvider<Display>>
    }
}
