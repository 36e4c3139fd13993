//! The scale of an instance's distances, to which the rules are fitted.

use super::deadline::Deadline;
use super::destinations::Destinations;
use super::distances::Distances;

/// What the rules need to know of all the distances in reach. If the deadline passes, it is of the first customers only.
pub(crate) struct Spread {
    pub largest: f64,
    /// ρ, if it was asked for.
    pub rho: f64,
}

impl Spread {
    /// Works out every row, and keeps it.
    pub fn of_rows(distances: &Distances, with_rho: bool, deadline: &mut Deadline) -> Self {
        let in_reach = |customer, row: &mut Vec<f64>| {
            row.extend(distances.row(customer).iter().filter(|distance| distance.is_finite()))
        };
        Self::new(distances, &in_reach, with_rho, deadline)
    }

    /// Keeps no row, and visits every pair in reach only for ρ.
    pub fn of_sites(
        distances: &Distances,
        sites: &Destinations,
        with_rho: bool,
        deadline: &mut Deadline,
    ) -> Self {
        if !with_rho {
            return Self { largest: distances.farthest(sites, deadline), rho: 0.0 };
        }
        let in_reach = |customer, row: &mut Vec<f64>| {
            distances.within(customer, sites, f64::INFINITY, &mut |_, distance| row.push(distance))
        };
        Self::new(distances, &in_reach, with_rho, deadline)
    }

    fn new(
        distances: &Distances,
        in_reach: &dyn Fn(usize, &mut Vec<f64>),
        with_rho: bool,
        deadline: &mut Deadline,
    ) -> Self {
        let mut largest = 0.0;
        let mut differences = 0.0;
        let mut pairs = 0.0;
        let mut row = Vec::new();
        for customer in 0..distances.customers() {
            if deadline.passes_with(distances.sites().len()) {
                break;
            }
            row.clear();
            in_reach(customer, &mut row);
            largest = row.iter().copied().fold(largest, f64::max);
            if with_rho {
                row.sort_unstable_by_key(|distance| distance.abs().to_bits());
                // In a sorted row, the gap after the i-th distance lies between i·(count − i) pairs.
                let count = row.len();
                differences +=
                    (1..count).map(|i| (row[i] - row[i - 1]) * (i * (count - i)) as f64).sum::<f64>();
                pairs += (count * count.saturating_sub(1) / 2) as f64;
            }
        }
        Self { largest, rho: if pairs == 0.0 { 0.0 } else { differences / pairs } }
    }
}
