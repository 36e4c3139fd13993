//! The customer-site pairs that matter, listed by customer and by site.

use std::ops::Range;

use crate::model::instance::Site;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Pair {
    pub site: Site,
    /// Where the pair stands when they are listed by site.
    slot: u32,
    pub distance: f64,
}

impl Pair {
    #[inline]
    pub fn slot(self) -> usize {
        self.slot as usize
    }
}

#[derive(Debug)]
pub(crate) struct NearSites {
    /// Each customer's pairs, the nearest first, and where each customer's start.
    pairs: Vec<Pair>,
    customer_starts: Vec<usize>,
    /// Where each site's slots start, and each slot's customer and distance.
    site_starts: Vec<usize>,
    pub customers: Vec<u32>,
    pub distances: Vec<f64>,
}

/// Takes one customer's sites after another's.
pub(crate) struct NearSitesBuilder {
    pairs: Vec<Pair>,
    customer_starts: Vec<usize>,
}

impl NearSitesBuilder {
    pub fn new() -> Self {
        Self { pairs: Vec::new(), customer_starts: vec![0] }
    }

    pub fn push(&mut self, sites: &[(Site, f64)]) {
        self.pairs.extend(sites.iter().map(|&(site, distance)| Pair { site, slot: 0, distance }));
        self.customer_starts.push(self.pairs.len());
    }

    /// `m` is the number of sites.
    pub fn finish(self, m: usize) -> NearSites {
        let Self { mut pairs, customer_starts } = self;
        let mut site_starts = vec![0; m + 1];
        for pair in &pairs {
            site_starts[pair.site.index() + 1] += 1;
        }
        for site in 0..m {
            site_starts[site + 1] += site_starts[site];
        }
        let mut free = site_starts.clone();
        let mut customers = vec![0; pairs.len()];
        let mut distances = vec![0.0; pairs.len()];
        for (ends, customer) in customer_starts.windows(2).zip(0..) {
            for pair in &mut pairs[ends[0]..ends[1]] {
                let slot = &mut free[pair.site.index()];
                pair.slot = *slot as u32;
                customers[*slot] = customer;
                distances[*slot] = pair.distance;
                *slot += 1;
            }
        }
        NearSites { pairs, customer_starts, site_starts, customers, distances }
    }
}

impl NearSites {
    pub fn pairs(&self) -> usize {
        self.pairs.len()
    }

    pub fn customer_count(&self) -> usize {
        self.customer_starts.len() - 1
    }

    pub fn site_count(&self) -> usize {
        self.site_starts.len() - 1
    }

    #[inline]
    pub fn of_customer(&self, customer: usize) -> &[Pair] {
        &self.pairs[self.customer_starts[customer]..self.customer_starts[customer + 1]]
    }

    #[inline]
    pub fn slots(&self, site: Site) -> Range<usize> {
        self.site_starts[site.index()]..self.site_starts[site.index() + 1]
    }

    /// A site's customers, in order, each with its distance.
    #[inline]
    pub fn of_site(&self, site: Site) -> impl Iterator<Item = (usize, f64)> {
        let customers = self.customers[self.slots(site)].iter().map(|&customer| customer as usize);
        customers.zip(self.distances[self.slots(site)].iter().copied())
    }

    /// Each customer's distance to the nearest of some sites, or infinity if none of them matters to it.
    pub fn nearest(&self, sites: &[Site]) -> Vec<f64> {
        let mut nearest = vec![f64::INFINITY; self.customer_count()];
        for (customer, distance) in sites.iter().flat_map(|&site| self.of_site(site)) {
            nearest[customer] = nearest[customer].min(distance);
        }
        nearest
    }
}
