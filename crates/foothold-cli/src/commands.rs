//! The commands that work on one experiment.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use foothold::{Game, Generator, Instance, Settings, Shape, Site, export};

use crate::options::{ExperimentOptions, sites_in};
use crate::output::{self, ResultOptions, note};
use crate::progress::Progress;
use crate::summary;

/// Find the leader's best sites
#[derive(Args)]
#[command(after_help = "Examples:
  foothold solve towns.csv -p 5 -r 5
  foothold solve towns.csv -p 4 -r 3 --rule s-shaped:0.1 --method ks --json
  foothold solve towns.csv -p 2 -r 2 --rule huff:2 --exclusive
  foothold solve towns.csv -p 12 -r 12 --time-limit 1 --save-map map.svg

Ctrl-C prints the best found so far.")]
pub struct Solve {
    #[command(flatten)]
    experiment: ExperimentOptions,
    #[command(flatten)]
    results: ResultOptions,
}

impl Solve {
    pub fn run(self) -> Result<()> {
        self.results.check_folders()?;
        let (link, instance) = self.experiment.load()?;
        let mut progress = Progress::new(self.results.wants_steps());
        let game = Game::new(&instance, &link.settings)?;
        let outcome = game.solve(&mut progress);
        progress.clear();
        let outcome = outcome.checked()?;
        self.results.deliver(&link, &game, &outcome, &progress.steps, summary::verdict_on_sites(&outcome))
    }
}

/// Find the follower's best reply to given sites
#[derive(Args)]
#[command(after_help = "Examples:
  foothold evaluate towns.csv --leader 3,17,42 -r 2 --json")]
pub struct Evaluate {
    /// The leader's sites, by id. Put double quotes around an id that has a comma
    #[arg(long, value_name = "ID,ID,…", allow_hyphen_values = true)]
    leader: String,
    #[command(flatten)]
    experiment: ExperimentOptions,
    #[command(flatten)]
    results: ResultOptions,
}

impl Evaluate {
    pub fn run(self) -> Result<()> {
        self.results.check_folders()?;
        let (link, instance) = self.experiment.load_with_sites(std::slice::from_ref(&self.leader))?;
        let leader = given_leader(&instance, &link.settings, &self.leader)?;
        let mut progress = Progress::new(self.results.wants_steps());
        let game = Game::for_reply_to(&instance, &link.settings, &leader)?;
        let outcome = game.evaluate(&leader, &mut progress)?;
        progress.clear();
        self.results.deliver(&link, &game, &outcome, &progress.steps, summary::verdict_on_reply(&outcome))
    }
}

/// The sites of `--leader`, with the required ones.
fn given_leader(instance: &Instance, settings: &Settings, list: &str) -> Result<Vec<Site>> {
    Ok(settings.given_and_required(sites_in(instance, list)?, instance)?)
}

/// Write a seeded instance as CSV
#[derive(Args)]
#[command(after_help = "Examples:
  foothold generate --seed 7 > towns.csv
  foothold generate clusters -n 1000 -m 50 --max-weight 1 -o region.csv")]
