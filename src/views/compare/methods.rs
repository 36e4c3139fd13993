//! Every method on one instance: the talk's columns, and a chart of quality and time.

use foothold::Outcome;
use yew::prelude::*;

use super::cell::Cell;
use crate::state::State;
use crate::wording::{amount, duration, method_name};

const COLUMNS: [(&str, &str); 7] = [
    ("Follower", "W*"),
    ("Excess", "ΔW*"),
    ("Gap", "ER"),
    ("Rounds", "IT"),
    ("Best at", "ITO"),
    ("Time", "T"),
    ("Best after", "TO"),
];

pub fn table(cells: &[Cell], state: &State) -> Html {
    let optimum = cells
        .iter()
        .filter(|cell| cell.is_proven())
        .find_map(Cell::outcome)
        .map(|outcome| outcome.follower_demand);
    let excess_over = |best: f64, outcome: &Outcome| {
        (100.0 * (outcome.follower_demand - best) / outcome.total_demand).max(0.0)
    };
    let row = |cell: &Cell| {
        let values = cell.outcome().map(|outcome| {
            let excess = optimum.map_or("?".into(), |best| format!("{:.2}%", excess_over(best, outcome)));
            let rounds = outcome.iterations.to_string();
            let best_at = outcome.iterations_to_best.to_string();
            [
                amount(outcome.follower_demand),
                excess,
                format!("{:.2}%", outcome.gap_percent),
                rounds,
                best_at,
                duration(outcome.seconds),
                duration(outcome.seconds_to_best),
            ]
        });
        let method = cell.settings.method;
        html! {
            <tr data-method={method.name()} data-follower-demand={cell.outcome().map(|outcome| outcome.follower_demand.to_string())}>
                <th scope="row">
                    <button class="link" aria-pressed={(method == state.settings.method).to_string()} onclick={cell.open.reform(drop)}>{method_name(method)}</button>
                    if cell.is_proven() { <span class="tick" role="img" aria-label="proven" title="Proven optimal">{" ✓"}</span> }
                </th>
                for value in values.unwrap_or_else(|| std::array::from_fn(|_| cell.placeholder().to_owned())) { <td>{value}</td> }
            </tr>
        }
    };

    let outcomes = || cells.iter().filter_map(Cell::outcome);
    let best = outcomes().map(|outcome| outcome.follower_demand).fold(f64::INFINITY, f64::min);
    let bars = |title: &str,
                class: &'static str,
                value: &dyn Fn(&Outcome) -> f64,
                text: fn(f64) -> String| {
        let longest = outcomes().map(value).fold(1e-9, f64::max);
        html! {
            <div class={classes!("bars", class)}>
                <b>{title}</b>
                for cell in cells {
                    <p>{cell.outcome().map(value).map(|value| html! { <><span style={format!("width:{:.1}%", 70.0 * value / longest)} />{text(value)}</> })}</p>
                }
            </div>
        }
    };
    html! {
        <>
            <div class="scroll" tabindex="0">
                <table class="methods">
                    <thead><tr><th scope="col">{"Method"}</th>for (words, symbol) in COLUMNS { <th scope="col">{words}{" "}<i>{symbol}</i></th> }</tr></thead>
                    <tbody>{for cells.iter().map(row)}</tbody>
                </table>
            </div>
            <div class="bar-chart" role="img" aria-label="The table's excess and time, as bars">
                <div class="bars"><b>{"\u{a0}"}</b>for cell in cells { <p>{method_name(cell.settings.method)}</p> }</div>
                {bars("Points lost against the best", "lost", &|outcome| excess_over(best, outcome), |points| format!("{points:.1}"))}
                {bars("Time", "time", &|outcome| outcome.seconds, duration)}
            </div>
        </>
    }
}
