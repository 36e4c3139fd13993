//! Runners-up, ranks, and maximal covering.

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::highs::Highs;
use super::runner::{Bench, row};
use super::solved::{mean, summary};
use crate::shell::Run;

#[derive(Deserialize)]
struct Ranking {
    status: String,
    seconds: f64,
}

fn rank(bench: &Bench, arguments: &str) -> Result<f64> {
    let ranking: Ranking =
        serde_json::from_str(&bench.foothold(&format!("rank {arguments} --json")).read()?)?;
    ensure!(ranking.status == "optimal", "{arguments}: the ranking is {}", ranking.status);
    Ok(ranking.seconds)
}

pub fn run(bench: &Bench) -> Result<()> {
    let generated =
        bench.some(3, (1..=10).map(|seed| format!("#v=1&p=5&r=5&generate=uniform,100,0,200,{seed}")));
    let listed =
        bench.solve_each(&generated.iter().map(|link| format!("{link} --plans 10")).collect::<Vec<_>>())?;
    row("ten plans, 100 points, p = r = 5", &summary(&listed));
    let seconds = generated.iter().map(|link| rank(bench, link)).collect::<Result<Vec<_>>>()?;
    let longest = seconds.iter().copied().fold(0.0, f64::max);
    row("all their sites ranked", &format!("mean {:.2} s, longest {longest:.2} s", mean(seconds)));
    if !bench.has_reference("ranking California, and `covering.csv`") {
        return Ok(());
    }
    let california = &bench.known("mature.csv", &["1000.csv", "-p 10 -r 10"])?[0][0];
    row(
        "California's 500 plots ranked, 1,000 stores, (10, 10)",
        &format!("{:.2} s", rank(bench, california)?),
    );
    let highs = Highs::install(bench)?;
    for known in bench.known("covering.csv", &["tracts"])? {
        let ours = bench.solve(&known[0])?;
        let theirs = highs.solve(&known[0])?;
        ours.points_from(known[1].parse()?, &known[0])?;
        row(&format!("`{}`", &known[0]), &format!("{:.3} s; HiGHS {:.3} s", ours.seconds, theirs.seconds));
    }
    Ok(())
}
