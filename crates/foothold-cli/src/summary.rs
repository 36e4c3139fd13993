//! A result for people to read.

use foothold::{Game, Instance, Outcome, Plan, Role, Status, StoreDemand, printable};

/// A millionth of all demand.
const PROVEN_GAP_PERCENT: f64 = 1e-4;

/// What the status means for a run of `solve`.
pub fn verdict_on_sites(outcome: &Outcome) -> &'static str {
    match outcome.status {
        Status::Optimal if outcome.is_exact() => "Optimal: no other sites keep more for the leader.",
        Status::Optimal => {
            "Optimal: no other sites keep more for the leader, to within a millionth of all demand."
        }
        Status::Feasible
            if outcome.stopped && !outcome.plans.is_empty() && outcome.gap_percent <= PROVEN_GAP_PERCENT =>
        {
            "Stopped early: these sites are the best, but the list of plans is cut short."
        }
        Status::Feasible if !outcome.plans.is_empty() && outcome.gap_percent <= PROVEN_GAP_PERCENT => {
            "Feasible: these sites are the best, but the other plans are proven only to within the gap."
        }
        Status::Feasible if outcome.stopped => {
            "Stopped early: the reply is proven, but better sites for the leader may exist."
        }
        Status::Feasible => "Feasible: the reply is proven, but better sites for the leader may exist.",
        _ if !outcome.stopped => {
            "Unproven: the bounds are within the gap, but the follower may win a little more."
        }
        _ => "Unproven: the run stopped before any reply was proven, so the follower may win more.",
    }
}

/// What the status means for a run of `evaluate`.
pub fn verdict_on_reply(outcome: &Outcome) -> &'static str {
    match outcome.status {
        Status::Optimal if outcome.is_exact() => "Optimal: no other reply wins more against these sites.",
        Status::Optimal => {
            "Optimal: no other reply wins more against these sites, to within a millionth of all demand."
        }
        _ if !outcome.stopped => "Unproven: another reply may win more, but by no more than the gap.",
        _ => "Unproven: the run stopped early, so another reply may win more.",
    }
}

pub fn of(game: &Game, outcome: &Outcome, verdict: &str) -> String {
    let credit = game.instance().credit().map(|credit| format!("{credit}.\n"));
    figures(game, outcome, verdict) + &credit.unwrap_or_default()
}

fn figures(game: &Game, outcome: &Outcome, verdict: &str) -> String {
    // Seven digits of total demand: the bounds are good to six.
    let decimals = (6.0 - outcome.total_demand.log10().floor()).clamp(0.0, 20.0) as usize;
    let number = |value: f64| {
        let text = format!("{value:.*}", decimals.max(1));
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    };
    let firm = |name: &str, demand: f64, labels: &[String]| {
        let share = 100.0 * demand / outcome.total_demand;
        let sites = if labels.is_empty() {
            "opens nothing".into()
        } else {
            format!("at {}", printable(&labels.join(", ")))
        };
        format!("{name:<9} {:>12}  {share:>6.2}%  {sites}\n", number(demand))
    };
    let with_home = if outcome.outside_demand.is_some() { ", with what stays at home" } else { "" };
    let median =
        outcome.median_cost.map_or(String::new(), |cost| format!("The p-median's cost is {cost:.3}.\n"));
    let swapped = if game.settings().swap {
        "The firms are swapped: the leader here is the instance's follower.\n"
    } else {
        ""
    };
    let has_more_to_say = outcome.leader_demand_today.is_some() || game.settings().rule.is_proportional();
    let stores = if has_more_to_say { stores(game.instance(), outcome, &number) } else { String::new() };
    let among = game.instance().thinned_from().map(|all| {
        format!("This holds among these {} candidates, kept of {all}.\n", game.instance().sites().len())
    });
    let unreached = (outcome.unreached_demand > 0.0).then(|| {
        format!(
            "Of this, {} is out of reach of both firms, and split as a tie.\n",
            number(outcome.unreached_demand)
        )
    });
    let at_home = outcome.outside_demand.map(|demand| {
        format!("{:<9} {:>12}  {:>6.2}%\n", "At home", number(demand), 100.0 * demand / outcome.total_demand)
    });
    let at_home = at_home.unwrap_or_default();
    let plans = plans(outcome);
    let among = among.unwrap_or_default();
    let unreached = unreached.unwrap_or_default();
    format!(
        "{verdict}\n{among}{swapped}{}{}{at_home}{unreached}{stores}{plans}{median}Bounds on the follower's demand{with_home}: {} to {} (gap {:.2}%).\nMethod {}, rule {}: {} iterations in {:.3} s; best found at {}, after {:.3} s.\n",
        firm("Leader", outcome.leader_demand, &outcome.leader),
        firm("Follower", outcome.follower_demand - outcome.outside_demand.unwrap_or(0.0), &outcome.follower),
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

fn plans(outcome: &Outcome) -> String {
    let line = |(number, plan): (usize, &Plan)| {
        let share = 100.0 - 100.0 * plan.follower_demand / outcome.total_demand;
        format!("Plan {number:<4} keeps {share:>6.2}%  at {}\n", printable(&plan.leader.join(", ")))
    };
    (1..).zip(&outcome.plans).map(line).collect()
}

/// A firm with more stores than this lists its new ones, and the old ones that lose most.
const LISTED: usize = 15;
const MOST_HURT: usize = 5;

/// Each store's demand, stage by stage: the new ones, and then those that lose most.
fn stores(instance: &Instance, outcome: &Outcome, number: &dyn Fn(f64) -> String) -> String {
    let past = outcome.leader_demand_today.zip(outcome.leader_demand_before_reply);
    let line = |name: &str, cells: [String; 3]| {
        let cells: String =
            cells.iter().skip(if past.is_some() { 0 } else { 2 }).map(|cell| format!("{cell:>14}")).collect();
        format!("{name:<32}{cells}\n")
    };
    let named = |id: &str| {
        let mut stores =
            (0..instance.points().len()).filter(|&point| instance.points()[point].role != Role::Customer);
        let name =
            stores.find(|&point| instance.label(point) == id).map_or(id, |point| instance.place_name(point));
        printable(&if name == id { id.to_owned() } else { format!("{id} {name}") })
    };
    let mut text =
        "\n".to_owned() + &line("Demand", ["today", "before reply", "after reply"].map(String::from));
    if let Some((today, before_reply)) = past {
        text += &line(
            "The leader's share",
            [today, before_reply, outcome.leader_demand]
                .map(|demand| format!("{:.2}%", 100.0 * demand / outcome.total_demand)),
        );
    }
    for firm in [Role::Leader, Role::Follower] {
        let mut stores: Vec<&StoreDemand> =
            outcome.stores.iter().filter(|store| store.firm == firm).collect();
        let loss =
            |store: &StoreDemand| store.demand_today.map_or(f64::INFINITY, |today| today - store.demand);
        stores.sort_by(|a, b| loss(b).total_cmp(&loss(a)));
        let all = stores.len();
        let new = stores.iter().filter(|store| store.demand_today.is_none()).count();
        if all > LISTED {
            stores.retain(|store| loss(store) > 0.0);
            stores.truncate(new + MOST_HURT);
        }
        for store in &stores {
            let cells = [store.demand_today, store.demand_before_reply, Some(store.demand)]
                .map(|demand| demand.map_or("-".into(), number));
            text += &line(&format!("{firm:<9}{}", named(&store.id)), cells);
        }
        if all > stores.len() {
            text += &format!(
                "{firm:<9}and {} more, which lose less or nothing: see --save-sites\n",
                all - stores.len()
            );
        }
    }
    text + "\n"
}
