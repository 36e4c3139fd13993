//! Where text goes: results to standard output or a file, notes to standard error.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use foothold::{Experiment, Game, Link, Outcome, Step, export};

pub fn note(text: &str) {
    // With standard error closed there is nobody to tell.
    let _ = writeln!(std::io::stderr(), "{}", foothold::printable(text));
}

/// A reader that leaves early, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error).context("can't write the result"),
        _ => Ok(()),
    }
}

pub fn write(path: Option<&Path>, text: &str) -> Result<()> {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => std::fs::write(path, text).with_context(|| format!("can't write {}", path.display())),
        None => print(text),
    }
}

pub fn is_json(path: &Path) -> bool {
    path.to_string_lossy().to_lowercase().ends_with("json")
}

/// Finds a mistyped folder before a long run, and not after it.
pub fn check_folder(path: Option<&Path>) -> Result<()> {
    let Some(folder) = path.and_then(Path::parent).filter(|folder| !folder.as_os_str().is_empty()) else {
        return Ok(());
    };
    ensure!(folder.is_dir(), "can't save into {}: there is no such folder", folder.display());
    Ok(())
}

#[derive(Args)]
#[command(next_help_heading = "Results")]
pub struct ResultOptions {
    /// Print the result as one JSON object
    #[arg(long)]
    json: bool,
    /// Save each customer's split: GeoJSON if FILE ends in json, otherwise CSV
    #[arg(long, value_name = "FILE")]
    save_customers: Option<PathBuf>,
    /// Save both firms' stores: GeoJSON if FILE ends in json, otherwise CSV
    #[arg(long, value_name = "FILE")]
    save_sites: Option<PathBuf>,
    /// Save the map as SVG
    #[arg(long, value_name = "FILE")]
    save_map: Option<PathBuf>,
    /// Save the instance and settings as Foothold JSON
    #[arg(long, value_name = "FILE")]
    save_experiment: Option<PathBuf>,
    /// Save the run's steps, one JSON object a line
    #[arg(long, value_name = "FILE")]
    save_events: Option<PathBuf>,
}

impl ResultOptions {
    pub fn wants_steps(&self) -> bool {
        self.save_events.is_some()
    }

    pub fn check_folders(&self) -> Result<()> {
        let paths = [
            &self.save_customers,
            &self.save_sites,
            &self.save_map,
            &self.save_experiment,
            &self.save_events,
        ];
        paths.into_iter().try_for_each(|path| check_folder(path.as_deref()))
    }

    /// Prints the result first, so that it isn't lost if a file can't be written.
    pub fn deliver(
        &self,
        link: &Link,
        game: &Game,
        outcome: &Outcome,
        steps: &[Step],
        verdict: &str,
    ) -> Result<()> {
        let instance = game.instance();
        let market = game.market(&outcome.leader_sites, &outcome.follower_sites)?;
        for text in &outcome.notes {
            note(&format!("note: {text}"));
        }
        print(&if self.json {
            serde_json::to_string(outcome)? + "\n"
        } else {
            crate::summary::of(game, outcome, verdict)
        })?;

        let save = |path: &Option<PathBuf>, text: &dyn Fn(bool) -> Result<String>| {
            path.as_deref().map_or(Ok(()), |path| write(Some(path), &text(is_json(path))?))
        };
        save(&self.save_customers, &|json| {
            Ok(if json { export::customers_geojson } else { export::customers_csv }(instance, &market))
        })?;
        save(&self.save_sites, &|json| {
            Ok(if json { export::sites_geojson } else { export::sites_csv }(instance, &market))
        })?;
        save(&self.save_map, &|_| Ok(export::map_svg(instance, &market)))?;
        save(&self.save_events, &|_| Ok(export::steps_json_lines(steps)))?;
        save(&self.save_experiment, &|_| {
            let experiment = Experiment::new(instance.clone(), game.settings().clone());
            Ok(experiment.with_note(link.note().map(str::to_owned)).to_json()?)
        })
    }
}
