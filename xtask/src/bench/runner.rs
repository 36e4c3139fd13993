//! Runs experiments on the release binary and in Chromium.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::shell::{Run, command, executable, target};
use crate::site;
use crate::tools::{Browser, Wasm};

#[derive(Deserialize)]
pub struct Solved {
    pub status: String,
    pub total_demand: f64,
    pub follower_demand: f64,
    pub leader_demand: f64,
    pub lower_bound: f64,
    pub upper_bound: f64,
    pub gap_percent: f64,
    pub seconds: f64,
    pub stopped: bool,
    pub leader: Vec<String>,
    pub follower: Vec<String>,
    /// Known on Linux only.
    #[serde(skip)]
    pub peak_megabytes: f64,
    #[serde(skip)]
    pub wall_seconds: f64,
}

impl Solved {
    pub fn is_optimal(&self) -> bool {
        self.status == "optimal"
    }

    pub fn ending(&self) -> String {
        if self.is_optimal() {
            format!("{:.2} s", self.seconds)
        } else {
            format!("gap {:.2}%", self.gap_percent)
        }
    }

    /// Fails if the bounds leave out the known optimum. Returns how far the sites are from it, in points of demand.
    pub fn points_from(&self, optimum: f64, what: &str) -> Result<f64> {
        let slack = 2e-6 * self.total_demand + 5e-4;
        ensure!(
            (self.lower_bound - slack..=self.upper_bound + slack).contains(&optimum),
            "{what}: the bounds leave out {optimum}"
        );
        self.check(self.follower_demand, optimum, what)?;
        Ok(100.0 * (self.upper_bound - optimum).max(0.0) / self.total_demand)
    }

    /// Fails if a proven value is not the known one.
    pub fn check(&self, found: f64, known: f64, what: &str) -> Result<()> {
        ensure!(
            !self.is_optimal() || (found - known).abs() <= 2e-6 * self.total_demand + 5e-4,
            "{what}: found {found}, expected {known}"
        );
        Ok(())
    }
}

const BUILD: &str = "cargo build --locked --release --package foothold-cli";

/// Builds a commit once, and keeps its binary. Sharing the target folder saves building the dependencies twice.
fn build_commit(commit: &str, scratch: &Path, built: &Path) -> Result<PathBuf> {
    let (kept, source) = (executable(scratch, &format!("foothold-{commit}")), scratch.join(commit));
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
    browser: OnceCell<Browser>,
}

pub fn row(work: &str, measured: &str) {
    println!("| {work} | {measured} |");
}

impl Bench {
    pub fn new(quick: bool, beside: &str) -> Result<Self> {
        let (scratch, binary) = (target().join("bench"), executable(&target().join("release"), "foothold"));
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

    /// The rows of a table of known values whose arguments have all these parts.
    pub fn known(&self, table: &str, parts: &[&str]) -> Result<Vec<csv::StringRecord>> {
        let rows =
            csv::Reader::from_path(self.reference.clone().unwrap_or_default().join(table))?.into_records();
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
        let (started, mut peak_megabytes) = (Instant::now(), 0.0);
        let mut child = command.arg("--json").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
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
        let (wall_seconds, output) = (started.elapsed().as_secs_f64(), child.wait_with_output()?);
        let solved = serde_json::from_slice(&output.stdout)
            .with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
        Ok(Solved { peak_megabytes, wall_seconds, ..solved })
    }

    /// Runs one file of `tests/bench`, which takes `input` and returns its figures as JSON.
    pub fn in_browser<T: for<'a> Deserialize<'a>>(&self, file: &str, input: &[String]) -> Result<T> {
        if self.browser.get().is_none() {
            site::build(&Wasm::ensure()?)?;
            let _ = self.browser.set(Browser::ensure()?);
        }
        let exchange = self.scratch.join("browser.json");
        fs::write(&exchange, serde_json::to_string(input)?)?;
        let mut playwright = self
            .browser
            .get()
            .context("no browser")?
            .playwright(&format!("--project bench --workers 1 {file}"), &self.binary);
        playwright.env("FOOTHOLD_BENCH", &exchange).stdout(std::io::stderr()).run()?;
        Ok(serde_json::from_slice(&fs::read(exchange)?)?)
    }

    /// Each experiment in Chromium, which must find the same sites and value as the `native` runs. Returns a summary.
    pub fn in_chromium(&self, experiments: &[String], native: &[Solved]) -> Result<String> {
        let links: Vec<String> = experiments
            .iter()
            .map(|arguments| self.foothold(&format!("link {arguments}")).read())
            .collect::<Result<_>>()?;
        let runs: Vec<(f64, f64, Vec<String>)> = self.in_browser("solve", &links)?;
        for ((native, (demand, _, sites)), arguments) in native.iter().zip(&runs).zip(experiments) {
            let is_same =
                native.follower_demand == *demand && native.leader.iter().all(|site| sites.contains(site));
            ensure!(
                native.stopped || is_same,
                "{arguments}: {:?} natively, {sites:?} in Chromium",
                native.leader
            );
        }
        let seconds = runs.iter().map(|(_, seconds, _)| *seconds);
        let (longest, average) = (seconds.clone().fold(0.0, f64::max), mean(seconds));
        let ratio = average / mean(native.iter().map(|run| run.seconds));
        Ok(format!("Chromium: mean {average:.3} s, longest {longest:.3} s, {ratio:.1} times native"))
    }
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Mean, median and longest time, how many are proven, and the most memory.
pub fn summary(runs: &[Solved]) -> String {
    let mut seconds: Vec<f64> = runs.iter().map(|run| run.seconds).collect();
    seconds.sort_by(f64::total_cmp);
    let (count, proven) = (runs.len(), runs.iter().filter(|run| run.is_optimal()).count());
    let (median, peak) = (
        (seconds[count / 2] + seconds[(count - 1) / 2]) / 2.0,
        runs.iter().map(|run| run.peak_megabytes).fold(0.0, f64::max),
    );
    format!(
        "mean {:.3} s, median {median:.3} s, longest {:.3} s; {proven} of {count} proven; {peak:.0} MB",
        mean(seconds.iter().copied()),
        seconds[count - 1]
    )
}
