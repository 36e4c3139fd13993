//! How many of a market's pairs can matter, judged from a sample, and the refusal of one that has too many.

use super::destinations::Destinations;
use super::distances::Distances;
use crate::error::Error;
use crate::model::instance::limits::{MAX_PAIRS, MAX_SITES, all_pairs_fit};
use crate::model::instance::{Instance, Role};
use crate::remedy::{ReadOption, Remedy};
use crate::support::rounding::round_below;

/// The customers in a sample. More judge a market better, and delay every run.
const SAMPLE: usize = 100;
/// A market is sparse if all its pairs outnumber those that matter by this factor. Below that, vector lanes over all
/// pairs are faster.
const SPARSE: usize = 8;
/// With fewer pairs than this in all, the searches over all pairs take no time worth saving.
const SMALL: usize = 50_000;
/// A sample may miss a crowd, so a remedy aims below the limit by this factor.
const REMEDY_MARGIN: usize = 4;
/// The number of candidates that a remedy offers to keep. A proof with a few stores then takes seconds.
const USUAL_CANDIDATES: usize = 500;

fn sample(customers: usize) -> impl ExactSizeIterator<Item = usize> {
    (0..customers).step_by(customers.div_ceil(SAMPLE).max(1))
}

impl Distances {
    /// About how many pairs lie within their customer's horizon.
    pub(crate) fn estimate_pairs(&self, ends: &Destinations, horizon: &dyn Fn(usize) -> f64) -> usize {
        let customers = sample(self.customers());
        let scale = self.customers() as f64 / customers.len() as f64;
        (customers.map(|k| self.count_within(k, ends, horizon(k))).sum::<usize>() as f64 * scale) as usize
    }
}

/// Whether to list the pairs that matter, and not lay out all.
pub(crate) fn is_sparse(pairs_that_matter: usize, customers: usize, ends: usize) -> bool {
    let all = customers.saturating_mul(ends);
    all > MAX_PAIRS || (all >= SMALL && pairs_that_matter <= all / SPARSE)
}

impl Instance {
    /// The refusal of a market in which too many pairs matter. They are those of customers with the candidates,
    /// and with `stores` open stores.
    pub(crate) fn too_many_pairs(&self, why: &str, stores: usize) -> Error {
        let customers = self.customers().len();
        let ends = self.sites().len() + stores;
        let cause =
            format!("{customers} customers × {ends} sites are past the limit of 25 million pairs, {why}");
        let cutoff = self.cutoff_that_fits().map(|cutoff| {
            let unit = if self.metric().is_geographic() { " km" } else { ", in the data's own unit," };
            Remedy::new(
                format!("Count distances above {cutoff}{unit} as out of reach"),
                ReadOption::Cutoff,
                cutoff,
            )
        });
        Error::too_large(cause).offer(fewer_candidates(customers, stores)).offer(cutoff)
    }

    /// A round distance within which few enough pairs lie.
    fn cutoff_that_fits(&self) -> Option<f64> {
        let distances = Distances::new(self);
        let ends = Destinations::having(self, Role::is_destination);
        let customers = sample(distances.customers());
        let room = MAX_PAIRS / REMEDY_MARGIN / (distances.customers() / customers.len());
        let mut found = Vec::new();
        for k in customers {
            distances.within(k, &ends, f64::INFINITY, &mut |_, distance| found.push(distance));
        }
        found.sort_by(f64::total_cmp);
        found.get(room).filter(|distance| distance.is_normal()).map(|&distance| round_below(distance))
    }
}

/// The offer to thin the candidates until all pairs fit, counting those of the `stores` open stores.
pub(crate) fn fewer_candidates(customers: usize, stores: usize) -> Option<Remedy> {
    let room = (MAX_PAIRS / customers.max(1)).saturating_sub(stores).min(MAX_SITES).min(USUAL_CANDIDATES);
    let remedy = Remedy::new(format!("Keep {room} candidates"), ReadOption::Candidates, room);
    (room > 0 && all_pairs_fit(customers, room + stores)).then_some(remedy)
}
