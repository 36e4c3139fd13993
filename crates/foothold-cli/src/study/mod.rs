//! `foothold study`: a grid of runs on every core, kept in a CSV file that it can resume from.

mod records;
mod tables;

use std::path::PathBuf;
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use clap::Args;
use foothold::{Event, Game, Generator, Instance, Method, Outcome, Rule, Settings};
use rayon::prelude::*;

use crate::files::ReadOptions;
use crate::options::{RunOptions, flag};
use crate::output::{self, note};
use crate::progress;
use records::{Records, Run};

const TALK_RULES: [&str; 6] =
    ["binary:0.5", "s-shaped:0.01", "s-shaped:0.05", "s-shaped:0.1", "s-shaped:0.25", "s-shaped:random"];
const TALK_ITERATIONS: usize = 100;

/// Run a grid of instances × (p, r) × rules × methods; by default, the 480 scenarios of the kernel search talk
#[derive(Args)]
#[command(after_help = "Examples:
  foothold study --pairs 2x2 --rule binary:0.5 -o small.csv
  foothold study towns.csv --pairs 2x2,3x2 --rule inverse --methods exact,ks

Run the same command again to resume. Unless --max-iterations says otherwise, iterative, ks and rks stop at 100.")]
pub struct Study {
    /// The instances [default: 100 uniform points from seeds 1 to 10, with unit weights and with weights to 200]
    files: Vec<PathBuf>,
    /// The pairs (p, r)
    #[arg(long, value_name = "PxR,…", value_delimiter = ',', value_parser = pair, default_value = "2x2,2x3,3x2,5x5")]
    pairs: Vec<(usize, usize)>,
    /// A rule; may be repeated
    #[arg(long = "rule", value_name = "RULE", default_values = TALK_RULES)]
    rules: Vec<Rule>,
    /// The methods
    #[arg(
        long,
        alias = "method",
        value_name = "METHOD,…",
        value_delimiter = ',',
        default_value = "iterative,rks,ks,exact"
    )]
    methods: Vec<Method>,
    /// The file that gets a row as each run ends. Runs that it already holds are not repeated
    #[arg(short, long, value_name = "FILE", default_value = "study.csv")]
    output: PathBuf,
    /// Runs at a time [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    threads: Option<u8>,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    read: ReadOptions,
}

fn pair(text: &str) -> Result<(usize, usize)> {
    let (p, r) = text.split_once(['x', 'X', '×']).context("a pair is written PxR, as in 5x5")?;
    Ok((p.trim().parse()?, r.trim().parse()?))
}

impl Study {
    pub fn run(self) -> Result<()> {
        let runs = self.grid()?;
        let records = Records::open(&self.output)?;
        let to_do: Vec<&Run> = runs.iter().filter(|run| records.find(run).is_none()).collect();
        note(&format!(
            "{} runs, of which {} are already in {}",
            runs.len(),
            runs.len() - to_do.len(),
            self.output.display()
        ));
        to_do.iter().find_map(|run| run.settings.warning(&run.instance)).inspect(|warning| note(warning));

        progress::catch_interrupts();
        let bar =
            progress::bar(to_do.len() as u64, "{elapsed:>4} {bar:30} {pos}/{len} runs, about {eta} left");
        let records = Mutex::new(records);
        let solve = |run: &Run| -> Result<()> {
            if progress::until_interrupted().is_break() {
                return Ok(());
            }
            let game =
                Game::new(&run.instance, &run.settings).with_context(|| run.instance.name().to_owned())?;
            let outcome =
                game.solve(&mut |_: &Event, _: &Outcome| progress::until_interrupted()).checked()?;
            if progress::until_interrupted().is_continue() {
                records.lock().expect("no run panics").add(run, &outcome)?;
                bar.inc(1);
            }
            Ok(())
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into()).build()?;
        let finished = pool.install(|| to_do.into_iter().par_bridge().try_for_each(solve));
        bar.finish_and_clear();
        finished?;
        if progress::until_interrupted().is_break() {
            note("Interrupted: the tables cover the finished runs. Run the same command to resume.");
        }
        output::print(&tables::of(&runs, &records.into_inner().expect("no run panics")))
    }

    /// Each instance with the group that it is averaged in.
    fn instances(&self) -> Result<Vec<(String, Instance)>> {
        if !self.files.is_empty() {
            return self
                .files
                .iter()
                .map(|file| Ok(("all".to_owned(), self.read.read(file, None, Vec::new())?.instance)))
                .collect();
        }
        let generated = |number: u64| {
            let mut generator = Generator::default();
            generator.seed = (number - 1) % 10 + 1;
            generator.max_weight = if number <= 10 { 1 } else { 200 };
            let made = generator.generate()?;
            let instance = Instance::new(number.to_string(), made.points().to_vec(), made.metric().clone())?;
            Ok((if number <= 10 { "1-10" } else { "11-20" }.to_owned(), instance))
        };
        (1..=20).map(generated).collect()
    }

    /// Every run, checked before any starts.
    fn grid(&self) -> Result<Vec<Run>> {
        let instances = self.instances()?;
        let mut runs = Vec::new();
        for &rule in &self.rules {
            for &(p, r) in &self.pairs {
                for (group, instance) in &instances {
                    for &method in &self.methods {
                        let mut settings = Settings::new(p, r);

                        settings.max_iterations = (method == Method::Iterative).then_some(TALK_ITERATIONS);
                        self.run.apply([flag("rule", Some(rule))], &mut settings)?;
                        // The method comes last, so that one with no integer program runs on the search engine.
                        settings.set_method(method);
                        settings.store_counts(instance).with_context(|| instance.name().to_owned())?;
                        runs.push(Run::new(group, instance, settings));
                    }
                }
            }
        }
        ensure!(!runs.is_empty(), "the grid has no runs");
        Ok(runs)
    }
}
