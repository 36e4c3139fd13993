//! The two firms' shares of the demand.

use yew::prelude::*;

use crate::wording::{amount, percent};

/// Dashes until the follower's demand is known. That includes the demand `at_home`, which is shown apart.
pub fn shares(follower_demand: Option<f64>, at_home: Option<f64>, total: f64) -> Html {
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
            {firm("follower", "Follower", follower_demand.map(|demand| (demand - at_home.unwrap_or(0.0)).max(0.0)))}
            <div class="split" aria-hidden="true">
                if let Some(demand) = leader_demand {
                    <span style={format!("width:{}", percent(demand, total))} />
                    if let Some(demand) = at_home { <span class="home" style={format!("width:{}", percent(demand, total))} /> }
                    <span />
                }
            </div>
            if let Some(demand) = at_home {
                <p class="at-home" data-testid="at-home"><span class="key home" />{format!("{} stay at home ({})", percent(demand, total), amount(demand))}</p>
            }
        </div>
    }
}
