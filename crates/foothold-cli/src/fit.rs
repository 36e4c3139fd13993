//! The command that fits a rule to visits.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use foothold::{Fit, Rule, Settings, StoreVisits, printable};

use crate::files::ReadOptions;
use crate::output;

/// The stores that are printed.
const LISTED: usize = 5;

/// Estimate the decay and the size power of huff or mnl from visits
#[derive(Args)]
#[command(after_help = "Examples:
  foothold fit docs/samples/tracts.csv --stores docs/samples/stores.csv \\
    --visits docs/samples/visits.csv --rule mnl

A customer chooses among the places in reach that the visits name. List a store that had none with 0.")]
pub struct FitRule {
    /// The instance: a file of any format, - for standard input, or a link to the page
    file: PathBuf,
    /// A table of customer, store and perhaps visits, a count. Without that, each row is one visit
    #[arg(long, value_name = "FILE")]
    visits: PathBuf,
    /// huff or mnl. In huff:2,OFFSET the offset is held, and the first number is only a start
    #[arg(long, default_value = "huff", value_parser = Fit::starting_rule)]
    rule: Rule,
    /// Hold the size power at G
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    size_power: Option<f64>,
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadOptions,
}

impl FitRule {
    pub fn run(self) -> Result<()> {
        let reading = self.read.read_with_visits(&self.file, &self.visits, self.rule)?;
        let mut fit = reading.visits.context("no visits were read")?.fit(self.rule, self.size_power)?;
        let mut settings = Settings::default();
        fit.apply(&mut settings);
        fit.check_offset(&reading.instance);
        for note in &fit.notes {
            output::note(&format!("warning: {note}"));
        }
        output::print(&if self.json { serde_json::to_string(&fit)? + "\n" } else { account(&fit, &settings) })
    }
}

fn account(fit: &Fit, settings: &Settings) -> String {
    let [decay, size_power] = fit.estimates_in_words();
    let line = |store: &StoreVisits| {
        let named =
            if store.name == store.id { store.id.clone() } else { format!("{} {}", store.id, store.name) };
        format!("{:<30}{:>10.0}{:>10.0}\n", printable(&named), store.observed, store.fitted)
    };
    format!(
        "Fitted to {} visits from {} customers to {} stores.\n\
         Decay       {decay}\n\
         Size power  {size_power}\n\
         Log-likelihood {:.1}, pseudo R² {:.3}\n\n\
         {:<30}{:>10}{:>10}\n{}\n\
         Solve with: --rule {} --size-power {}\n",
        fit.visits.round(),
        fit.customers,
        fit.stores.len(),
        fit.log_likelihood,
        fit.pseudo_r_squared,
        "Stores that fit worst",
        "visits",
        "fitted",
        fit.stores.iter().take(LISTED).map(line).collect::<String>(),
        settings.rule,
        settings.size_power
    )
}
