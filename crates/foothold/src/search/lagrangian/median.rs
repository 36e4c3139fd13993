//! The p-median: the sites that minimise demand-weighted distance, whatever the other firm does.
//!
//! A table has 31 bits for the dearest position, so beside a huge filler every real trip would round to 0. But no
//! trip of a better position costs more than the best one so far does in all. So trips are capped at that cost,
//! which keeps every bound valid, and the table is written again whenever the cap makes it much finer.

use std::rc::Rc;
use std::sync::Arc;

use super::branching::{self, AT_ROOT, Goal};
use super::dense::DenseTable;
use super::node::Node;
use super::sparse::SparseTable;
use super::swap;
use super::table::CostTable;
use crate::model::limits::{MAX_PAIRS, all_pairs_fit};
use crate::model::{Customers, Firm, NearSites, NearSitesBuilder, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::branch::Slice;
use crate::search::support::scale::Scale;

/// A median is proven once no other can be cheaper by this share of its cost.
const TOLERANCE: f64 = 1e-6;
/// The most trips that are listed, as judged from a sample. It leaves room for the sample to err.
const MOST_TRIPS: usize = MAX_PAIRS / 2;
/// A table is written again if a new cap shrinks its unit by this factor.
const WORTH_REWRITING: f64 = 16.0;
/// The work of finding one customer's nearest store.
const WORK_PER_TRIP: usize = 50;

pub(crate) struct Median {
    pub sites: Vec<Site>,
    pub cost: f64,
    pub proven: bool,
}

/// Swap search, then branch and bound for up to `budget` work.
pub(crate) fn median(
    game: &SearchGame,
    candidates: &[Site],
    firm: Firm,
    budget: u64,
    run: &mut Run,
) -> Running<Median> {
    let count = if firm == Firm::Leader { game.p } else { game.r };
    let trips = Trips::new(game, firm, run)?;
    let mut best = Median { sites: Vec::new(), cost: f64::INFINITY, proven: false };
    loop {
        let cap = best.cost;
        let (table, scale) = trips.table(cap, run)?;
        let mut sites = best.sites.clone();
        swap::improve(&table, &[], candidates, &mut sites, count, run)?;
        let mut goal = CheaperMedian {
            trips: &trips,
            best: &mut best,
            scale,
            range: trips.range(cap),
            is_too_coarse: false,
        };
        goal.keep_if_cheaper(&sites);
        if budget > 0 && count > 0 && trips.is_whole && !goal.is_too_coarse {
            let mut slice = Slice::of(budget, run);
            let mut root = Node::new(Rc::new(table), candidates.to_vec(), &goal.best.sites);
            if root.ascend(goal.limit(run), AT_ROOT, i64::MAX, run)? {
                branching::search(root, 1.0, &mut goal, &mut slice, run)?;
            }
            goal.best.proven = slice.rest.is_empty() && !goal.is_too_coarse;
        }
        if !goal.is_too_coarse {
            return Ok(best);
        }
    }
}

/// The customers' trips to one firm.
struct Trips {
    customers: Customers,
    firm: Firm,
    /// In a sparse game: the sites that shorten each trip.
    near: Option<Arc<NearSites>>,
    /// Whether every site that shortens a trip is known.
    is_whole: bool,
    /// For each customer, the cost of its longest trip.
    dearest: Vec<f64>,
}

impl Trips {
    fn new(game: &SearchGame, firm: Firm, run: &mut Run) -> Running<Self> {
        let mut trips = Self {
            customers: game.unmerged_customers(),
            firm,
            near: None,
            is_whole: true,
            dearest: Vec::new(),
        };
        if game.is_sparse() {
            trips.list_near_sites(run)?;
        }
        let farthest = |k: usize| {
            if game.is_sparse() { f64::INFINITY } else { game.row(k).iter().copied().fold(0.0, f64::max) }
        };
        trips.dearest = (0..trips.customers.count()).map(|k| trips.cost(k, farthest(k))).collect();
        Ok(trips)
    }

    /// Where the sites that shorten trips are too many, lists those that also beat the rival's stores.
    fn list_near_sites(&mut self, run: &mut Run) -> Running {
        let customers = &self.customers;
        let m = customers.distances.sites().len();
        let sites = customers.distances.destinations_at(Site::all(m));
        let to_own = |k: usize| customers.stores(self.firm)[k].distance;
        self.is_whole = all_pairs_fit(customers.count(), m)
            || customers.distances.estimate_pairs(&sites, &to_own) <= MOST_TRIPS;
        let mut near = Vec::new();
        let mut listed = NearSitesBuilder::new();
        for (k, rival) in customers.stores(self.firm.rival()).iter().enumerate() {
            let horizon = if self.is_whole { to_own(k) } else { to_own(k).min(rival.distance) };
            customers.sites_within(k, &sites, horizon, &mut near);
            run.spend(100 + 50 * near.len())?;
            listed.push(&near);
        }
        self.near = Some(Arc::new(listed.finish(m)));
        Ok(())
    }

    /// What a customer costs if the firm's nearest new site is at this distance.
    fn cost(&self, customer: usize, distance: f64) -> f64 {
        let to_store = self.customers.stores(self.firm)[customer].distance;
        self.customers.weights[customer] * self.customers.trip(distance.min(to_store))
    }

    /// The most that a position costs, if no trip counts for more than `cap`.
    fn range(&self, cap: f64) -> f64 {
        self.dearest.iter().map(|cost| cost.min(cap)).sum()
    }

    fn table(&self, cap: f64, run: &mut Run) -> Running<(CostTable, Scale)> {
        let scale = Scale::new(self.range(cap), None, i32::MAX as u32);
        let units = |customer: usize, distance: f64| scale.units(self.cost(customer, distance).min(cap));
        if let Some(near) = &self.near {
            return Ok((CostTable::Sparse(SparseTable::new(near, units)), scale));
        }
        let m = self.customers.distances.sites().len();
        let mut table = DenseTable::new(self.customers.count(), m, Site::all(m));
        for k in 0..self.customers.count() {
            run.spend(5 * m)?;
            for (site, &distance) in Site::all(m).zip(self.customers.distances.row(k)) {
                table.costs_mut(site)[k] = units(k, distance);
            }
        }
        Ok((CostTable::Dense(table), scale))
    }
}

struct CheaperMedian<'a> {
    trips: &'a Trips,
    best: &'a mut Median,
    scale: Scale,
    /// The cost that the table's largest value stands for.
    range: f64,
    /// Whether the best cost now allows a much finer table, so that the search on this one should end.
    is_too_coarse: bool,
}

impl CheaperMedian<'_> {
    fn keep_if_cheaper(&mut self, sites: &[Site]) {
        let cost = self.trips.customers.travel(self.trips.firm, sites);
        if cost < self.best.cost {
            self.best.sites = sites.to_vec();
            self.best.cost = cost;
            self.is_too_coarse = cost > 0.0 && WORTH_REWRITING * self.trips.range(cost) < self.range;
        }
    }
}

impl Goal for CheaperMedian<'_> {
    fn limit(&self, _: &Run) -> i64 {
        if self.best.cost == 0.0 || self.is_too_coarse {
            -1
        } else {
            self.scale.limit(self.best.cost * (1.0 - TOLERANCE))
        }
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        self.keep_if_cheaper(sites);
        run.spend(WORK_PER_TRIP * self.trips.customers.count())
    }
}
