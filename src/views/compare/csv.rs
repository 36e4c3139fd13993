//! A comparison as a table to save.

use foothold::export;

use crate::jobs::{Answer, Job};
use crate::state::State;

pub fn to_csv(state: &State, runs: &[(Job, Answer)]) -> String {
    let headings = "instance,p,r,rule,method,status,total_demand,leader_demand,follower_demand,lower_bound,upper_bound,ER,IT,ITO,T,TO,leader,swap";
    let row = |(job, answer): &(Job, Answer)| {
        let outcome = answer.outcome.as_ref()?;
        let (p, r) = job.settings.store_counts(&job.data.instance).ok()?;
        let numbers = [
            outcome.total_demand,
            outcome.leader_demand,
            outcome.follower_demand,
            outcome.lower_bound,
            outcome.upper_bound,
            outcome.gap_percent,
            outcome.iterations as f64,
            outcome.iterations_to_best as f64,
            outcome.seconds,
            outcome.seconds_to_best,
        ];
        let start = [
            state.data.instance.name().to_owned(),
            p.to_string(),
            r.to_string(),
            job.settings.rule.to_string(),
            outcome.method.to_string(),
            outcome.status.to_string(),
        ];
        Some(export::csv_line(
            start
                .into_iter()
                .chain(numbers.map(|number| number.to_string()))
                .chain([outcome.leader.join(" | "), u8::from(job.settings.swap).to_string()]),
        ))
    };
    export::csv_line(headings.split(',')) + &runs.iter().filter_map(row).collect::<String>()
}
