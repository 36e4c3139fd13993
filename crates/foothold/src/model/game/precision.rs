//! What "proven" means in numbers.
//!
//! The leader's search ignores gains below 5e-7 of total demand and the follower's below 4e-7, so the
//! bounds of a finished proof are within 1e-6, with room for f64's own rounding. When every possible
//! share is a multiple of one step, and the integer tables can hold that step, no gain is smaller than
//! the step, and a proof is finished only when the bounds are equal.

use serde::{Deserialize, Serialize};

const OPTIMAL: f64 = 1e-6;
const LEADER: f64 = 5e-7;
const FOLLOWER: f64 = 4e-7;
/// Above the error of summing every customer in f64, and far below the tolerances.
const ROUNDING: f64 = 1e-10;
/// The most steps in all demand for which a 32-bit table has a whole unit for each.
const MOST_STEPS: f64 = (i32::MAX - 1) as f64;
/// The part of a step that a gain must reach to count, and the most that rounding may be allowed for.
/// Together they stay below a whole step.
const STEP_GAINED: f64 = 0.9;
const STEP_ROUNDED: f64 = 0.08;

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Precision {
    total: f64,
    step: Option<f64>,
    /// The gap between the bounds that the user will accept, in points of demand. It never makes a result optimal.
    gap_points: f64,
}

impl Precision {
    pub fn new(total: f64, step: Option<f64>, gap_points: Option<f64>) -> Self {
        Self {
            total,
            step: step.filter(|step| total / step <= MOST_STEPS),
            gap_points: gap_points.unwrap_or(0.0),
        }
    }

    pub fn step(self) -> Option<f64> {
        self.step
    }

    /// A leader's position counts as better than `best` only if it is worth less than this.
    pub fn cutoff_below(self, best: f64) -> f64 {
        best - self.step.map_or(LEADER * self.total, |step| STEP_GAINED * step)
    }

    /// A proof need only find the positions that are worth less than this. Where the user accepts a gap, it is lower.
    pub fn proof_cutoff(self, best: f64) -> f64 {
        self.cutoff_below(best).min(best - self.usable_gap())
    }

    /// The accepted gap as demand, less room for the tolerances of both firms' searches.
    pub fn usable_gap(self) -> f64 {
        (self.gap_points / 100.0 - OPTIMAL) * self.total
    }

    /// Whether the user accepts a gap, and these bounds are within it.
    pub fn is_within_gap(self, lower: f64, upper: f64) -> bool {
        self.gap_points > 0.0 && 100.0 * (upper - lower) / self.total <= self.gap_points
    }

    /// A reply counts as better than another only if it gains more than this.
    pub fn follower_margin(self) -> f64 {
        self.step.map_or(FOLLOWER * self.total, |step| STEP_GAINED * step)
    }

    /// The most that the follower can win, once a search has found nothing better than `best`.
    pub fn proven_ceiling(self, best: f64) -> f64 {
        if self.step.is_some() { best } else { self.round_down(best + self.follower_margin()) }
    }

    /// The strongest lower bound that follows from a computed one.
    pub fn round_up(self, bound: f64) -> f64 {
        let safe = bound - self.rounding();
        self.step.map_or(safe, |step| (safe / step).ceil() * step).max(0.0)
    }

    /// The strongest upper bound that follows from a computed one.
    pub fn round_down(self, bound: f64) -> f64 {
        let safe = bound + self.rounding();
        self.step.map_or(safe, |step| (safe / step).floor() * step).min(self.total)
    }

    fn rounding(self) -> f64 {
        (ROUNDING * self.total).min(self.step.map_or(f64::INFINITY, |step| STEP_ROUNDED * step))
    }

    /// Whether two bounds make a proof.
    pub fn meet(self, lower: f64, upper: f64) -> bool {
        upper - lower <= (OPTIMAL * self.total).min(self.step.map_or(f64::INFINITY, |step| step / 2.0))
    }
}

/// The largest number that divides all the values, if they have at most six decimals.
pub(crate) fn common_step(values: impl Iterator<Item = f64> + Clone) -> Option<f64> {
    [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6].into_iter().find_map(|factor| {
        let mut divisor = 0;
        for value in values.clone().map(|value| value * factor) {
            if value > 1e12 || (value - value.round()).abs() > 1e-15 * value {
                return None;
            }
            let mut other = value.round() as u64;
            while other != 0 {
                (divisor, other) = (other, divisor % other);
            }
        }
        (divisor > 0).then(|| divisor as f64 / factor)
    })
}
