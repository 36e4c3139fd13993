//! Markets with some dozens of stores, where what counts is the answer after a second or two.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use super::runner::{Bench, market_title, row};
use super::solved::Solved;
use crate::python;
use crate::shell::{Run, command, executable};

const OTHER_RULES: [&str; 3] = ["binary:0", "s-shaped:0.02", "logit:0.5"];
/// The seconds of annealing and the steps of the bound that the trial is given.
const TRIAL_EFFORT: [&str; 2] = ["1", "300"];

/// A row of `contested.csv`.
struct Contested {
    arguments: String,
    /// The best bounds that were known.
    lower: f64,
    upper: f64,
}

impl Contested {
    fn all(bench: &Bench) -> Result<Vec<Self>> {
        let parse = |row: csv::StringRecord| {
            Ok(Self { arguments: row[0].to_owned(), lower: row[1].parse()?, upper: row[2].parse()? })
        };
        bench.some(2, bench.known("contested.csv", &[])?).into_iter().map(parse).collect()
    }

    fn title(&self) -> String {
        market_title(&self.arguments)
    }

    fn with(&self, flags: &str) -> String {
        format!("{} {flags}", self.arguments)
    }

    /// How far a run's sites are above the known ones, and its bound below the known one, in points of demand.
    fn shortfall(&self, run: &Solved) -> Result<String> {
        let sites = run.points_above([self.lower, self.upper], &self.arguments)?;
        let bound = 100.0 * (self.lower - run.lower_bound) / run.total_demand;
        Ok(format!("sites {sites:+.2}, bound {bound:+.2}"))
    }
}

pub fn run(bench: &Bench) -> Result<()> {
    if !bench.has_reference("`contested.csv`") {
        return Ok(());
    }
    let markets = Contested::all(bench)?;
    let trial = Trial::build(bench)?;
    for market in &markets {
        let at_two_seconds = market.with("--time-limit 2");
        let run = bench.solve(&at_two_seconds)?;
        let exact = format!("{}, {}", market.shortfall(&run)?, run.ending());
        let local = market.shortfall(&bench.solve(&market.with("--time-limit 2 --method local"))?)?;
        let earlier = market.shortfall(&bench.solve_earlier(&at_two_seconds)?)?;
        let of_trial = trial.as_ref().map_or(Ok("skipped".into()), |trial| trial.shortfall(bench, market))?;
        let measured = format!(
            "`exact`: {exact}; `local`: {local}; the earlier build: {earlier}; the trial: {of_trial}"
        );
        row(&format!("{} at 2 s", market.title()), &measured);
    }
    for flags in ["--gap 2", "--rule huff:2 --time-limit 2"] {
        let run = bench.solve(&markets[1].with(flags))?;
        row(
            &format!("{}, `{flags}`", markets[1].title()),
            &format!("{}, {:.2} s", run.ending(), run.seconds),
        );
    }
    in_chromium(bench, &markets)
}

/// Each market for 4 s on the page, and then with no limit, where it must find the same sites as natively.
fn in_chromium(bench: &Bench, markets: &[Contested]) -> Result<()> {
    let limited: Vec<String> = markets.iter().map(|market| market.with("--time-limit 4")).collect();
    for (market, run) in markets.iter().zip(bench.on_the_page(&limited)?) {
        let total = bench.solve(&market.with("--time-limit 0"))?.total_demand;
        let sites = 100.0 * (run.follower_demand - market.upper) / total;
        row(
            &format!("{} at 4 s in Chromium", market.title()),
            &format!("sites {sites:+.2}, {:.2} s", run.seconds),
        );
    }
    let unlimited: Vec<String> = markets.iter().map(|market| market.with("--method local")).collect();
    row("`local` to its end on each", &bench.in_chromium(&unlimited, &bench.solve_each(&unlimited)?)?);
    Ok(())
}

/// The same markets under other rules, at 2 s beside the earlier build at 20 s.
pub fn other_rules(bench: &Bench) -> Result<()> {
    if !bench.has_reference("`contested.csv` under other rules") {
        return Ok(());
    }
    for market in Contested::all(bench)? {
        for rule in OTHER_RULES {
            let run = bench.solve(&market.with(&format!("--rule {rule} --time-limit 2")))?;
            let earlier = bench.solve_earlier(&market.with(&format!("--rule {rule} --time-limit 20")))?;
            let known = Contested {
                arguments: market.arguments.clone(),
                lower: earlier.lower_bound,
                upper: earlier.upper_bound,
            };
            row(&format!("{}, `{rule}`", market.title()), &known.shortfall(&run)?);
        }
    }
    Ok(())
}

/// The trial of annealing and of the bound in C++, which lies beside the reference instances.
struct Trial {
    program: PathBuf,
    python: PathBuf,
}

impl Trial {
    /// Nothing if its source or a C++ compiler is missing.
    fn build(bench: &Bench) -> Result<Option<Self>> {
        let program = executable(&bench.scratch, "anneal");
        let mut compile = command("g++ -std=c++20 -O3 -march=native -ffast-math -fno-finite-math-only -o");
        if !compile.arg(&program).arg(bench.reference_file("../peer/anneal.cpp")).succeeds() {
            return Ok(None);
        }
        Ok(Some(Self { program, python: python::with_packages("trial", &["numpy", "scipy"])? }))
    }

    /// Its replies are by swaps, so Foothold values its sites.
    fn shortfall(&self, bench: &Bench, market: &Contested) -> Result<String> {
        let (files, counts) = market.arguments.split_once(" -p ").context("a row has no p")?;
        let (p, r) = counts.split_once(" -r ").context("a row has no r")?;
        let reduced = bench.scratch.join("reduced.txt");
        let mut reduce = Command::new(&self.python);
        reduce.arg(bench.reference_file("../peer/reduce.py")).args(files.split_whitespace());
        fs::write(&reduced, reduce.current_dir(bench.reference_file("")).read()?)?;

        let mut anneal = Command::new(&self.program);
        let output = anneal.args([p, r]).args(TRIAL_EFFORT).stdin(fs::File::open(reduced)?).output()?;
        let printed = String::from_utf8(output.stdout)?;
        let (figures, numbers) = printed.split_once("sites").context("the trial printed no sites")?;
        let lower_bound = figures.split(' ').nth(1).context("the trial printed no bound")?.parse()?;
        // The plots have ids such as C7, and tracts that are candidates are known by their numbers.
        let prefix = if files.contains("--sites") { "C" } else { "" };
        let leader: Vec<String> =
            numbers.split_whitespace().map(|number| format!("{prefix}{number}")).collect();
        let evaluate = format!("evaluate {files} -r {r} --leader {}", leader.join(","));
        market.shortfall(&Solved { lower_bound, ..bench.measure(&mut bench.foothold(&evaluate))? })
    }
}
