//! Markets of 500 to 5,000 candidates.

use anyhow::Result;

use super::runner::{Bench, row};
use super::solved::{mean, summary};

const FIVE_THOUSAND: &str = "#v=1&p=3&r=3&generate=uniform,5000,0,200,1";

pub fn scale(bench: &Bench) -> Result<()> {
    if !bench.has_reference("`scale.csv`") {
        return Ok(());
    }
    let mut runs = Vec::new();
    let mut speed_ups = Vec::new();
    for known in bench.some(5, bench.known("scale.csv", &[])?) {
        let run = bench.solve(&format!("{} --time-limit 60", &known[0]))?;
        run.points_from(known[1].parse()?, &known[0])?;
        let earlier = bench.solve_earlier(&format!("{} --time-limit 5", &known[0]))?;
        row(
            &format!("`{}`", &known[0]),
            &format!("{}; the earlier build in 5 s: {}", run.ending(), earlier.ending()),
        );
        speed_ups.push((known[2].parse::<f64>()? / run.seconds).ln());
        runs.push(run);
    }
    row(
        "`scale.csv`",
        &format!(
            "{}; {:.1} times faster than its `seconds` in geometric mean",
            summary(&runs),
            mean(speed_ups).exp()
        ),
    );

    let known = bench.known("scale.csv", &["-p 3 -r 3"])?;
    let experiments: Vec<String> =
        known.iter().map(|row| row[0].to_owned()).filter(|row| !row.contains("2000")).collect();
    let runs = bench.solve_each(&experiments)?;
    row(
        "its rows of 1,000 points at (3, 3)",
        &format!("{}. {}", summary(&runs), bench.in_chromium(&experiments, &runs)?),
    );
    Ok(())
}

pub fn stopped(bench: &Bench) -> Result<()> {
    if !bench.has_reference("stopped runs") {
        return Ok(());
    }
    for flags in ["--time-limit 2", "--method local --time-limit 5"] {
        let mut worst = (0.0, String::new());
        for known in bench.some(6, bench.known("scale.csv", &[])?) {
            let points =
                bench.solve(&format!("{} {flags}", &known[0]))?.points_from(known[1].parse()?, &known[0])?;
            if points > worst.0 {
                worst = (points, format!(", in `{}`", &known[0]));
            }
        }
        row(
            &format!("`scale.csv`, `{flags}`"),
            &format!("at most {:.2} points from the optimum{}", worst.0, worst.1),
        );
    }
    for stores in ["-p 3 -r 5", "-p 5 -r 5"] {
        let arguments = format!("scale/uniform-1000.csv {stores} --time-limit 10");
        let run = bench.solve(&arguments)?;
        let earlier = bench.solve_earlier(&arguments)?;
        row(&format!("`{arguments}`"), &format!("{}; the earlier build: {}", run.ending(), earlier.ending()));
    }
    stopped_at(bench, FIVE_THOUSAND, 5)
}

fn stopped_at(bench: &Bench, arguments: &str, seconds: u32) -> Result<()> {
    let run = bench.solve(&format!("{arguments} --time-limit {seconds}"))?;
    let share = 100.0 * run.follower_demand / run.total_demand;
    let measured = format!(
        "follower {share:.2}%, {}, {}; ended after {:.2} s; {:.0} MB",
        run.status,
        run.ending(),
        run.seconds,
        run.peak_megabytes
    );
    row(&format!("`{arguments}`, {seconds} s"), &measured);
    Ok(())
}

pub fn beyond_a_proof(bench: &Bench) -> Result<()> {
    if !bench.has_reference("1,000 × 1,000, binary") {
        return Ok(());
    }
    for (method, limit) in [("local", 10), ("alternating", 10), ("rks", 10), ("exact", 1), ("exact", 10)] {
        stopped_at(bench, &format!("public/instance_1000_1000.csv -p 10 -r 10 --method {method}"), limit)?;
    }
    Ok(())
}

pub fn far(bench: &Bench) -> Result<()> {
    stopped_at(bench, FIVE_THOUSAND, 600)?;
    stopped_at(bench, "#v=1&p=20&r=20&rule=binary:0&generate=uniform,100,0,200,1", 600)
}
