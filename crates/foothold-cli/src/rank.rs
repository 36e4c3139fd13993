//! The command that says what each candidate is worth.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use foothold::{Game, Plan, Ranking, SiteWorth, Status, export, printable};

use crate::options::ExperimentOptions;
use crate::output;
use crate::progress::{self, QUIET_SECONDS};

/// The candidates that are printed besides the chosen ones.
const LISTED: usize = 10;

/// Say what each candidate is worth: the best plan with it, beside the best without
#[derive(Args)]
#[command(after_help = "Examples:
  foothold rank towns.csv -p 3 -r 3
  foothold rank towns.csv -p 5 -r 5 --time-limit 10 --save-sites worth.csv

Ctrl-C prints what is known so far, with valid bounds.")]
pub struct Rank {
    #[command(flatten)]
    experiment: ExperimentOptions,
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Results")]
    json: bool,
    /// Save every candidate's worth: GeoJSON if FILE ends in json, otherwise CSV
    #[arg(long, value_name = "FILE", help_heading = "Results")]
    save_sites: Option<PathBuf>,
}

impl Rank {
    pub fn run(self) -> Result<()> {
        output::check_folder(self.save_sites.as_deref())?;
        let (link, instance) = self.experiment.load()?;
        let game = Game::new(&instance, &link.settings)?;
        let mut bar = None;
        progress::catch_interrupts();
        let ranking = game.rank(&mut |so_far| {
            if so_far.seconds > QUIET_SECONDS {
                let bar = bar.get_or_insert_with(|| {
                    progress::bar(0, "{elapsed:>4} {bar:24} {pos} of {len} candidates")
                });
                bar.set_length(so_far.sites.len() as u64);
                bar.set_position(so_far.solved as u64);
            }
            progress::until_interrupted()
        });
        bar.inspect(|bar| bar.finish_and_clear());
        let ranking = ranking.checked()?;
        output::print(&if self.json { serde_json::to_string(&ranking)? + "\n" } else { table(&ranking) })?;
        let Some(path) = &self.save_sites else { return Ok(()) };
        let write = if output::is_json(path) { export::ranking_geojson } else { export::ranking_csv };
        output::write(Some(path), &write(&instance, &ranking))
    }
}

fn table(ranking: &Ranking) -> String {
    let points = |demand: f64| 100.0 * demand / ranking.total_demand;
    let kept = |plan: &Option<Plan>| match plan {
        Some(plan) if plan.status == Status::Unproven => "?".into(),
        Some(plan) => format!("{:.2}%", 100.0 - points(plan.follower_demand)),
        None => "no plan".into(),
    };
    let line = |site: &&SiteWorth| {
        let worth = site.worth().map_or("-".into(), |worth| format!("{:+.2}", points(worth)));
        format!("{:<24}{:>10}{:>10}{worth:>10}\n", printable(&site.id), kept(&site.with), kept(&site.without))
    };
    let mut sites: Vec<&SiteWorth> = ranking.sites.iter().collect();
    sites.sort_by(|a, b| b.worth().unwrap_or(f64::MIN).total_cmp(&a.worth().unwrap_or(f64::MIN)));
    let (chosen, others): (Vec<_>, Vec<_>) =
        sites.into_iter().partition(|site| ranking.best.leader_sites.contains(&site.site));
    let verdict = match ranking.status {
        Status::Optimal => {
            format!("All {} candidates are ranked, and every plan is proven best.", ranking.sites.len())
        }
        _ => format!(
            "{} of {} candidates are ranked, and not every plan is proven best.",
            ranking.solved,
            ranking.sites.len()
        ),
    };
    let heading = |title: &str| format!("\n{title:<24}{:>10}{:>10}{:>10}\n", "with it", "without", "points");
    let rest = if others.len() > LISTED {
        format!("and {} more: see --save-sites\n", others.len() - LISTED)
    } else {
        String::new()
    };
    let [chosen, others] = [&chosen[..], &others[..others.len().min(LISTED)]]
        .map(|sites| sites.iter().map(line).collect::<String>());
    format!(
        "{verdict} The figures are the leader's share.\n{}{chosen}{}{others}{rest}",
        heading("Chosen"),
        heading("Next best")
    )
}
