//! The proportional rules: each store's disutility to each customer.

use std::borrow::Cow;

use fearless_simd::{Level, dispatch};

use super::disutility::{Disutilities, PullSum};
use super::outside::Outside;
use super::rule::{Rule, Utility};
use crate::error::{Result, excerpt, refuse};
use crate::model::distance::{Deadline, Destinations, Distances, PAIRS_PER_LOOK_UP};
use crate::model::instance::limits::MAX_PAIRS;
use crate::model::instance::{EARTH_RADIUS_KM, Instance, Metric, Role};
use crate::support::elementary::{SMALL_SINE, ln, small_asin};

/// A store whose disutility is this much above another's has no share, unless their sizes differ still more.
const HOPELESS: f64 = 2_000.0;
/// A disutility past this has too few digits left for a store's size.
const STEEP: f64 = 1e6;

/// What a store's pull depends on, besides its distance and its size.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PullRule {
    pub rule: Rule,
    pub size_power: f64,
    pub outside: Option<Outside>,
}

#[derive(Debug)]
pub(crate) struct Pulls {
    rule: Rule,
    /// Every site and open store, in the order of their points.
    ends: Destinations,
    utilities: Vec<Utility>,
    /// For each end, its column if that is kept. A column of all customers is as quick to work out again as to read.
    kept: Vec<Option<Disutilities>>,
    /// The customers' places, axis by axis, for working columns out.
    places: [Vec<f64>; 3],
    /// Whether a site's column lists only the customers in reach.
    pub is_sparse: bool,
    /// The disutility of staying at home, if customers may.
    pub outside: Option<Disutilities>,
}

/// How the columns that are kept are written.
#[derive(Clone, Copy)]
struct Listing {
    is_sparse: bool,
    /// Steep decays count from each customer's nearest end, so that digits are left for the stores' sizes.
    is_steep: bool,
    /// Under a steep decay staying at home needs a column too, which comes last. This is its distance.
    home: Option<f64>,
}

impl Pulls {
    /// Nothing if too many pairs are in reach. If the deadline passes, the sites' columns are left to be worked out.
    pub(crate) fn new(
        PullRule { rule, size_power, outside }: PullRule,
        instance: &Instance,
        distances: &Distances,
        ends: Destinations,
        is_sparse: bool,
        deadline: &mut Deadline,
    ) -> Result<Option<Self>> {
        let mut utilities: Vec<_> =
            ends.list.iter().map(|end| utility(instance, end.point, size_power)).collect::<Result<_>>()?;
        if matches!(rule, Rule::Huff { offset: 0.0, .. }) {
            check_none_is_next_door(instance, distances, &ends)?;
        }
        let home = outside.map(|outside| outside.distance);
        let outside = outside.map(|outside| {
            let utility = Utility::new(Some(outside.attractiveness_on(instance)), size_power);
            // Staying at home comes after the real ends.
            utilities.push(utility);
            Disutilities {
                customers: None,
                values: vec![utility.disutility(rule, outside.distance); distances.customers()],
            }
        });
        let farthest = distances.farthest(&ends, deadline).max(home.unwrap_or(0.0));
        let is_steep = rule.decay(farthest).abs().max(rule.decay(0.0).abs()) > STEEP;
        let along = |axis: usize| {
            (0..distances.customers())
                .map(|k| distances.origin(k).map_or(0.0, |origin| origin.place[axis]))
                .collect()
        };
        let kept = vec![None; ends.list.len()];
        let mut pulls =
            Self { rule, ends, utilities, kept, places: [0, 1, 2].map(along), is_sparse, outside };
        if !is_sparse && !is_steep {
            return Ok(Some(pulls));
        }
        let listing = Listing { is_sparse, is_steep, home: if is_steep { home } else { None } };
        match pulls.list(distances, &pulls.ends, &pulls.utilities, listing, deadline) {
            Some(mut columns) => {
                if listing.home.is_some() {
                    pulls.outside = columns.pop();
                }
                pulls.kept = columns.into_iter().map(Some).collect();
            }
            None if deadline.has_passed() => pulls.keep_only_stores(instance, distances),
            None => return Ok(None),
        }
        Ok(Some(pulls))
    }

