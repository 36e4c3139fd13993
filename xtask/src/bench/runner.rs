//! Runs experiments on the release binary and in Chromium.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::solved::{Solved, mean, summary};
use crate::browsers::Browsers;
use crate::shell::{Run, command, executable, target};
use crate::site;
use crate::wasm::Wasm;

const BUILD: &str = "cargo build --locked --release --package foothold-cli";

/// Builds a commit once, and keeps its binary. Sharing the target folder saves building the dependencies twice.
fn build_commit(commit: &str, scratch: &Path, built: &Path) -> Result<PathBuf> {
    let kept = executable(scratch, &format!("foothold-{commit}"));
    let source = scratch.join(commit);
    if !kept.exists() {
        fs::create_dir_all(&source)?;
        command(&format!("git archive {commit} -o")).arg(source.join("source.tar")).run()?;
        command("tar -xmf source.tar").current_dir(&source).run()?;
        command(BUILD).arg("--target-dir").arg(target()).current_dir(&source).run()?;
        fs::rename(built, &kept)?;
        // Cargo takes the two checkouts for one, and would keep the earlier code.
        command("cargo clean --release --package foothold --package foothold-cli").run()?;
    }
    Ok(kept)
}

pub struct Bench {
    pub quick: bool,
    pub scratch: PathBuf,
    binary: PathBuf,
    /// An earlier commit, and its binary.
    earlier: (String, PathBuf),
    reference: Option<PathBuf>,
    browser: OnceCell<Browsers>,
}

pub fn row(work: &str, measured: &str) {
    println!("| {work} | {measured} |");
}

/// A short name for a market with stores: its stores' file and the flags after it.
pub fn market_title(arguments: &str) -> String {
    let tail = arguments.rsplit('/').next().unwrap_or_default();
    format!("`{}`", tail.replace(".csv --leader-brand Alder", ""))
}

/// How a run on the page ended.
#[derive(Deserialize)]
pub struct PageRun {
    pub follower_demand: f64,
    pub seconds: f64,
    leader: Vec<String>,
}

impl Bench {
    pub fn new(quick: bool, beside: &str) -> Result<Self> {
        let scratch = target().join("bench");
        let binary = executable(&target().join("release"), "foothold");
        fs::create_dir_all(&scratch)?;
        let earlier = (beside.to_owned(), build_commit(beside, &scratch, &binary)?);
        command(BUILD).run()?;
        let reference = std::env::var_os("FOOTHOLD_REFERENCE_DATA")
            .map(fs::canonicalize)
            .transpose()
            .context("FOOTHOLD_REFERENCE_DATA")?;
        Ok(Self { quick, scratch, binary, earlier, reference, browser: OnceCell::new() })
    }

    /// All the items, or in quick mode the first few.
    pub fn some<T>(&self, few: usize, items: impl IntoIterator<Item = T>) -> Vec<T> {
        items.into_iter().take(if self.quick { few } else { usize::MAX }).collect()
    }

    /// Whether the reference instances are there. If not, reports the work as skipped.
    pub fn has_reference(&self, work: &str) -> bool {
        if self.reference.is_none() {
            row(work, "skipped: FOOTHOLD_REFERENCE_DATA is not set");
        }
        self.reference.is_some()
    }

    pub fn reference_file(&self, name: &str) -> PathBuf {
        self.reference.clone().unwrap_or_default().join(name)
    }

    /// The rows of a table of known values whose arguments have all these parts.
    pub fn known(&self, table: &str, parts: &[&str]) -> Result<Vec<csv::StringRecord>> {
        let rows = csv::Reader::from_path(self.reference_file(table))?.into_records();
        Ok(rows
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .filter(|row| parts.iter().all(|part| row[0].contains(part)))
            .collect())
    }

