//! How a position compares, in words.

use crate::wording::{percent, points_above};

/// The player's demand beside the best there is.
pub fn beside_the_best(mine: f64, best: f64, total: f64, proven: bool) -> String {
    let behind = match points_above(best, mine, total) {
        points @ 0.05.. => format!("{}: {points:.1} points more", percent(best, total)),
        _ => "a little more".into(),
    };
    match (best - mine < 1e-6 * total, proven) {
        (true, true) => "That is the best there is.".into(),
        (true, false) => "That is as good as the solver's best so far, or better.".into(),
        (false, true) => format!("The best possible is {behind}."),
        (false, false) => format!("The solver's best so far is {behind}."),
    }
}

/// The same beside a challenger's share, which links hold in percent to one decimal.
pub fn beside_the_challenge(mine: f64, to_beat: f64, total: f64) -> String {
    match points_above(mine, to_beat / 100.0 * total, total) {
        points @ 0.05.. => format!("That beats the challenge by {points:.1} points."),
        points @ ..-0.05 => format!("That is {:.1} points short of the challenge.", -points),
        _ => "That equals the challenge.".into(),
    }
}
