//! The proportional rules: each store's disutility to each customer.

use std::borrow::Cow;

use fearless_simd::{Level, dispatch};

use super::disutility::{Disutilities, PullSum};
use super::outside::Outside;
use super::rule::{Rule, Utility};
use crate::error::{Result, excerpt, refuse};
use crate::model::distance::{Destinations, Distances};
use crate::model::instance::limits::MAX_PAIRS;
use crate::model::instance::{EARTH_RADIUS_KM, Instance, Metric};
use crate::support::elementary::{SMALL_SINE, ln, small_asin};

/// A store whose disutility is this much above another's has no share, unless their sizes differ still more.
const HOPELESS: f64 = 2_000.0;
/// A disutility past this has too few digits left for a store's size.
const STEEP: f64 = 1e6;

#[derive(Debug)]
enum Storage {
    /// Working a column out again takes no longer than reading it. These are the customers' places, axis by axis.
    Computed([Vec<f64>; 3]),
    Kept(Vec<Disutilities>),
}

#[derive(Debug)]
pub(crate) struct Pulls {
    rule: Rule,
    /// Every site and open store, in the order of their points.
    ends: Destinations,
    utilities: Vec<Utility>,
    columns: Storage,
    /// Whether a column lists only the customers in reach.
    pub is_sparse: bool,
    /// The disutility of staying at home, if customers may.
    pub outside: Option<Disutilities>,
}

impl Pulls {
    /// Nothing if too many pairs are in reach.
    pub(crate) fn new(
        rule: Rule,
        size_power: f64,
        outside: Option<Outside>,
        instance: &Instance,
        distances: &Distances,
        ends: Destinations,
        is_sparse: bool,
    ) -> Result<Option<Self>> {
        let mut utilities: Vec<_> =
            ends.list.iter().map(|end| utility(instance, end.point, size_power)).collect::<Result<_>>()?;
        // Staying at home comes after the real ends.
        utilities.extend(
            outside.map(|outside| Utility::new(Some(outside.attractiveness_on(instance)), size_power)),
        );
        let home = outside.map(|outside| outside.distance);
        let at_home = |distance| Disutilities {
            customers: None,
            values: vec![utilities[ends.list.len()].disutility(rule, distance); distances.customers()],
        };
        let outside = home.map(at_home);
        if matches!(rule, Rule::Huff { offset: 0.0, .. }) {
            check_none_is_next_door(instance, distances, &ends)?;
        }
        let axis = |axis: usize| {
            (0..distances.customers())
                .map(|k| distances.origin(k).map_or(0.0, |origin| origin.place[axis]))
                .collect()
        };
        let is_steep =
            rule.decay(distances.farthest(&ends).max(home.unwrap_or(0.0))).abs().max(rule.decay(0.0).abs())
                > STEEP;
        let mut pulls = Self {
            rule,
            ends,
            utilities,
            columns: Storage::Computed([0, 1, 2].map(axis)),
            is_sparse,
            outside,
        };
        if is_sparse || is_steep {
            let home = home.filter(|_| is_steep);
            let Some(mut columns) = pulls.columns_by_customer(distances, is_steep, home) else {
                return Ok(None);
            };
            pulls.outside = home.and_then(|_| columns.pop()).or(pulls.outside);
            pulls.columns = Storage::Kept(columns);
        }
        Ok(Some(pulls))
    }

    /// Steep decays count from each customer's nearest end, so staying at `home` then needs a column of its own.
    fn columns_by_customer(
        &self,
        distances: &Distances,
        is_steep: bool,
        home: Option<f64>,
    ) -> Option<Vec<Disutilities>> {
        let empty = match self.is_sparse {
            true => Disutilities { customers: Some(Vec::new()), values: Vec::new() },
            false => Disutilities { customers: None, values: vec![f64::INFINITY; distances.customers()] },
        };
        let mut columns = vec![empty; self.ends.list.len() + usize::from(home.is_some())];
        let hopeless =
            HOPELESS.max(3.0 * self.utilities.iter().fold(0.0, |most, utility| utility.0.abs().max(most)));
        let mut ends = Vec::new();
        let mut decays = Vec::new();
        let mut pairs = 0;
        for customer in 0..distances.customers() {
            ends.clear();
            distances
                .within(customer, &self.ends, f64::INFINITY, &mut |end, distance| ends.push((distance, end)));
            ends.extend(home.map(|distance| (distance, self.ends.list.len())));
            pairs += ends.len();
            if pairs > MAX_PAIRS {
                return None;
            }
            if is_steep {
                ends.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            }
            decays.clear();
            decays.extend(ends.iter().map(|&(distance, _)| distance));
            if is_steep {
                close_gaps(self.rule, &mut decays, hopeless)
            } else {
                decay(self.rule, &mut decays, 0.0)
            }
            for (&(_, end), decay) in ends.iter().zip(&decays) {
                let column = &mut columns[end];
                let value = decay - self.utilities[end].0;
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

    /// The disutility of a site or an open store, given by its point.
    pub(crate) fn column(&self, distances: &Distances, point: usize) -> Cow<'_, Disutilities> {
        let index = self.ends.list.partition_point(|end| end.point < point);
        let (end, places) = match &self.columns {
            Storage::Kept(columns) => return Cow::Borrowed(&columns[index]),
            Storage::Computed(places) => (&self.ends.list[index], places),
        };
        let mut values = match distances.metric() {
            metric if metric.follows_chords() => distances_from(end.place, places, metric, distances.cutoff),
            _ => (0..distances.customers()).map(|customer| distances.to(customer, end)).collect(),
        };
        decay(self.rule, &mut values, self.utilities[index].0);
        Cow::Owned(Disutilities { customers: None, values })
    }

    /// Each customer's disutility of the stores at some points together.
    pub(crate) fn together(&self, distances: &Distances, points: impl Iterator<Item = usize>) -> PullSum {
        let mut together = PullSum::new(distances.customers());
        points.for_each(|point| together.add(&self.column(distances, point)));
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
    for (k, length) in lengths.iter_mut().enumerate().filter(|_| needs_care) {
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
