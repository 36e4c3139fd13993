//! The two firms' shares of the demand.

use yew::prelude::*;

use crate::wording::{amount, percent};

/// Dashes until the follower's demand is known.
pub fn shares(follower_demand: Option<f64>, total: f64) -> Html {
    let firm = |class: &'static str, name: &str, demand: Option<f64>| {
        html! {
            <p {class}>
                <span><span class={classes!("key", class)} />{name}</span>
                <b data-testid={format!("{class}-share")}>{demand.map_or("–".into(), |demand| percent(demand, total))}</b>
                <small>{demand.map_or("\u{a0}".into(), amount)}</small>
            </p>
        }
    };
    let leader_demand = follower_demand.map(|demand| (total - demand).max(0.0));
    html! {
        <div class="shares">
            {firm("leader", "Leader", leader_demand)}
            {firm("follower", "Follower", follower_demand)}
            <div class="split" aria-hidden="true">
                if let Some(demand) = leader_demand {
                    <span style={format!("width:{}", percent(demand, total))} /><span />
                }
            </div>
        </div>
    }
}
