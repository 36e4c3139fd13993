//! Markets of 100 points.

use anyhow::Result;

use super::runner::{Bench, row};
use super::solved::{Solved, summary};

fn weighted(flags: &str) -> impl Iterator<Item = String> {
    (1..=10).map(move |number| format!("uniform/weighted-{number:02}.csv {flags}"))
}

fn side_by_side(bench: &Bench, work: &str, experiments: &[String]) -> Result<Vec<Solved>> {
    let (native, summary) = bench.beside_earlier(experiments)?;
    row(work, &format!("{summary}. {}", bench.in_chromium(experiments, &native)?));
    Ok(native)
}

pub fn generated(bench: &Bench) -> Result<()> {
    for method in ["exact", "iterative", "ks", "rks"] {
        let link = |number: u32| {
            format!(
                "#v=1&p=5&r=5&method={method}&generate=uniform,100,0,{},{}",
                [1, 200][number as usize % 2],
                number / 2 + 1
            )
        };
        let links = bench.some(if method == "exact" { 20 } else { 4 }, (0..20).map(link));
        side_by_side(bench, &format!("generated 100 points, p = r = 5, `{method}`"), &links)?;
    }
    Ok(())
}

pub fn uniform(bench: &Bench) -> Result<()> {
    if !bench.has_reference("`uniform/`") {
        return Ok(());
    }
    for (work, flags) in
        [("`uniform/`, p = r = 5, all rules", "-p 5 -r 5"), ("`uniform/weighted-*`, p = r = 7", "-p 7 -r 7")]
    {
        let known = bench.known("computed.csv", &["uniform/", flags])?;
        let runs = side_by_side(bench, work, &known.iter().map(|row| row[0].to_owned()).collect::<Vec<_>>())?;
        runs.iter()
            .zip(&known)
            .try_for_each(|(run, row)| run.check(run.follower_demand, row[1].parse()?, &row[0]))?;
    }
    let runs = side_by_side(
        bench,
        "`uniform/weighted-*`, p = r = 10, `binary:0.5`",
        &bench.some(5, weighted("-p 10 -r 10")),
    )?;
    runs.iter()
        .zip(&bench.known("hard.csv", &[])?)
        .try_for_each(|(run, row)| run.check(run.follower_demand, row[1].parse()?, &row[0]))?;
    Ok(())
}

pub fn ties(bench: &Bench) -> Result<()> {
    if bench.has_reference("`binary:0`") {
        let experiments = bench.some(2, weighted("-p 10 -r 10 --rule binary:0 --time-limit 60"));
        row("`uniform/weighted-*`, p = r = 10, `binary:0`", &bench.beside_earlier(&experiments)?.1);
    }
    Ok(())
}

pub fn threads(bench: &Bench) -> Result<()> {
    if !bench.has_reference("two threads") {
        return Ok(());
    }
    for (rule, count) in [("binary:0.5", 10), ("binary:0", 3)] {
        let mut totals = [0.0; 2];
        for arguments in bench.some(count / 3, weighted(&format!("-p 10 -r 10 --rule {rule}")).take(count)) {
            let one = bench.solve(&arguments)?;
            let two = bench.solve(&format!("{arguments} --threads 2"))?;
            two.check(two.follower_demand, one.follower_demand, &arguments)?;
            totals = [totals[0] + one.seconds, totals[1] + two.seconds];
        }
        row(
            &format!("`--threads 2`, p = r = 10, `{rule}`"),
            &format!(
                "{:.2} times faster ({:.1} s against {:.1} s in all)",
                totals[0] / totals[1],
                totals[1],
                totals[0]
            ),
        );
    }
    Ok(())
}

pub fn deep(bench: &Bench) -> Result<()> {
    if !bench.has_reference("p = r = 12 and 15") {
        return Ok(());
    }
    for flags in ["-p 12 -r 12", "-p 15 -r 15"] {
        let experiments = bench.some(2, weighted(&format!("{flags} --time-limit 600")));
        row(&format!("`uniform/weighted-*`, `{flags}`"), &bench.beside_earlier(&experiments)?.1);
    }
    let experiments = bench.some(2, weighted("-p 15 -r 15 --rule binary:0 --time-limit 300"));
    row("the same with `binary:0`", &summary(&bench.solve_each(&experiments)?));
    Ok(())
}
