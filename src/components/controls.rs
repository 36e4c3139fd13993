//! The settings that everyone uses: p, r, the rule and the method.

use foothold::{Method, Role};
use yew::prelude::*;

use super::advanced::Advanced;
use super::rules::RulePicker;
use crate::shares::Shares;
use crate::state::{Store, View, configure};
use crate::widgets::{Number, Select};
use crate::wording::method_name;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    /// For a phone, on which the result is out of sight.
    pub shares: Option<Shares>,
}

/// The new stores of the firm that moves first, and of the other. One that has stores already may open none.
pub fn store_counts(store: &Store) -> Html {
    let instance = &store.data.instance;
    let (first, second) = store.stores_in_turn();
    let roles = store.roles_in_turn();
    let field = |label: &'static str, count: usize, role: Role| {
        let on_change = configure(store, move |settings, count: Option<f64>| {
            *(if role == Role::Leader { &mut settings.p } else { &mut settings.r }) =
                count.map(|count| count as usize)
        });
        let symbol = if role == Role::Leader { "p" } else { "r" };
        let least = usize::from(
            !instance.has_stores(role) && (role == Role::Leader || store.settings.outside.is_none()),
        );
        html! { <Number {label} {symbol} value={count as f64} {least} most={instance.sites().len()} {on_change} /> }
    };
    html! { <>{field("Leader's stores", first, roles[0])}{field("Follower's stores", second, roles[1])}</> }
}

#[function_component]
pub fn Controls(Props { store, shares }: &Props) -> Html {
    let [leaders, followers] = Shares::percentages(*shares);
    let [leader, follower] = store.firm_names();
    let set_method =
        configure(store, |settings, name: String| settings.method = name.parse().unwrap_or_default());
    html! {
        <section class="controls" aria-label="Settings">
            <p class="brief-shares" hidden={store.view != View::Solve} data-testid="brief-shares">
                <span><span class="key leader" />{leader}{" "}<b>{leaders}</b></span>
                <span><span class="key follower" />{follower}{" "}<b>{followers}</b></span>
            </p>
            {store_counts(store)}
            <RulePicker store={store.clone()} />
            <Select label="Method" value={store.settings.method.name()} on_change={set_method}
                options={Method::ALL.iter().map(|&method| (method.name(), method_name(method))).collect::<Vec<_>>()} />
            if store.settings.swap {
                <button onclick={configure(store, |settings, _| settings.swap = false)}>{"Swap the firms back"}</button>
            }
            <Advanced store={store.clone()} />
        </section>
    }
}
