//! The Huff and logit models.

use std::fmt::Write;
use std::fs;

use anyhow::{Result, ensure};

use super::runner::{Bench, row};
use super::solved::{mean, summary};
use crate::shell::Run;

pub fn huff(bench: &Bench) -> Result<()> {
    large_chain(bench)?;
    if !bench.has_reference("`proportional.csv`") {
        return Ok(());
    }
    let mut runs = Vec::new();
    let mut speed_ups = Vec::new();
    for known in bench.known("proportional.csv", &[])? {
        let enumeration: f64 = known[2].parse()?;
        if enumeration > 1.0 {
            let run = bench.solve(&known[0])?;
            run.points_from(known[1].parse()?, &known[0])?;
            speed_ups.push((enumeration / run.seconds).ln());
            runs.push(run);
        }
    }
    row(
        "the rows of `proportional.csv` that take enumeration over 1 s",
        &format!("{}; {:.0} times faster in geometric mean", summary(&runs), mean(speed_ups).exp()),
    );

    let city = ["retail/city-2000x100.csv -p 5 -r 5 --rule huff:2".to_owned()];
    let runs = bench.solve_each(&city)?;
    row(&format!("`{}`", city[0]), &format!("{}. {}", runs[0].ending(), bench.in_chromium(&city, &runs)?));
    for arguments in
        bench.some(0, ["public/instance_100_100.csv -p 10 -r 10", "public/instance_400_400.csv -p 5 -r 5"])
    {
        let arguments = format!("{arguments} --rule mnl:0.1 --exclusive");
        row(&format!("`{arguments}`"), &bench.solve(&format!("{arguments} --time-limit 120"))?.ending());
    }
    Ok(())
}

/// A city 35 units wide, whose first 200 sites are the two firms' stores by turns. Sizes differ tenfold.
fn large_chain(bench: &Bench) -> Result<()> {
    let mut table = "x,y,weight,role,attractiveness\n".to_owned();
    let mut sites = 0;
    for line in bench.foothold("generate clusters -n 10000 -m 700").read()?.lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        let x = cells[0].parse::<f64>()? / 200.0;
        let y = cells[1].parse::<f64>()? / 200.0;
        if cells[3] == "site" {
            let role = if sites < 200 { ["leader", "follower"][sites % 2] } else { "site" };
            writeln!(table, "{x},{y},,{role},{}", 500 + sites * 1_777 % 4_500)?;
            sites += 1;
        } else {
            writeln!(table, "{x},{y},{},customer,", cells[2])?;
        }
    }
    let file = bench.scratch.join("chains.csv");
    fs::write(&file, table)?;
    let run = bench.measure(bench.foothold("solve -p 10 -r 10 --rule huff:2 --time-limit 10").arg(file))?;
    row(
        "10,000 customers, 500 candidates, 200 open stores, `huff:2`, p = r = 10, 10 s",
        &format!("{}, {}; {:.0} MB", run.status, run.ending(), run.peak_megabytes),
    );
    Ok(())
}

/// An instance of Haase and Müller has the weights, the rival's distances and then each site's, negated.
pub fn capture(bench: &Bench) -> Result<()> {
    if !bench.has_reference("`capture.csv`") {
        return Ok(());
    }
    let file = bench.scratch.join("capture.json");
    let mut runs = Vec::new();
    let mut published = Vec::new();
    for known in bench.some(12, bench.known("capture.csv", &[])?) {
        let text = fs::read_to_string(bench.reference_file(&format!("public/{}", &known[0])))?;
        let numbers = |line: &str| line.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>();
        let lines = text.lines().skip(1).map(numbers).collect::<Result<Vec<_>, _>>()?;
        let weights = &lines[0];
        let ends = &lines[1..];
        let alpha = known[2].parse::<f64>()?;
        let customers =
            weights.iter().map(|weight| serde_json::json!({"role": "customer", "weight": weight}));
        let stores =
            (0..ends.len()).map(|end| serde_json::json!({"role": if end == 0 { "leader" } else { "site" }}));
        let matrix: Vec<f64> = (0..weights.len())
            .flat_map(|k| {
                ends.iter().enumerate().map(move |(end, line)| -line[k] * if end == 0 { alpha } else { 1.0 })
            })
            .collect();
        let points: Vec<_> = customers.chain(stores).collect();
        fs::write(
            &file,
            serde_json::json!({"foothold": 1, "name": "", "distances": {"matrix": matrix}, "points": points})
                .to_string(),
        )?;
        let run = bench.measure(
            bench.foothold(&format!("solve -p 0 -r {} --rule mnl:{}", &known[3], &known[1])).arg(&file),
        )?;
        ensure!(
            run.upper_bound >= known[4].parse::<f64>()? - 1e-3,
            "{known:?}: the bound is below the best known value"
        );
        published.extend(known[5].parse::<f64>());
        runs.push(run);
    }
    row("`capture.csv`", &format!("{}; published: mean {:.0} s", summary(&runs), mean(published)));
    Ok(())
}
