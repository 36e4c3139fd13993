//! The optimum over a rule's first number, beside what the present plan would keep.

use foothold::{Rule, Status, significant};
use yew::prelude::*;

use super::cell::Cell;
use super::sweeps::{CAPTION, button, share};
use crate::jobs::Answer;
use crate::state::State;
use crate::widgets::{Chart, Series};

/// In a link, this comparison of S-curves, whatever the rule.
pub const WIDTH: &str = "width";
const TIE_SHARES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
const WIDTHS: [f64; 10] = [0.01, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1.0];
/// A decay has no natural range, so these multiply the present one.
const FACTORS: [f64; 7] = [0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0];

/// About a fitted decay, in its standard errors.
const ERRORS: [f64; 5] = [-2.0, -1.0, 0.0, 1.0, 2.0];

/// The rules that the visits leave in doubt, if the rule was fitted to some.
pub fn within_errors(state: &State) -> Option<Vec<Rule>> {
    let fitted = state.fit_in_use()?;
    let decay = fitted.rule.first_number()?;
    // Rounded, so that a link to one of them is short.
    let decays = ERRORS.iter().map(|errors| significant(decay + errors * fitted.error, 5));
    Some(decays.filter(|&decay| decay > 0.0).map(|decay| fitted.rule.with_first_number(decay)).collect())
}

/// The rules to try, by rising first number. A rule that has none is set beside S-curves.
pub fn rules(state: &State) -> Vec<Rule> {
    let rule = Some(state.settings.rule)
        .filter(|rule| rule.first_number().is_some() && state.comparison.as_deref() != Some(WIDTH))
        .unwrap_or(Rule::SShaped { alpha: 1.0, beta: 1.0 });
    let numbers = match rule {
        Rule::Binary { .. } => TIE_SHARES.to_vec(),
        Rule::SShaped { .. } => WIDTHS.to_vec(),
        _ => FACTORS.map(|factor| factor * rule.first_number().unwrap_or(1.0)).to_vec(),
    };
    numbers.into_iter().map(|number| rule.with_first_number(number)).collect()
}

/// `present` has the replies to the present plan, in the order of the cells. Only the proven ones are shown.
pub fn plot(cells: &[Cell], present: &[Answer], state: &State) -> Html {
    let number = |cell: &Cell| cell.settings.rule.first_number().unwrap_or_default();
    let name = match cells[0].settings.rule {
        Rule::Binary { .. } => "Share of ties",
        Rule::SShaped { .. } => "Width",
        _ => "Decay",
    };
    // Decays within a fit's errors differ only in their later digits.
    let amount = |number: f64| significant(number, 4).to_string();
    let kept = |index: usize| {
        let proven =
            present.get(index)?.outcome.as_ref().filter(|outcome| outcome.status == Status::Optimal)?;
        Some(100.0 * proven.leader_demand / proven.total_demand)
    };
    let series = vec![
        Series {
            class: "leader",
            name: "The best sites for each",
            points: cells.iter().filter_map(|cell| Some([number(cell), share(cell)?])).collect(),
        },
        Series {
            class: "present",
            name: "The sites on the map",
            points: cells
                .iter()
                .enumerate()
                .filter_map(|(index, cell)| Some([number(cell), kept(index)?]))
                .collect(),
        },
    ];
    let openers: Vec<_> = cells.iter().map(|cell| (number(cell), cell.open.clone())).collect();
    let on_pick = Callback::from(move |picked: f64| {
        openers.iter().filter(|(number, _)| *number == picked).for_each(|(_, open)| open.emit(()))
    });
    let ends = [&cells[0], &cells[cells.len() - 1]]
        .map(|cell| (number(cell), format!("{name} {}", amount(number(cell)))));
    let is_on_axis = |&number: &f64| {
        (ends[0].0..=ends[1].0).contains(&number)
            && cells[0].settings.rule.with_first_number(number) == state.settings.rule
    };
    let cursor = state.settings.rule.first_number().filter(is_on_axis);
    html! {
        <>
            <Chart label="The leader's share under other assumptions" {series} height=135.0 {on_pick} {ends} {cursor} />
            <div class="scroll" tabindex="0">
                <table class="heat">
                    <caption>{CAPTION}</caption>
                    <tbody>
                        <tr><th scope="row">{name}</th>for cell in cells { <th scope="col">{amount(number(cell))}</th> }</tr>
                        <tr>
                            <th scope="row">{"Best sites"}</th>
                            for cell in cells { <td>{button(cell, format!("{name} {}", amount(number(cell))), cell.settings.rule == state.settings.rule)}</td> }
                        </tr>
                        <tr class="present-plan" data-testid="present-plan">
                            <th scope="row">{"On the map"}</th>
                            for index in 0..cells.len() { <td>{kept(index).map_or("…".into(), |share| format!("{share:.1}"))}</td> }
                        </tr>
                    </tbody>
                </table>
            </div>
        </>
    }
}
