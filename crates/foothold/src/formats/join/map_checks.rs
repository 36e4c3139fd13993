//! Given distances beside the map: a wrong join, or a zero that means no route, shows there.

use std::collections::HashSet;

use crate::error::{Error, Result, excerpt};
use crate::formats::common::places::{Places, key};
use crate::formats::note::Note;
use crate::model::{Metric, Role, labels};
use crate::remedy::{ReadOption, Remedy};

/// The pairs that are compared, and the fewest that show anything.
const SAMPLE: usize = 2_000;
const TELLING_PAIRS: usize = 40;
/// On San Francisco's roads the ranks of given and straight distances correlate at 0.99, and at 0.23 with the rows shuffled.
const LEAST_CORRELATION: f64 = 0.5;
/// A trip that is rounded to 0 is shorter than this part of the usual one.
const NEAR: f64 = 0.25;

struct Pairs<'a> {
    places: &'a Places,
    customers: Vec<usize>,
    ends: Vec<usize>,
}

impl Pairs<'_> {
    /// A row's pairs in reach: each column, and its distance.
    fn of_row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        self.places.metric.given_row(row, self.ends.len()).filter(|pair| pair.1.is_finite())
    }

    /// The straight line, if both ends have a position.
    fn straight(&self, row: usize, column: usize) -> Option<f64> {
        let metric = if self.places.system.in_degrees { Metric::GreatCircle } else { Metric::Euclidean };
        let [from, to] = [self.customers[row], self.ends[column]]
            .map(|point| self.places.points[point].position.map(|at| metric.prepare(at)));
        Some(metric.between(from?, to?))
    }

    /// Given and straight distances of pairs that are evenly spread.
    fn sample(&self) -> Vec<[f64; 2]> {
        let rows = (0..self.customers.len()).step_by(self.customers.len().div_ceil(SAMPLE / 20).max(1));
        let of_row = |row: usize| {
            let pairs = self.of_row(row).step_by(self.of_row(row).count().div_ceil(20).max(1));
            pairs.filter_map(move |(column, given)| {
                Some([given, self.straight(row, column).filter(|&straight| straight > 0.0)?])
            })
        };
        rows.flat_map(of_row).collect()
    }

    /// The rows and columns of the zeros between two different places.
    fn zeros(&self) -> impl Iterator<Item = (usize, usize)> {
        let of_row =
            |row: usize| self.of_row(row).filter(|pair| pair.1 == 0.0).map(move |(column, _)| (row, column));
        let are_two = |&(row, column): &(usize, usize)| {
            let [from, to] = [self.customers[row], self.ends[column]].map(|point| &self.places.points[point]);
            let is_namesake = !key(from).is_empty() && key(from) == key(to);
            !std::ptr::eq(from, to) && !is_namesake && self.straight(row, column) != Some(0.0)
        };
        (0..self.customers.len()).flat_map(of_row).filter(are_two)
    }

    /// Two customers at one site's door are equally far from any other. Returns a zero for which that fails.
    fn impossible_zero(&self) -> Option<(usize, usize)> {
        let mut first_at = vec![None; self.ends.len()];
        let differ = |one: usize, other: usize| {
            let far = self.of_row(one).map(|pair| pair.1).fold(0.0, f64::max);
            let gap = |(column, distance): (usize, f64)| {
                (self.places.metric.given(other, column, self.ends.len()) - distance).abs()
            };
            self.of_row(one).map(gap).any(|gap| gap.is_finite() && gap > NEAR * far)
        };
        self.zeros().take(SAMPLE).find(|&(row, column)| differ(row, *first_at[column].get_or_insert(row)))
    }

    fn zero_is_no_route(&self, (row, column): (usize, usize), why: &str) -> (String, Remedy) {
        let labels = labels(&self.places.points);
        let [customer, site] = [self.customers[row], self.ends[column]].map(|point| excerpt(&labels[point]));
        (
            format!("customer \"{customer}\" is at distance 0 from site \"{site}\", {why}"),
            Remedy::new("Count 0 as no route", ReadOption::NoRoute, 0),
        )
    }
}

/// Also takes the zeros out of reach, if `no_route` says so.
pub(super) fn check(places: &mut Places, no_route: Option<f64>) -> Result<Vec<Note>> {
    let customers = places.having(Role::is_customer);
    let ends = places.having(Role::is_destination);
    if let Some(filler) = no_route.filter(|&filler| filler >= 0.0) {
        let pairs = Pairs { places, customers: customers.clone(), ends: ends.clone() };
        let zeros: HashSet<_> = pairs.zeros().collect();
        let row = |row: usize| {
            let is_filler = |column: usize, distance: f64| {
                distance == filler && (filler > 0.0 || zeros.contains(&(row, column)))
            };
            let cells = places.metric.given_row(row, ends.len());
            cells
                .map(|(column, distance)| {
                    (column as u32, if is_filler(column, distance) { f64::INFINITY } else { distance })
                })
                .collect()
        };
        places.metric = Metric::of_rows((0..customers.len()).map(row).collect(), ends.len(), f64::NAN);
    }
    let pairs = Pairs { places, customers, ends };
    let mut sample = pairs.sample();
    let mut notes = Vec::new();
    sample.sort_by(|[_, a], [_, b]| a.total_cmp(b));
    if no_route.is_none() {
        let usual = if sample.len() >= TELLING_PAIRS { sample[sample.len() / 2][1] } else { f64::INFINITY };
        if let Some(zero) =
            pairs.zeros().find(|&(row, column)| pairs.straight(row, column) > Some(NEAR * usual))
        {
            let (cause, remedy) = pairs.zero_is_no_route(zero, "but far from it on the map");
            return Err(Error::new(cause).offer([remedy]));
        }
        let doubt = pairs
            .impossible_zero()
            .map(|zero| pairs.zero_is_no_route(zero, "and so is another that lies elsewhere"));
        notes.extend(doubt.map(|(text, remedy)| Note::warning(text).offer([remedy])));
    }
    let correlation = rank_correlation(&sample);
    if sample.len() >= TELLING_PAIRS && correlation < LEAST_CORRELATION {
        notes.push(Note::warning(format!("they hardly grow with the distances on the map (rank correlation {correlation:.2}): check that both files have the same ids, order and orientation")));
    }
    Ok(notes)
}

/// Spearman's, of pairs that are sorted by their second number.
fn rank_correlation(sample: &[[f64; 2]]) -> f64 {
    let mut order: Vec<usize> = (0..sample.len()).collect();
    order.sort_by(|&a, &b| sample[a][0].total_cmp(&sample[b][0]));
    let squares: f64 =
        order.iter().enumerate().map(|(rank, &other)| (rank as f64 - other as f64).powi(2)).sum();
    let count = sample.len() as f64;
    1.0 - 6.0 * squares / (count * (count * count - 1.0))
}
