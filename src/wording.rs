//! Numbers and names in plain words.

use foothold::{Method, Outcome, Status};

/// With a gap of fewer points than this, one decimal would make the two bounds look the same.
const NARROW_GAP: f64 = 0.15;

/// Grouped in thousands, with as many decimals as matter.
pub fn amount(value: f64) -> String {
    if value != 0.0 && !(1e-3..1e15).contains(&value.abs()) {
        return format!("{value:.2e}");
    }
    let decimals = match value.abs() {
        100_000.0.. => 0,
        100.0.. => 1,
        1.0.. => 2,
        _ => 4,
    };
    let mut text = format!("{value:.decimals$}");
    if decimals > 0 {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    }
    let mut end = text.find('.').unwrap_or(text.len());
    while end > 3 + usize::from(value < 0.0) {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

pub fn percent(part: f64, total: f64) -> String {
    format!("{:.1}%", 100.0 * part / total)
}

/// An amount of demand in points of all, with as many decimals as show it.
pub fn points(demand: f64, total: f64) -> String {
    let points = 100.0 * demand / total;
    if points == 0.0 || points.abs() >= 0.1 { format!("{points:.1}") } else { format!("{points:.3}") }
}

/// How far one share is above another, as the two are shown: a reader who subtracts them gets the same.
pub fn points_above(part: f64, other: f64, total: f64) -> f64 {
    let shown = |part| percent(part, total).trim_end_matches('%').parse().unwrap_or(0.0);
    shown(part) - shown(other)
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.0095 => format!("{:.1} ms", seconds * 1000.0),
        ..0.9995 => format!("{:.0} ms", seconds * 1000.0),
        ..100.0 => format!("{seconds:.1} s"),
        _ => format!("{:.1} min", seconds / 60.0),
    }
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// An error's cause as a sentence. One that starts with a file's name or a symbol is left alone.
pub fn sentence(cause: &str) -> String {
    match cause.split_once(' ') {
        Some((
            word @ ("the" | "this" | "there" | "unknown" | "a" | "some" | "every" | "no" | "size" | "only"),
            rest,
        )) => {
            let stop = if rest.ends_with('?') { "" } else { "." };
            format!("{}{} {rest}{stop}", word[..1].to_uppercase(), &word[1..])
        }
        _ => cause.to_owned(),
    }
}

pub fn method_name(method: Method) -> &'static str {
    match method {
        Method::Exact => "Exact search",
        Method::Iterative => "Iterative exact",
        Method::Ks => "Kernel search",
        Method::Rks => "Restricted kernel",
        Method::Local => "Local search",
        Method::Alternating => "Taking turns",
        Method::Median => "p-median",
        other => other.name(),
    }
}

/// What a claim of optimality must add, unless it is exact.
pub fn tolerance(outcome: &Outcome) -> &'static str {
    if outcome.is_exact() { "" } else { ", to within a millionth" }
}

/// The least that the leader keeps with its sites, and the most that any sites could keep.
pub fn leaders_range(outcome: &Outcome) -> String {
    let total = outcome.total_demand;
    let is_narrow = outcome.gap_percent < NARROW_GAP;
    let decimals = if is_narrow { 3 } else { 1 };
    let [least, most] =
        [outcome.upper_bound, outcome.lower_bound].map(|bound| 100.0 * (total - bound) / total);
    format!("{least:.decimals$}% to {most:.decimals$}%")
}

/// What was found, and whether it is proven. `among` says which sites the proof is about, if not all.
pub fn verdict(outcome: &Outcome, running: bool, among: &str) -> String {
    let share = |demand| percent(demand, outcome.total_demand);
    let kept = share(outcome.leader_demand);
    let at_most = share(outcome.total_demand - outcome.lower_bound);
    match outcome.status {
        Status::Optimal => format!(
            "The leader can keep {kept} of the demand, and it is proven that no other sites{} keep more{}.",
            among,
            tolerance(outcome)
        ),
        Status::Feasible if running => {
            format!("The best sites so far keep {kept} for the leader. None can keep more than {at_most}.")
        }
        Status::Feasible => format!(
            "These sites keep {kept} for the leader. They are not proven best, but none can keep more than {at_most}."
        ),
        _ => format!(
            "These sites keep at most {kept} for the leader: the follower's best reply is not proven{}.",
            if running { " yet" } else { "" }
        ),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn amounts_are_grouped_and_short() {
        let amounts = [0.0, 100.0, 5574.5, -123456.3, 2e6, 2.345678, 0.05, 1e-9].map(super::amount);
        assert_eq!(amounts, ["0", "100", "5,574.5", "-123,456", "2,000,000", "2.35", "0.05", "1.00e-9"]);
    }

    #[test]
    fn a_difference_agrees_with_the_shown_shares() {
        assert_eq!(format!("{:.1}", super::points_above(47.06, 38.84, 100.0)), "8.3");
    }
}
