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
                {shares(answer.outcome.as_ref().map(|outcome| outcome.follower_demand), answer.market.as_ref().and_then(|market| market.outside_demand), store.data.instance.total_demand())}
            </section>
            <MapView scene={Scene::of(store, answer)} />
        </>
    }
}
