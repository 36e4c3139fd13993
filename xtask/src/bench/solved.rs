//! A run's result, and the figures over several.

use anyhow::{Result, ensure};
use serde::Deserialize;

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

    /// Fails if the bounds lie outside known ones. Returns how far the sites are above those, in points of demand.
    pub fn points_above(&self, [lower, upper]: [f64; 2], what: &str) -> Result<f64> {
        let slack = 2e-6 * self.total_demand;
        ensure!(
            self.lower_bound <= upper + slack && self.upper_bound >= lower - slack,
            "{what}: the bounds don't overlap"
        );
        Ok(100.0 * (self.follower_demand - upper) / self.total_demand)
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

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Mean, median and longest time, how many are proven, and the most memory.
pub fn summary(runs: &[Solved]) -> String {
    let mut seconds: Vec<f64> = runs.iter().map(|run| run.seconds).collect();
    seconds.sort_by(f64::total_cmp);
    let count = runs.len();
    let proven = runs.iter().filter(|run| run.is_optimal()).count();
    let median = (seconds[count / 2] + seconds[(count - 1) / 2]) / 2.0;
    let peak = runs.iter().map(|run| run.peak_megabytes).fold(0.0, f64::max);
    format!(
        "mean {:.3} s, median {median:.3} s, longest {:.3} s; {proven} of {count} proven; {peak:.0} MB",
        mean(seconds.iter().copied()),
        seconds[count - 1]
    )
}
