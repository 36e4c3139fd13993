//! The scale of an instance's distances, to which the rules are fitted.

use super::destinations::Destinations;
use super::distances::Distances;

/// What the rules need to know of all the distances.
pub(crate) struct Spread {
    /// Among those in reach, as ρ is.
    pub largest: f64,
    /// ρ, if it was asked for.
    pub rho: f64,
    /// Whether time ran out, so that these are from the first rows only.
    pub is_partial: bool,
}

impl Spread {
    /// The clock is first read after this many pairs, so a small game is always whole.
    const SURE_PAIRS: usize = 500_000;

    /// Works out every row, and keeps it.
    pub fn of_rows(distances: &Distances, with_rho: bool, out_of_time: &dyn Fn() -> bool) -> Self {
        let in_reach = |customer, row: &mut Vec<f64>| {
            row.extend(distances.row(customer).iter().filter(|distance| distance.is_finite()))
        };
        Self::new(distances, &in_reach, with_rho, out_of_time)
    }

    /// Keeps no row, and visits every pair in reach only for ρ.
    pub fn of_sites(
        distances: &Distances,
        sites: &Destinations,
        with_rho: bool,
        out_of_time: &dyn Fn() -> bool,
    ) -> Self {
        if !with_rho {
            return Self { largest: distances.farthest(sites), rho: 0.0, is_partial: false };
        }
        let in_reach = |customer, row: &mut Vec<f64>| {
            distances.within(customer, sites, f64::INFINITY, &mut |_, distance| row.push(distance))
        };
        Self::new(distances, &in_reach, with_rho, out_of_time)
    }

    fn new(
        distances: &Distances,
        in_reach: &dyn Fn(usize, &mut Vec<f64>),
        with_rho: bool,
        out_of_time: &dyn Fn() -> bool,
    ) -> Self {
        let n = distances.customers();
        let m = distances.sites().len();
        let mut largest = 0.0;
        let mut sum = 0.0;
        let mut pairs = 0.0;
        let mut rows = 0;
        let mut sorted = Vec::new();
        while rows < n && (rows.saturating_mul(m) < Self::SURE_PAIRS || !out_of_time()) {
            sorted.clear();
            in_reach(rows, &mut sorted);
            largest = sorted.iter().copied().fold(largest, f64::max);
            if with_rho {
                sorted.sort_unstable_by_key(|distance| distance.abs().to_bits());
                // In a sorted row, the gap after the i-th distance lies between i·(count − i) pairs.
                let count = sorted.len();
                sum +=
                    (1..count).map(|i| (sorted[i] - sorted[i - 1]) * (i * (count - i)) as f64).sum::<f64>();
                pairs += (count * count.saturating_sub(1) / 2) as f64;
            }
            rows += 1;
        }
        let rho = if pairs == 0.0 { 0.0 } else { sum / pairs };
        Self { largest, rho, is_partial: rows < n }
    }
}
