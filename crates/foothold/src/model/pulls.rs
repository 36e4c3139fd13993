//! The proportional rules. A pull is kept as its *disutility*, minus its logarithm, so that no decay underflows.

use std::sync::OnceLock;

use super::distances::{Destination, Distances};
use super::instance::Instance;
use super::point::Role;
use super::rule::{Rule, Utility};
use crate::error::{Result, excerpt, refuse};

/// A store that is this much more far than another has no share, whatever their sizes.
const HOPELESS: f64 = 2_000.0;

/// The disutility of two pulls together.
pub(crate) fn together(one: f64, other: f64) -> f64 {
    let (least, most) = (one.min(other), one.max(other));
    if most.is_finite() { least - libm::log1p(libm::exp(least - most)) } else { least }
}

#[derive(Debug)]
pub(crate) struct Pulls {
    rule: Rule,
    /// Every site and open store, in the order of their points.
    ends: Vec<Destination>,
    utilities: Vec<Utility>,
    /// For each of them, its disutility from each customer.
    columns: Vec<OnceLock<Box<[f64]>>>,
}

impl Pulls {
    /// `farthest` is the longest distance in reach, if every distance is known.
    pub(super) fn new(
        rule: Rule,
        instance: &Instance,
        distances: &Distances,
        farthest: Option<f64>,
    ) -> Result<Self> {
        let ends = Destination::all(instance, Role::is_destination);
        let utility = |end: &Destination| match instance.points()[end.point].attractiveness.unwrap_or(1.0) {
            size if size > 0.0 => Ok(instance.points()[end.point].utility()),
            size => {
                let found = if size == 0.0 { "0, or no number".into() } else { size.to_string() };
                refuse!(
                    "the attractiveness of \"{}\" must be above 0, found {found}",
                    excerpt(instance.label(end.point))
                )
            }
        };
        let utilities = ends.iter().map(utility).collect::<Result<_>>()?;
        let mut pulls = Self { rule, utilities, columns: vec![OnceLock::new(); ends.len()], ends };
        let Some(farthest) = farthest else { return Ok(pulls) };
        for customer in instance.customers().filter(|_| matches!(rule, Rule::Huff { offset: 0.0, .. })) {
            if let Some(end) = pulls.ends.iter().find(|end| distances.to(customer.index(), end) == 0.0) {
                let [customer, site] = [instance.customer_point(customer), end.point]
                    .map(|point| excerpt(instance.label(point)));
                refuse!(
                    "customer \"{customer}\" and site \"{site}\" are 0 apart, so with OFFSET 0 the pull is infinite: give an OFFSET above 0"
                );
            }
        }
        if rule.decay(farthest).abs().max(rule.decay(0.0).abs()) > 1e6 {
            pulls.close_gaps(distances, instance.customers().len());
        }
        Ok(pulls)
    }

    /// Under a very steep decay, a disutility has no digits left for a store's size. Hopeless gaps can shrink, and then it has.
    fn close_gaps(&mut self, distances: &Distances, customers: usize) {
        let mut columns = vec![vec![f64::INFINITY; customers]; self.ends.len()];
        let mut row: Vec<(f64, usize)> = Vec::new();
        for customer in 0..customers {
            row.clear();
            row.extend(
                self.ends
                    .iter()
                    .map(|end| distances.to(customer, end))
                    .zip(0..)
                    .filter(|(distance, _)| distance.is_finite()),
            );
            row.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let (mut decay, mut before) = (0.0, row.first().map_or(0.0, |first| first.0));
            for &(distance, end) in &row {
                let gap = match self.rule {
                    Rule::Huff { lambda, offset } => {
                        lambda * libm::log1p((distance - before) / (before + offset))
                    }
                    rule => rule.decay(distance - before),
                };
                (decay, before) = (decay + gap.min(HOPELESS), distance);
                columns
                    .get_mut(end)
                    .into_iter()
                    .for_each(|column| column[customer] = decay - self.utilities[end].0);
            }
        }
        self.columns = columns.into_iter().map(|column| column.into_boxed_slice().into()).collect();
    }

    /// The disutility of a site or an open store, given by its point, from each customer.
    pub(super) fn column(&self, distances: &Distances, point: usize) -> &[f64] {
        let index = self.ends.partition_point(|end| end.point < point);
        let disutility =
            |customer| self.utilities[index].disutility(self.rule, distances.to(customer, &self.ends[index]));
        self.columns[index].get_or_init(|| (0..distances.customers()).map(disutility).collect())
    }
}

/// For each of `n` customers, the disutility of some stores together.
pub(super) fn all_together(n: usize, columns: &[&[f64]]) -> Vec<f64> {
    let (mut least, mut sums) = (vec![f64::INFINITY; n], vec![0.0; n]);
    for column in columns {
        least.iter_mut().zip(*column).for_each(|(least, disutility)| *least = least.min(*disutility));
    }
    for column in columns {
        for ((sum, least), disutility) in sums.iter_mut().zip(&least).zip(*column) {
            *sum += if least == disutility { 1.0 } else { libm::exp(least - disutility) };
        }
    }
    least.into_iter().zip(sums).map(|(least, sum)| least - libm::log(sum)).collect()
}