pub struct Generate {
    /// uniform, clusters, grid or street
    #[arg(default_value_t)]
    shape: Shape,
    /// The number of customers
    #[arg(short = 'n', long, default_value_t = Generator::default().customers)]
    customers: usize,
    /// The number of separate candidate sites; with 0, every customer is a site
    #[arg(short = 'm', long, default_value_t = 0)]
    sites: usize,
    /// Weights are whole numbers from 1 to this
    #[arg(long, value_name = "W", default_value_t = Generator::default().max_weight)]
    max_weight: u32,
    /// The same seed gives the same instance, on every machine and in every release
    #[arg(long, value_name = "N", default_value_t = Generator::default().seed)]
    seed: u64,
    /// Write here, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Generate {
    pub fn run(self) -> Result<()> {
        let mut generator = Generator::default();
        generator.shape = self.shape;
        generator.customers = self.customers;
        generator.sites = self.sites;
        generator.max_weight = self.max_weight;
        generator.seed = self.seed;
        output::write(self.output.as_deref(), &export::points_csv(&generator.generate()?))
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Firm {
    Leader,
    Follower,
}

/// Write the leader's or the follower's integer program as an LP file
#[derive(Args)]
#[command(after_help = "Examples:
  foothold export towns.csv -p 2 -r 2 -o leader.lp
  foothold export towns.csv --leader 3,17,42 -r 2 -o follower.lp

The leader's program has the replies that the iterative method ends with, so its optimum checks the proof.")]
pub struct Export {
    /// Whose program [default: the follower's with --leader, otherwise the leader's]
    #[arg(long)]
    program: Option<Firm>,
    /// For the follower's program, the leader's sites [default: solve for them]
    #[arg(long, value_name = "ID,ID,…", allow_hyphen_values = true)]
    leader: Option<String>,
    /// For the leader's program, one reply of your own family; may be repeated
    #[arg(long, value_name = "ID,ID,…", allow_hyphen_values = true, conflicts_with = "leader")]
    reply: Vec<String>,
    /// Write a variable for each customer and site, also where open stores allow a far smaller program
    #[arg(long)]
    as_printed: bool,
    /// Write here, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    experiment: ExperimentOptions,
}

impl Export {
    pub fn run(self) -> Result<()> {
        let firm = self.program.unwrap_or(if self.leader.is_some() { Firm::Follower } else { Firm::Leader });
        ensure!(firm == Firm::Follower || self.leader.is_none(), "--leader goes with --program follower");
        ensure!(firm == Firm::Leader || self.reply.is_empty(), "--reply goes with --program leader");
        let (link, instance) =
            self.experiment.load_with_sites(&[self.leader.as_slice(), &self.reply].concat())?;
        let leader = self.leader.map(|list| given_leader(&instance, &link.settings, &list)).transpose()?;
        let game = match &leader {
            Some(leader) => Game::for_reply_to(&instance, &link.settings, leader)?,
            None => Game::new(&instance, &link.settings)?,
        };
        let mut progress = Progress::new(false);
        export::check_has_programs(&game)?;
        let form = if self.as_printed { export::Form::AsPrinted } else { export::Form::Reduced };
        let (program, outcome) = match (firm, &leader) {
            (Firm::Follower, Some(leader)) => (export::follower_program_in(form, &game, leader)?, None),
            (Firm::Follower, None) => {
                let outcome = game.solve(&mut progress).checked()?;
                (export::follower_program_in(form, &game, &outcome.leader_sites)?, Some(outcome))
            }
            (Firm::Leader, _) if self.reply.is_empty() => {
                let (family, outcome) = export::final_family(&game, &mut progress)?;
                (export::leader_program_in(form, &game, &family)?, Some(outcome))
            }
            (Firm::Leader, _) => {
                let family: Vec<_> =
                    self.reply.iter().map(|list| sites_in(&instance, list)).collect::<Result<_>>()?;
                (export::leader_program_in(form, &game, &family)?, None)
            }
        };
        progress.clear();
        if let Some(outcome) = outcome {
            note(&format!("Foothold's value is {} ({}).", outcome.follower_demand, outcome.status));
        }
        output::write(self.output.as_deref(), &program)
    }
}

/// Print the page's link for an experiment
#[derive(Args)]
#[command(after_help = "Examples:
  foothold link towns.csv -p 5 -r 5 --base https://example.org/foothold/")]
pub struct MakeLink {
    /// Where the page is published
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    base: String,
    #[command(flatten)]
    experiment: ExperimentOptions,
}

impl MakeLink {
    pub fn run(self) -> Result<()> {
        let (link, instance) = self.experiment.load()?;
        link.settings.store_counts(&instance)?;
        let fragment =
            link.to_fragment().map_err(|error| anyhow::anyhow!("{error} (solve --save-experiment FILE)"))?;
        output::print(&format!("{}#{fragment}\n", self.base.split('#').next().unwrap_or_default()))
    }
}
