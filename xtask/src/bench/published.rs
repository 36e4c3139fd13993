//! The instances of Guo, Wang, Chen and Dai, beside their published values and times.

use anyhow::{Result, ensure};

use super::runner::{Bench, row};
use super::solved::{Solved, mean, summary};

pub fn some(bench: &Bench) -> Result<()> {
    if !bench.has_reference("published instances") {
        return Ok(());
    }
    for name in bench.some(2, ["111_n100_std", "instance_500_500", "instance_1000_1000"]) {
        let known = bench.known("published.csv", &[name])?;
        let experiments: Vec<_> = known.iter().map(|row| format!("{} --time-limit 10", &row[0])).collect();
        let (runs, summary) = bench.beside_earlier(&experiments)?;
        row(&format!("`{name}`, 10 s each"), &format!("{summary}; {}", compare(&runs, &known)?));
    }
    Ok(())
}

pub fn all(bench: &Bench) -> Result<()> {
    if !bench.has_reference("published instances") {
        return Ok(());
    }
    let known = bench.known("published.csv", &["instance_"])?;
    let runs = bench
        .solve_each(&known.iter().map(|row| format!("{} --time-limit 60", &row[0])).collect::<Vec<_>>())?;
    for (run, known) in
        runs.iter().zip(&known).filter(|(run, known)| run.seconds > 10.0 || &known[2] != "yes")
    {
        let published = if &known[2] == "yes" { format!("{} s", &known[3]) } else { "unproven".into() };
        row(
            &format!("`{}`", &known[0]),
            &format!("{:.3}, {}; published {}, {published}", run.leader_demand, run.ending(), &known[1]),
        );
    }
    row("all of Guo et al., 60 s each", &format!("{}; {}", summary(&runs), compare(&runs, &known)?));
    Ok(())
}

/// Checks the values, and gives the speed beside theirs where both are proven.
fn compare(runs: &[Solved], known: &[csv::StringRecord]) -> Result<String> {
    let mut speed_ups = Vec::new();
    for (run, known) in runs.iter().zip(known) {
        let theirs = run.total_demand - known[1].parse::<f64>()?;
        if &known[2] == "yes" {
            run.points_from(theirs, &known[0])?;
            if run.is_optimal()
                && let Ok(seconds) = known[3].parse::<f64>()
            {
                speed_ups.push((seconds / run.seconds).ln());
            }
        } else {
            ensure!(run.lower_bound <= theirs + 5e-4, "{}: the lower bound is above their value", &known[0]);
        }
    }
    Ok(format!("{:.0} times the published speed in geometric mean", mean(speed_ups).exp()))
}
