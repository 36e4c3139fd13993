//! The leader's share over the numbers of stores.

use yew::prelude::*;

use super::cell::Cell;
use crate::state::State;

pub fn share(cell: &Cell) -> Option<f64> {
    cell.outcome().map(|outcome| 100.0 * outcome.leader_demand / outcome.total_demand)
}

/// Shaded towards the colour of the firm that gets more than half.
pub fn button(cell: &Cell, name: String, current: bool) -> Html {
    let text = share(cell).map_or(cell.placeholder().into(), |share| {
        format!("{}{share:.1}", if cell.is_proven() { "" } else { "≈" })
    });
    let style = share(cell).map(|share| {
        format!(
            "--firm:var(--{});--strength:{:.0}%",
            if share > 50.0 { "leader" } else { "follower" },
            (share - 50.0).abs() * 0.8
        )
    });
    html! {
        <button class="cell" {style} aria-label={format!("{name}: {text}")} aria-pressed={current.to_string()} onclick={cell.open.reform(drop)}
            data-follower-demand={cell.outcome().map(|outcome| outcome.follower_demand.to_string())}>{text}</button>
    }
}

pub const CAPTION: &str =
    "The leader's share, in percent (≈ is not proven best). Pick one to see it on the map.";

pub fn heat_map(cells: &[Cell], state: &State) -> Html {
    let side = cells.len().isqrt();
    html! {
        <div class="scroll" tabindex="0">
            <table class="heat">
                <caption>{CAPTION}</caption>
                <thead>
                    <tr><td /><th scope="colgroup" colspan={side.to_string()}>{"Follower's stores "}<i>{"r"}</i></th></tr>
                    <tr><th scope="col">{"Leader's "}<i>{"p"}</i></th>for r in 1..=side { <th scope="col">{r}</th> }</tr>
                </thead>
                <tbody>
                    for (p, row) in (1..).zip(cells.chunks(side)) {
                        <tr>
                            <th scope="row">{p}</th>
                            for (r, cell) in (1..).zip(row) { <td>{button(cell, format!("p = {p}, r = {r}"), state.stores_in_turn() == (p, r))}</td> }
                        </tr>
                    }
                </tbody>
            </table>
        </div>
    }
}