    /// Even a game that is cut short has a market, and that needs every open store's column.
    fn keep_only_stores(&mut self, instance: &Instance, distances: &Distances) {
        if self.is_sparse {
            let stores = Destinations::having(instance, Role::is_store);
            let indices: Vec<usize> = stores.list.iter().map(|store| self.index_of(store.point)).collect();
            let utilities: Vec<Utility> = indices.iter().map(|&index| self.utilities[index]).collect();
            let listing = Listing { is_sparse: true, is_steep: false, home: None };
            let columns = self.list(distances, &stores, &utilities, listing, &mut Deadline::after(None));
            for (index, column) in indices.into_iter().zip(columns.unwrap_or_default()) {
                self.kept[index] = Some(column);
            }
        }
        self.is_sparse = false;
    }

    /// The columns of some ends, written customer by customer. Nothing if too many pairs are in reach, or if the deadline passes.
    fn list(
        &self,
        distances: &Distances,
        ends: &Destinations,
        utilities: &[Utility],
        listing: Listing,
        deadline: &mut Deadline,
    ) -> Option<Vec<Disutilities>> {
        let empty = if listing.is_sparse {
            Disutilities { customers: Some(Vec::new()), values: Vec::new() }
        } else {
            Disutilities { customers: None, values: vec![f64::INFINITY; distances.customers()] }
        };
        let mut columns = vec![empty; ends.list.len() + usize::from(listing.home.is_some())];
        let hopeless =
            HOPELESS.max(3.0 * utilities.iter().fold(0.0, |most, utility| utility.0.abs().max(most)));
        let mut in_reach = Vec::new();
        let mut decays = Vec::new();
        let mut pairs = 0;
        for customer in 0..distances.customers() {
            in_reach.clear();
            distances
                .within(customer, ends, f64::INFINITY, &mut |end, distance| in_reach.push((distance, end)));
            in_reach.extend(listing.home.map(|distance| (distance, ends.list.len())));
            pairs += in_reach.len();
            if pairs > MAX_PAIRS || deadline.passes_with(PAIRS_PER_LOOK_UP + in_reach.len()) {
                return None;
            }
            if listing.is_steep {
                in_reach.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            }
            decays.clear();
            decays.extend(in_reach.iter().map(|&(distance, _)| distance));
            if listing.is_steep {
                close_gaps(self.rule, &mut decays, hopeless);
            } else {
                decay(self.rule, &mut decays, 0.0);
            }
            for (&(_, end), decay) in in_reach.iter().zip(&decays) {
                let column = &mut columns[end];
                let value = decay - utilities[end].0;
                if let Some(customers) = &mut column.customers {
                    customers.push(customer as u32);
                    column.values.push(value);
                } else {
                    column.values[customer] = value;
                }
            }
        }
        Some(columns)
    }

    fn index_of(&self, point: usize) -> usize {
        self.ends.list.partition_point(|end| end.point < point)
    }

    /// The disutility of a site or an open store, given by its point.
    pub(crate) fn column(&self, distances: &Distances, point: usize) -> Cow<'_, Disutilities> {
        let index = self.index_of(point);
        if let Some(column) = &self.kept[index] {
            return Cow::Borrowed(column);
        }
        let end = &self.ends.list[index];
        let mut values = match distances.metric() {
            metric if metric.follows_chords() => {
                distances_from(end.place, &self.places, metric, distances.cutoff)
            }
            _ => (0..distances.customers()).map(|customer| distances.to(customer, end)).collect(),
        };
        decay(self.rule, &mut values, self.utilities[index].0);
        Cow::Owned(Disutilities { customers: None, values })
    }

    /// Each customer's disutility of the stores at some points together.
    pub(crate) fn together(&self, distances: &Distances, points: impl Iterator<Item = usize>) -> PullSum {
        let mut together = PullSum::new(distances.customers());
        for point in points {
            together.add(&self.column(distances, point));
        }
        together
    }
}

