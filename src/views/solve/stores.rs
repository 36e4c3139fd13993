//! What each store wins, and what the openings change.

use foothold::{Market, sort_by_value};
use yew::prelude::*;

use crate::canvas::StoreKey;
use crate::state::State;
use crate::wording::{amount, percent};

/// A longer list is in the saved CSV.
const MAX_ROWS: usize = 60;
/// A firm with more old stores than `ALL_OLD` lists only those that lose most.
const ALL_OLD: usize = 12;
const MOST_HURT: usize = 5;
/// The characters of a name and a demand that fit in half a panel.
const SHORT_ROW: usize = 17;
/// Where some store wins this much, all demands are whole numbers.
const WHOLE_FROM: f64 = 100.0;

/// The leader's share at each stage, if there were stores already.
pub fn stages(state: &State, market: &Market) -> Html {
    let total = state.data.instance.total_demand();
    let (p, r) = state.stores_in_turn();
    let [leader, _] = state.firm_names();
    let leader_today = format!("{leader} today");
    let Some(today) = &market.today else { return Html::default() };
    let Some(opened) = &market.before_reply else { return Html::default() };
    let stages = [
        (true, leader_today.as_str(), today.leader_demand),
        (p > 0, "after opening", opened.leader_demand),
        (r > 0, "after the reply", total - market.follower_demand()),
    ];
    html! {
        <p class="stages" data-testid="stages">
            for (_, name, demand) in stages.into_iter().filter(|(shown, ..)| *shown) {
                <span><small>{name}</small>{" "}<b>{percent(demand.max(0.0), total)}</b></span>
            }
        </p>
    }
}

/// Each firm's stores, the new ones first. `lit` is the store that stands out, and `on_choose` gets a point.
pub fn tables(
    state: &State,
    market: &Market,
    lit: Option<StoreKey>,
    on_point: &Callback<Option<StoreKey>>,
    on_choose: &Callback<usize>,
) -> Html {
    let data = &state.data;
    let [leaders_sites, followers_sites] = state.firm_names().map(|name| format!("{name}'s site"));
    // One column has one number of decimals.
    let is_large = market.leader.iter().chain(&market.follower).any(|store| store.1 >= WHOLE_FROM);
    let amount = |demand: f64| if is_large { amount(demand.round()) } else { format!("{demand:.2}") };
    let is_old = |point: usize| data.instance.points()[point].role.is_store();
    let table = |is_leader: bool, caption: &str, stores: &[(usize, f64)]| {
        let (mut new, mut old): (Vec<(usize, f64)>, Vec<_>) =
            stores.iter().partition(|store| !is_old(store.0));
        let today =
            if old.is_empty() { None } else { market.today.as_ref().map(|today| today.by_point(is_leader)) };
        let before = |point: usize| today.as_ref().and_then(|today| today.get(&point).copied());
        let loss = |&(point, demand): &(usize, f64)| before(point).unwrap_or_default() - demand;
        let new_count = new.len();
        let old_count = old.len();
        sort_by_value(&mut new, |store| -store.1);
        new.truncate(MAX_ROWS);
        if old_count > ALL_OLD {
            old.retain(|store| loss(store) > 0.0);
            sort_by_value(&mut old, |store| -loss(&store));
            old.truncate(MOST_HURT);
        } else {
            sort_by_value(&mut old, |store| -store.1);
        }
        let row = |&(point, demand): &(usize, f64)| {
            let key = Some((is_leader, point));
            html! {
                <tr class={classes!(is_old(point).then_some("existing"), (lit == key).then_some("lit"))} data-id={data.instance.label(point).to_owned()}
                    onpointerenter={on_point.reform(move |_| key)}>
                    <th scope="row"><button class="plain" title="Show it on the map" onclick={on_choose.reform(move |_| point)}>{data.name_of(point)}</button></th>
                    if today.is_some() { <td class="aside">{before(point).map_or("new".into(), amount)}</td> }
                    <td>{amount(demand)}</td>
                </tr>
            }
        };
        let remark = |text: String| html! { <tr class="remark"><td colspan="3">{text}</td></tr> };
        // A finger leaves when it lifts, and its store should stay lit.
        let on_point = on_point.clone();
        let onpointerleave = move |event: PointerEvent| {
            if event.pointer_type() == "mouse" {
                on_point.emit(None)
            }
        };
        html! {
            <table class="sites" data-testid={if is_leader { "leader-sites" } else { "follower-sites" }}>
                <thead><tr><th scope="col">{caption}</th>if today.is_some() { <th scope="col">{"today"}</th> }<th scope="col">{"wins"}</th></tr></thead>
                <tbody {onpointerleave}>
                    {for new.iter().map(row)}
                    if new_count > new.len() {
                        {remark(format!("and {} more", new_count - new.len()))}
                    }
                    if old_count > ALL_OLD {
                        {remark(format!("Of {} old stores, {}", crate::wording::amount(old_count as f64), if old.is_empty() { "none loses any demand" } else { "these lose most" }))}
                    }
                    {for old.iter().map(row)}
                </tbody>
            </table>
        }
    };
    let needs_width = |&(point, demand): &(usize, f64)| {
        is_old(point) || data.name_of(point).chars().count() + amount(demand).len() > SHORT_ROW
    };
    html! {
        <div class={classes!("pairs", market.leader.iter().chain(&market.follower).any(needs_width).then_some("stacked"))}>
            {table(true, &leaders_sites, &market.leader)}
            {table(false, &followers_sites, &market.follower)}
        </div>
    }
}
