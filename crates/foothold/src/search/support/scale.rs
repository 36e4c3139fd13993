//! Demand as integers. Costs round down, so a table's value is never above the true one.

use crate::model::{SearchGame, common_step};

/// Keeps 2.9999999999999996 from becoming 2. [`Scale::limit`] and [`Scale::demand`] allow for it.
const NUDGE: f64 = 1.0 + 1e-13;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Scale {
    units_per_demand: f64,
    /// Whether every multiple of the given step is a whole number of units.
    pub aligned: bool,
}

impl Scale {
    /// The finest scale on which `total` is at most `range` units. Aligning it to `step` lets ties prune.
    pub fn new(total: f64, step: Option<f64>, range: u32) -> Self {
        let finest = f64::from(range - 1) / total.max(1e-200);
        match step.filter(|step| finest * step >= 1.0) {
            Some(step) => Self { units_per_demand: (finest * step).floor() / step, aligned: true },
            None => Self { units_per_demand: finest, aligned: false },
        }
    }

    /// The same, aligned to the game's own step.
    pub fn of(game: &SearchGame, total: f64, range: u32) -> Self {
        // Under a smooth rule many customers are still won whole, so the weights' step helps there too.
        Self::new(total, game.precision.step().or_else(|| common_step(game.weights().iter().copied())), range)
    }

    #[inline(always)]
    pub fn units(self, demand: f64) -> u32 {
        (demand * self.units_per_demand * NUDGE) as u32
    }

    /// The largest table value that a position worth less than `cutoff` can have; negative if there is none.
    pub fn limit(self, cutoff: f64) -> i64 {
        (cutoff * self.units_per_demand * NUDGE * NUDGE).floor().clamp(-1.0, f64::from(u32::MAX)) as i64
    }

    /// A lower bound in units, as demand.
    pub fn demand(self, units: i64) -> f64 {
        units.max(0) as f64 / (self.units_per_demand * NUDGE * NUDGE)
    }
}