pub(crate) fn utility(instance: &Instance, point: usize, size_power: f64) -> Result<Utility> {
    match instance.points()[point].attractiveness {
        Some(size) if size <= 0.0 => {
            let found = if size == 0.0 { "0, or no number".into() } else { size.to_string() };
            refuse!(
                "the attractiveness of \"{}\" must be above 0, found {found}",
                excerpt(instance.label(point))
            )
        }
        size => Ok(Utility::new(size, size_power)),
    }
}

pub(crate) fn check_none_is_next_door(
    instance: &Instance,
    distances: &Distances,
    ends: &Destinations,
) -> Result<()> {
    for customer in instance.customers() {
        if let Some((end, _)) = distances.nearest(customer.index(), ends, 0.0) {
            let [customer, site] = [instance.customer_point(customer), ends.list[end].point]
                .map(|point| excerpt(instance.label(point)));
            refuse!(
                "customer \"{customer}\" and site \"{site}\" are 0 apart, so with OFFSET 0 the pull is infinite: give an OFFSET above 0"
            );
        }
    }
    Ok(())
}

/// [`Metric::between`] one place and many.
fn distances_from(from: [f64; 3], places: &[Vec<f64>; 3], metric: &Metric, cutoff: f64) -> Vec<f64> {
    let mut lengths = places[0].clone();
    let is_on_sphere = *metric == Metric::GreatCircle;
    // Near the cutoff a last digit decides, so there the scalar distance counts.
    let unsure = cutoff * (1.0 - 1e-12)..=cutoff * (1.0 + 1e-12);
    let too_long = if is_on_sphere { 2.0 * EARTH_RADIUS_KM * SMALL_SINE } else { f64::INFINITY };
    let needs_care = dispatch!(Level::new(), _simd => {
        for ((length, y), z) in lengths.iter_mut().zip(&places[1]).zip(&places[2]) {
            let dx = *length - from[0];
            let dy = y - from[1];
            let dz = z - from[2];
            *length = (dx * dx + dy * dy + dz * dz).sqrt();
        }
        if is_on_sphere {
            for length in &mut lengths {
                *length = 2.0 * EARTH_RADIUS_KM * small_asin(*length / 2.0);
            }
        }
        let limit = too_long.min(*unsure.start());
        lengths.iter().fold(false, |any, &length| any | (length >= limit))
    });
    if !needs_care {
        return lengths;
    }
    for (k, length) in lengths.iter_mut().enumerate() {
        if *length >= too_long || unsure.contains(length) {
            *length = metric.between([places[0][k], places[1][k], places[2][k]], from);
        }
        if *length > cutoff {
            *length = f64::INFINITY;
        }
    }
    lengths
}

/// [`Rule::decay`] of many distances, less a utility.
fn decay(rule: Rule, distances: &mut [f64], utility: f64) {
    dispatch!(Level::new(), _simd => match rule {
        Rule::Huff { lambda, offset } => {
            for value in distances {
                let base = *value + offset;
                *value = lambda * ln(if base > f64::MIN_POSITIVE { base } else { f64::MIN_POSITIVE }) - utility;
            }
        }
        _ => {
            let slope = rule.decay(1.0);
            for value in distances {
                *value = slope * *value - utility;
            }
        }
    });
}

/// The decays of rising distances, from the first, with hopeless gaps shrunk. That leaves digits for the stores' sizes.
fn close_gaps(rule: Rule, distances: &mut [f64], hopeless: f64) {
    let mut decay = 0.0;
    let mut before = distances.first().copied().unwrap_or(0.0);
    for value in distances {
        let gap = match rule {
            Rule::Huff { lambda, offset } => lambda * libm::log1p((*value - before) / (before + offset)),
            rule => rule.decay(*value - before),
        };
        decay += gap.min(hopeless);
        before = *value;
        *value = decay;
    }
}
