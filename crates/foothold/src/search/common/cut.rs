//! A linear bound on the positions of the firm that moves.

use crate::search::support::selection::largest;

/// Its rival keeps at least `total`, less the gain of each site that opens.
#[derive(Clone, Default)]
pub(crate) struct Cut {
    pub total: f64,
    pub gains: Vec<f64>,
}

impl Cut {
    /// A mean of two cuts is one too.
    pub fn move_towards(&mut self, other: &Self, part: f64) {
        self.total += part * (other.total - self.total);
        for (gain, other) in self.gains.iter_mut().zip(&other.gains) {
            *gain += part * (other - *gain);
        }
    }

    /// The bound on every position with `stores` stores, which must be at least one.
    pub fn bound(&self, stores: usize) -> f64 {
        self.total - largest(&self.gains, stores).iter().sum::<f64>()
    }

    /// The bound at fractional sites.
    pub fn demand_at(&self, x: &[f64]) -> f64 {
        self.total - self.gains.iter().zip(x).map(|(gain, x)| gain * x).sum::<f64>()
    }
}
