//! A linear bound on the positions of the firm that moves.

/// Its rival keeps at least `total`, less the gain of each site that opens.
#[derive(Clone, Default)]
pub(crate) struct Cut {
    pub total: f64,
    pub gains: Vec<f64>,
}

impl Cut {
    /// The bound at fractional sites.
    pub fn demand_at(&self, x: &[f64]) -> f64 {
        self.total - self.gains.iter().zip(x).map(|(gain, x)| gain * x).sum::<f64>()
    }
}