    /// Relative paths are those of the reference data.
    pub fn foothold(&self, words: &str) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(words.split_whitespace()).current_dir(self.reference.as_ref().unwrap_or(&self.scratch));
        command
    }

    pub fn solve(&self, arguments: &str) -> Result<Solved> {
        self.measure(&mut self.foothold(&format!("solve {arguments}")))
    }

    pub fn solve_each(&self, experiments: &[String]) -> Result<Vec<Solved>> {
        experiments.iter().map(|arguments| self.solve(arguments)).collect()
    }

    pub fn solve_earlier(&self, arguments: &str) -> Result<Solved> {
        let mut command = Command::new(&self.earlier.1);
        command.arg("solve").args(arguments.split_whitespace());
        self.measure(command.current_dir(self.reference.as_ref().unwrap_or(&self.scratch)))
    }

    /// Each experiment on both builds by turns, so that they meet the same noise. Returns this build's runs, and a summary.
    pub fn beside_earlier(&self, experiments: &[String]) -> Result<(Vec<Solved>, String)> {
        let both = |arguments: &String| Ok((self.solve(arguments)?, self.solve_earlier(arguments)?));
        let (now, before): (Vec<_>, Vec<_>) = experiments.iter().map(both).collect::<Result<_>>()?;
        let text = format!("{}. {}: {}", summary(&now), self.earlier.0, summary(&before));
        Ok((now, text))
    }

    pub fn measure(&self, command: &mut Command) -> Result<Solved> {
        let started = Instant::now();
        let mut peak_megabytes = 0.0;
        // A nation's result would fill a pipe.
        let result = self.scratch.join("result.json");
        let mut child =
            command.arg("--json").stdout(fs::File::create(&result)?).stderr(Stdio::piped()).spawn()?;
        while child.try_wait()?.is_none() {
            let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let kilobytes = status.lines().find_map(|line| {
                line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok()
            });
            peak_megabytes = kilobytes.map_or(peak_megabytes, |kilobytes| kilobytes / 1000.0);
            std::thread::sleep(
                (started.elapsed() / 50).clamp(Duration::from_micros(500), Duration::from_millis(50)),
            );
        }
        let wall_seconds = started.elapsed().as_secs_f64();
        let output = child.wait_with_output()?;
        let solved = serde_json::from_slice(&fs::read(result)?)
            .with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
        Ok(Solved { peak_megabytes, wall_seconds, ..solved })
    }

    /// Runs one file of `tests/bench`, which takes `input` and returns its figures as JSON.
    pub fn in_browser<T: for<'a> Deserialize<'a>>(&self, file: &str, input: &[String]) -> Result<T> {
        if self.browser.get().is_none() {
            site::build(&Wasm::ensure()?)?;
            let _ = self.browser.set(Browsers::chromium()?);
        }
        let exchange = self.scratch.join("browser.json");
        fs::write(&exchange, serde_json::to_string(input)?)?;
        let mut playwright = self
            .browser
            .get()
            .context("no browser")?
            .playwright(&format!("--project bench --workers 1 {file}"), &self.binary)?;
        playwright.env("FOOTHOLD_BENCH", &exchange).stdout(std::io::stderr()).run()?;
        Ok(serde_json::from_slice(&fs::read(exchange)?)?)
    }

    /// Each experiment in Chromium, from its link or, if it is too large for one, from a saved file.
    pub fn on_the_page(&self, experiments: &[String]) -> Result<Vec<PageRun>> {
        let mut sources = Vec::new();
        for (number, arguments) in experiments.iter().enumerate() {
            let file = self.scratch.join(format!("experiment-{number}.json"));
            let save = |_| {
                let mut solve = self.foothold(&format!("solve {arguments} --save-experiment"));
                solve.arg(&file).read().map(|_| file.display().to_string())
            };
            sources.push(self.foothold(&format!("link {arguments}")).read().or_else(save)?);
        }
        self.in_browser("solve", &sources)
    }

    /// Each experiment in Chromium, which must find the same sites and value as the `native` runs. Returns a summary.
    pub fn in_chromium(&self, experiments: &[String], native: &[Solved]) -> Result<String> {
        let runs = self.on_the_page(experiments)?;
        for ((native, run), arguments) in native.iter().zip(&runs).zip(experiments) {
            let sites = &run.leader;
            let is_same = native.follower_demand == run.follower_demand
                && native.leader.iter().all(|site| sites.contains(site));
            ensure!(
                native.stopped || is_same,
                "{arguments}: {:?} natively, {sites:?} in Chromium",
                native.leader
            );
        }
        let seconds = runs.iter().map(|run| run.seconds);
        let longest = seconds.clone().fold(0.0, f64::max);
        let average = mean(seconds);
        let ratio = average / mean(native.iter().map(|run| run.seconds));
        Ok(format!("Chromium: mean {average:.3} s, longest {longest:.3} s, {ratio:.1} times native"))
    }
}
