//! Every method on one instance, with bars for what it loses and for its time.

use foothold::Outcome;
use yew::prelude::*;

use super::cell::Cell;
use crate::shares::Shares;
use crate::state::State;
use crate::wording::{amount, duration, method_name};

/// Each column's heading, and what that means.
const COLUMNS: [(&str, &str); 7] = [
    ("Follower wins", "The demand that the follower's stores win"),
    ("Points lost", "How many points of demand the leader loses, beside the best sites of any of these runs"),
    ("Gap in points", "How far apart the bounds are, in points of demand"),
    ("Rounds", "The iterations, or the replies that were learnt"),
    ("Best in round", "The round in which its best sites were found"),
    ("Best after", "The time until its best sites were found"),
    ("Time", "The time of the whole run"),
];

/// A cell whose bar is as long as `value` is beside `longest`.
fn with_bar(class: &'static str, text: String, value: f64, longest: f64) -> Html {
    html! { <td class={classes!("bar", class)} style={format!("--length:{:.1}%", 100.0 * value / longest)}>{text}</td> }
}

pub fn table(cells: &[Cell], state: &State) -> Html {
    let outcomes = || cells.iter().filter_map(Cell::outcome);
    let best = outcomes().map(|outcome| outcome.follower_demand).fold(f64::INFINITY, f64::min);
    let lost = |outcome: &Outcome| 100.0 * (outcome.follower_demand - best) / outcome.total_demand;
    let most_lost = outcomes().map(lost).fold(f64::MIN_POSITIVE, f64::max);
    let longest = outcomes().map(|outcome| outcome.seconds).fold(f64::MIN_POSITIVE, f64::max);
    let figures = |outcome: &Outcome| {
        html! {
            <>
                <td>{Shares::of_outcome(outcome, &state.settings).follower.map_or("…".into(), amount)}</td>
                {with_bar("lost", format!("{:.2}", lost(outcome)), lost(outcome), most_lost)}
                <td>{format!("{:.2}", outcome.gap_percent)}</td>
                <td>{outcome.iterations}</td>
                <td>{outcome.iterations_to_best}</td>
                <td>{duration(outcome.seconds_to_best)}</td>
                {with_bar("time", duration(outcome.seconds), outcome.seconds, longest)}
            </>
        }
    };
    let row = |cell: &Cell| {
        let method = cell.settings.method;
        html! {
            <tr data-method={method.name()} data-follower-demand={cell.outcome().map(|outcome| outcome.follower_demand.to_string())}>
                <th scope="row">
                    <button class="link" aria-pressed={(method == state.settings.method).to_string()} onclick={cell.open.reform(drop)}>{method_name(method)}</button>
                    if cell.is_proven() { <span class="tick" role="img" aria-label="proven" title="Proven optimal">{" ✓"}</span> }
                </th>
                {cell.outcome().map_or_else(|| html! { for _ in COLUMNS { <td>{cell.placeholder()}</td> } }, figures)}
            </tr>
        }
    };
    html! {
        <div class="scroll" tabindex="0">
            <table class="methods with-bars">
                <caption class="optional">{"A point is 1% of all demand. ✓ marks a proof. Pick a method to see its sites."}</caption>
                <thead><tr><th scope="col">{"Method"}</th>for (heading, meaning) in COLUMNS { <th scope="col" title={meaning}>{heading}</th> }</tr></thead>
                <tbody>{for cells.iter().map(row)}</tbody>
            </table>
        </div>
    }
}
