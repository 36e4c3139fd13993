//! The two firms' shares of the demand.

use yew::prelude::*;

use crate::shares::Shares;
use crate::wording::{amount, percent};

/// Dashes until the shares are known.
pub fn shares(shares: Option<Shares>, names: &[String; 2]) -> Html {
    let [leader, follower] = Shares::percentages(shares);
    let firm = |class: &'static str, name: &str, share: &str, demand: Option<f64>| {
        html! {
            <p {class}>
                <span><span class={classes!("key", class)} />{name}</span>
                <b data-testid={format!("{class}-share")}>{share}</b>
                <small>{demand.map_or("\u{a0}".into(), amount)}</small>
            </p>
        }
    };
    let at_home = shares.and_then(|shares| Some((shares.at_home?, shares.total)));
    html! {
        <div class="shares">
            {firm("leader", &names[0], &leader, shares.map(|shares| shares.leader))}
            {firm("follower", &names[1], &follower, shares.and_then(|shares| shares.follower))}
            <div class="split" aria-hidden="true">
                if shares.is_some() {
                    <span style={format!("width:{leader}")} />
                    if let Some((demand, total)) = at_home {
                        <span class="home" style={format!("width:{}", percent(demand, total))} />
                    }
                    <span />
                }
            </div>
            if let Some((demand, total)) = at_home {
                <p class="at-home" data-testid="at-home"><span class="key home" />{format!("{} stay at home ({})", percent(demand, total), amount(demand))}</p>
            }
        </div>
    }
}
