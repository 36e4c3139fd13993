//! Markets that are full of stores already: California, Los Angeles and a nation.

use std::fmt::Write;
use std::process::Command;

use anyhow::Result;

use super::highs::Highs;
use super::runner::{Bench, market_title, row};
use super::solved::{Solved, mean};
use crate::python;
use crate::shell::Run;

const NATION: [&str; 3] =
    ["mature/nation-tracts.csv", "mature/nation-sites.csv", "mature/nation-stores-20000.csv"];

/// A row of `mature.csv`.
struct Known {
    arguments: String,
    bounds: [f64; 2],
    /// Whether HiGHS proved it.
    is_by_highs: bool,
}

impl Known {
    fn all(bench: &Bench, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Self>> {
        let known = |row: csv::StringRecord| {
            let is_by_highs = &row[3] == "covering.py" && row[1] == row[2];
            Ok(Self { arguments: row[0].to_owned(), bounds: [row[1].parse()?, row[2].parse()?], is_by_highs })
        };
        let rows = bench.known("mature.csv", &[])?.into_iter().filter(|row| is_wanted(&row[0]));
        bench.some(3, rows).into_iter().map(known).collect()
    }

    fn title(&self) -> String {
        market_title(&self.arguments)
    }

    fn solve(&self, bench: &Bench, flags: &str) -> Result<(Solved, f64)> {
        let run = bench.solve(&format!("{} {flags}", self.arguments))?;
        let points = run.points_above(self.bounds, &self.arguments)?;
        Ok((run, points))
    }
}

fn is_proportional(arguments: &str) -> bool {
    arguments.contains("huff") || arguments.contains("mnl")
}

/// HiGHS is handed the replies that prove the optimum, and solves only the last program.
pub fn nearest(bench: &Bench) -> Result<()> {
    if !bench.has_reference("`mature.csv`") {
        return Ok(());
    }
    let highs = Highs::install(bench)?;
    let mut speed_ups = Vec::new();
    for known in Known::all(bench, |arguments| !is_proportional(arguments))? {
        let (run, _) = known.solve(bench, "--time-limit 60")?;
        let mut measured = format!("{}, {:.3} s, {:.0} MB", run.status, run.seconds, run.peak_megabytes);
        let earlier = bench.solve_earlier(&format!("{} --time-limit 10", known.arguments));
        write!(
            measured,
            "; the earlier build in 10 s: {}",
            earlier.map_or("refused".into(), |run| run.ending())
        )?;
        if known.is_by_highs {
            let theirs = highs.solve(&known.arguments)?;
            if theirs.optimal {
                run.check(run.follower_demand, theirs.value, &known.arguments)?;
            }
            speed_ups.push(theirs.seconds / run.seconds);
            write!(measured, "; HiGHS {:.3} s", theirs.seconds)?;
        }
        row(&known.title(), &measured);
    }
    let least = speed_ups.iter().copied().fold(f64::INFINITY, f64::min);
    let usual = mean(speed_ups.iter().map(|ratio| ratio.ln())).exp();
    row("those beside HiGHS", &format!("{usual:.1} times faster in geometric mean, and {least:.1} at least"));
    for known in
        Known::all(bench, |arguments| arguments.ends_with("1000.csv --leader-brand Alder -p 10 -r 10"))?
    {
        let (run, points) = known.solve(bench, "--method ks")?;
        row(
            &format!("{}, `ks`", known.title()),
            &format!("{points:.3} points from the optimum, {:.2} s", run.seconds),
        );
    }
    Ok(())
}

pub fn proportional(bench: &Bench) -> Result<()> {
    if !bench.has_reference("`mature.csv` under Huff and logit") {
        return Ok(());
    }
    for known in Known::all(bench, is_proportional)? {
        let (_, early) = known.solve(bench, "--time-limit 0.3")?;
        let (run, points) = known.solve(bench, "--time-limit 2")?;
        let earlier = bench.solve_earlier(&format!("{} --time-limit 2", known.arguments))?;
        let measured = format!(
            "points above the known sites: {early:.3} at 0.3 s, {points:.3} at 2 s; {}; the earlier build at 2 s: {}",
            run.ending(),
            earlier.ending()
        );
        row(&known.title(), &measured);
    }
    Ok(())
}

/// The nation and a tenth of it, natively. Then each market from the drop of its files on the page.
pub fn nation(bench: &Bench) -> Result<()> {
    if !bench.has_reference("the nation") {
        return Ok(());
    }
    let whole = NATION.map(|file| bench.reference_file(file).display().to_string());
    for (name, [tracts, sites, stores], count, under_huff) in
        [("a tenth of the nation", tenth(bench)?, 5, 3), ("the nation", whole, 50, 25)]
    {
        for flags in [
            format!("-p {count} -r {count}"),
            format!("-p {under_huff} -r {under_huff} --rule huff:2 --cutoff 10 --time-limit 30"),
        ] {
            let run = bench
                .solve(&format!("{tracts} --sites {sites} --stores {stores} --leader-brand Alder {flags}"))?;
            row(
                &format!("{name}, `{flags}`"),
                &format!("{}; {:.2} s in all; {:.0} MB", run.ending(), run.wall_seconds, run.peak_megabytes),
            );
        }
    }
    let is_wanted = |arguments: &str| {
        !is_proportional(arguments) && (!arguments.contains("nation") || arguments.ends_with("-r 50"))
    };
    let known = Known::all(bench, is_wanted)?;
    let folder = bench.reference_file("").display().to_string();
    let experiments: Vec<String> =
        [folder].into_iter().chain(known.iter().map(|known| known.arguments.clone())).collect();
    let dropped: Vec<(Vec<String>, String)> = bench.in_browser("mature", &experiments)?;
    for (known, (sites, measured)) in known.iter().zip(dropped) {
        let (native, _) = known.solve(bench, "")?;
        anyhow::ensure!(
            native.leader.iter().all(|site| sites.contains(site)),
            "{}: Chromium found {sites:?}",
            known.title()
        );
        row(&format!("{} in Chromium", known.title()), &measured);
    }
    Ok(())
}

/// The nation in Python, from frames and from files.
pub fn frames(bench: &Bench) -> Result<()> {
    if !bench.has_reference("the nation from frames") {
        return Ok(());
    }
    let mut script = Command::new(python::with_our_package("release")?);
    script
        .arg("crates/foothold-python/benches/frames.py")
        .args(NATION.map(|file| bench.reference_file(file)));
    for (source, measured) in script.read()?.lines().filter_map(|line| line.split_once('\t')) {
        row(&format!("the nation in Python, from {source}"), measured);
    }
    Ok(())
}

/// The places west of the meridian that has a tenth of the customers to its west, so that the density stays.
fn tenth(bench: &Bench) -> Result<[String; 3]> {
    let mut files = NATION.map(|_| String::new());
    let mut meridian = None;
    for (name, file) in NATION.iter().zip(&mut files) {
        let mut reader = csv::Reader::from_path(bench.reference_file(name))?;
        let header = reader.headers()?.clone();
        let column = header.iter().position(|heading| heading == "longitude").unwrap_or_default();
        let rows: Vec<_> = reader.into_records().collect::<Result<_, _>>()?;
        let longitude = |row: &csv::StringRecord| row[column].parse().unwrap_or(f64::NAN);
        let limit = *meridian.get_or_insert_with(|| {
            let mut all: Vec<f64> = rows.iter().map(longitude).collect();
            all.sort_by(f64::total_cmp);
            all[all.len() / 10]
        });
        *file = bench.scratch.join(name.replace("mature/nation", "tenth")).display().to_string();
        let mut writer = csv::Writer::from_path(&file)?;
        [&header]
            .into_iter()
            .chain(rows.iter().filter(|row| longitude(row) < limit))
            .try_for_each(|row| writer.write_record(row))?;
    }
    Ok(files)
}
