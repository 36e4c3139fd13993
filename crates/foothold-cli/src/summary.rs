//! A result for people to read.

use foothold::{Game, Outcome, Status, printable};

/// What the status means for a run of `solve`.
pub fn verdict_on_sites(outcome: &Outcome) -> &'static str {
    match outcome.status {
        Status::Optimal => "Optimal: no other sites keep more for the leader.",
        Status::Feasible if outcome.stopped => {
            "Stopped early: the reply is proven, but better sites for the leader may exist."
        }
        Status::Feasible => "Feasible: the reply is proven, but better sites for the leader may exist.",
        _ => "Unproven: the run stopped before any reply was proven, so the follower may win more.",
    }
}

/// What the status means for a run of `evaluate`.
pub fn verdict_on_reply(outcome: &Outcome) -> &'static str {
    match outcome.status {
        Status::Optimal => "Optimal: no other reply wins more against these sites.",
        _ => "Unproven: the run stopped early, so another reply may win more.",
    }
}

pub fn of(game: &Game, outcome: &Outcome, verdict: &str) -> String {
    // Seven digits of total demand: the bounds are good to six.
    let decimals = (6.0 - outcome.total_demand.log10().floor()).clamp(0.0, 20.0) as usize;
    let number = |value: f64| {
        let text = format!("{value:.*}", decimals.max(1));
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    let firm = |name: &str, demand: f64, labels: &[String]| {
        let share = 100.0 * demand / outcome.total_demand;
        format!("{name:<9} {:>12}  {share:>6.2}%  at {}\n", number(demand), printable(&labels.join(", ")))
    };
    let median =
        outcome.median_cost.map_or(String::new(), |cost| format!("The p-median's cost is {cost:.3}.\n"));
    let among = game.instance().thinned_from().map(|all| {
        format!("This holds among these {} candidates, kept of {all}.\n", game.instance().sites().len())
    });
    let unreached = (outcome.unreached_demand > 0.0).then(|| {
        format!(
            "Of this, {} is out of reach of both firms, and split as a tie.\n",
            number(outcome.unreached_demand)
        )
    });
    let (among, unreached) = (among.unwrap_or_default(), unreached.unwrap_or_default());
    format!(
        "{verdict}\n{among}{}{}{unreached}{median}Bounds on the follower's demand: {} to {} (gap {:.2}%).\nMethod {}, rule {}: {} iterations in {:.3} s; best found at {}, after {:.3} s.\n",
        firm("Leader", outcome.leader_demand, &outcome.leader),
        firm("Follower", outcome.follower_demand, &outcome.follower),
        number(outcome.lower_bound),
        number(outcome.upper_bound),
        outcome.gap_percent,
        outcome.method,
        game.settings().rule,
        outcome.iterations,
        outcome.seconds,
        outcome.iterations_to_best,
        outcome.seconds_to_best,
    )
}
