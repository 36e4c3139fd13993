//! Just the map, the shares, p and r, for a slide or a course page.

use yew::prelude::*;

use super::props::Props;
use crate::canvas::{MapView, Scene};
use crate::components::store_counts;
use crate::widgets::shares;

#[function_component]
pub fn Embedded(Props { store, answer }: &Props) -> Html {
    html! {
        <>
            <section class="controls" aria-label="Stores and shares">
                {store_counts(store)}
                {shares(answer.shares(store), &store.firm_names())}
            </section>
            <MapView scene={Scene::of(store, answer)} />
        </>
    }
}
