//! Each customer's distance to each candidate site, worked out a row at a time and kept.

use std::sync::OnceLock;

use super::destinations::{Destination, Destinations};
use crate::model::instance::{Instance, Metric, Role, Site};
use crate::support::elementary::lesser;

/// A customer, as distances need it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Origin {
    point: usize,
    /// Its row among given distances.
    pub row: usize,
    pub place: [f64; 3],
}

#[derive(Debug)]
pub(crate) struct Distances {
    instance: Instance,
    /// Nothing for a customer of a reduced game that no site reaches.
    origins: Vec<Option<Origin>>,
    sites: Vec<Destination>,
    rows: Vec<OnceLock<Box<[f64]>>>,
    pub(crate) cutoff: f64,
}

impl Instance {
    /// Each customer's distance to each candidate site, which is infinite if that is out of reach.
    /// A row is worked out only when it is asked for.
    pub fn distances_to_sites(&self) -> impl Iterator<Item = Vec<f64>> {
        let distances = Distances::new(self);
        let row = move |customer| distances.sites().iter().map(|site| distances.to(customer, site)).collect();
        (0..self.customers().len()).map(row)
    }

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
        sample.sort_by(f64::total_cmp);
        sample.get(sample.len() / 2).copied().unwrap_or(1.0)
    }
}

impl Distances {
    pub fn new(instance: &Instance) -> Self {
        let points = instance.customers().map(|customer| instance.customer_point(customer));
        let origin = |(row, point)| Some(Origin { point, row, place: instance.place(point) });
        Self {
            instance: instance.clone(),
            origins: points.enumerate().map(origin).collect(),
            sites: Destination::all(instance, Role::is_site),
            rows: vec![OnceLock::new(); instance.customers().len()],
            cutoff: instance.details().cutoff.unwrap_or(f64::INFINITY),
        }
    }

    /// The distances of some customers. Where there is none, every site is out of reach.
    pub(crate) fn of_customers(&self, customers: &[Option<usize>]) -> Self {
        Self {
            instance: self.instance.clone(),
            origins: customers.iter().map(|&customer| self.origins[customer?]).collect(),
            sites: self.sites.clone(),
            rows: vec![OnceLock::new(); customers.len()],
            cutoff: self.cutoff,
        }
    }

    pub(crate) fn metric(&self) -> &Metric {
        self.instance.metric()
    }

    #[inline]
    pub(crate) fn origin(&self, customer: usize) -> Option<&Origin> {
        self.origins[customer].as_ref()
    }

    #[inline]
    pub fn to(&self, customer: usize, end: &Destination) -> f64 {
        let distance = self.ignoring_cutoff(customer, end);
        if distance > self.cutoff { f64::INFINITY } else { distance }
    }

    #[inline]
    fn ignoring_cutoff(&self, customer: usize, end: &Destination) -> f64 {
        let Some(origin) = self.origin(customer) else { return f64::INFINITY };
        match self.instance.metric() {
            metric if metric.is_given() => {
                metric.given(origin.row, end.column, self.instance.destinations().len())
            }
            _ if origin.point == end.point => 0.0,
            metric => metric.between(origin.place, end.place),
        }
    }

    #[cfg(test)]
    pub fn to_point(&self, customer: usize, point: usize) -> f64 {
        self.to(customer, &Destination::at(&self.instance, point))
    }

    /// A row that shows where the sites lie, also beyond the cutoff.
    pub fn profile(&self, customer: usize) -> Vec<f64> {
        self.sites.iter().map(|site| self.ignoring_cutoff(customer, site)).collect()
    }

    pub fn sites(&self) -> &[Destination] {
        &self.sites
    }

    /// Some sites, ready to be searched for the nearest.
    pub fn destinations_at(&self, sites: impl Iterator<Item = Site>) -> Destinations {
        Destinations::new(&self.instance, sites.map(|site| self.sites[site.index()]).collect())
    }

    pub fn customers(&self) -> usize {
        self.origins.len()
    }

    #[inline]
    pub fn row(&self, customer: usize) -> &[f64] {
        self.rows[customer].get_or_init(|| self.sites.iter().map(|site| self.to(customer, site)).collect())
    }

    /// The least distance to some sites, without working out the whole row.
    #[inline]
    pub fn to_nearest_site(&self, customer: usize, sites: &[Site]) -> f64 {
        match self.rows[customer].get() {
            Some(row) => sites.iter().map(|site| row[site.index()]).fold(f64::INFINITY, lesser),
            None => sites.iter().map(|&site| self.to_site(customer, site)).fold(f64::INFINITY, lesser),
        }
    }

    /// One distance, without working out its whole row.
    #[inline]
    pub fn to_site(&self, customer: usize, site: Site) -> f64 {
        self.rows[customer]
            .get()
            .map_or_else(|| self.to(customer, &self.sites[site.index()]), |row| row[site.index()])
    }
}
