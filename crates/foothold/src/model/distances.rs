//! Each customer's distance to each candidate site, worked out a row at a time and kept.

use std::sync::OnceLock;

use super::instance::{Instance, Site};
use super::metric::Metric;
use super::point::Role;
use crate::sort;

/// A site or an open store, as distances need it.
#[derive(Debug)]
pub(super) struct Destination {
    pub point: usize,
    /// Its column in a given matrix.
    column: usize,
    place: [f64; 3],
}

#[derive(Debug)]
pub(crate) struct Distances {
    instance: Instance,
    /// Each customer's point and place.
    origins: Vec<(usize, [f64; 3])>,
    sites: Vec<Destination>,
    rows: Vec<OnceLock<Box<[f64]>>>,
    cutoff: f64,
}

fn place(instance: &Instance, point: usize) -> [f64; 3] {
    instance.metric().prepare(instance.points()[point].position.unwrap_or_default())
}

impl Destination {
    pub fn all(instance: &Instance, has_role: impl Fn(Role) -> bool) -> Vec<Self> {
        let columns = instance.destinations().iter().copied().enumerate();
        let chosen = columns.filter(|&(_, point)| has_role(instance.points()[point].role));
        chosen.map(|(column, point)| Self { point, column, place: place(instance, point) }).collect()
    }
}

impl Instance {
    /// The median distance from a customer to a site in reach, from a sample, for scaling a rule to the instance. 1 if there is none.
    pub fn usual_distance(&self) -> f64 {
        let distances = Distances::new(self);
        let stride = |count: usize| count.div_ceil(40).max(1);
        let ends = distances.sites.iter().step_by(stride(distances.sites.len()));
        let pairs = ends.flat_map(|end| {
            (0..distances.customers()).step_by(stride(distances.customers())).map(move |k| (k, end))
        });
        let mut sample: Vec<f64> =
            pairs.map(|(k, end)| distances.to(k, end)).filter(|distance| distance.is_normal()).collect();
        sort::by_value(&mut sample, |distance| distance);
        sample.get(sample.len() / 2).copied().unwrap_or(1.0)
    }
}

impl Distances {
    pub fn new(instance: &Instance) -> Self {
        let points = instance.customers().map(|customer| instance.customer_point(customer));
        Self {
            instance: instance.clone(),
            origins: points.map(|point| (point, place(instance, point))).collect(),
            sites: Destination::all(instance, Role::is_site),
            rows: vec![OnceLock::new(); instance.customers().len()],
            cutoff: instance.details().cutoff.unwrap_or(f64::INFINITY),
        }
    }

    #[inline]
    pub(super) fn to(&self, customer: usize, end: &Destination) -> f64 {
        let (point, place) = self.origins[customer];
        let distance = match self.instance.metric() {
            Metric::Matrix(given) => given[customer * self.instance.destinations().len() + end.column],
            _ if point == end.point => 0.0,
            metric => metric.between(place, end.place),
        };
        if distance > self.cutoff { f64::INFINITY } else { distance }
    }

    pub fn customers(&self) -> usize {
        self.origins.len()
    }

    /// For each customer, how many sites and open stores are out of its reach.
    pub fn out_of_reach(&self) -> impl Iterator<Item = usize> {
        let ends = Destination::all(&self.instance, Role::is_destination);
        (0..self.origins.len())
            .map(move |customer| ends.iter().filter(|end| self.to(customer, end).is_infinite()).count())
    }

    #[inline]
    pub fn row(&self, customer: usize) -> &[f64] {
        self.rows[customer].get_or_init(|| self.sites.iter().map(|site| self.to(customer, site)).collect())
    }

    /// One distance, without working out its whole row.
    #[inline]
    pub fn to_site(&self, customer: usize, site: Site) -> f64 {
        self.rows[customer]
            .get()
            .map_or_else(|| self.to(customer, &self.sites[site.index()]), |row| row[site.index()])
    }
}

/// What the rules need to know of all the distances.
pub(super) struct Spread {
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

    pub fn new(distances: &Distances, with_rho: bool, out_of_time: impl Fn() -> bool) -> Self {
        let (n, m) = (distances.rows.len(), distances.sites.len());
        let (mut largest, mut sum, mut pairs, mut rows, mut sorted) = (0.0, 0.0, 0.0, 0, Vec::new());
        while rows < n && (rows * m < Self::SURE_PAIRS || !out_of_time()) {
            let in_reach = distances.row(rows).iter().copied().filter(|distance| distance.is_finite());
            largest = in_reach.clone().fold(largest, f64::max);
            if with_rho {
                sorted.clear();
                sorted.extend(in_reach);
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
