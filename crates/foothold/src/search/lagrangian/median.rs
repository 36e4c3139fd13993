//! The p-median: the sites that minimise demand-weighted distance, whatever the other firm does.

use std::rc::Rc;
use std::sync::Arc;

use super::branching::{self, AT_ROOT, Goal};
use super::dense::DenseTable;
use super::node::Node;
use super::sparse::SparseTable;
use super::swap;
use super::table::Table;
use crate::model::limits::{MAX_PAIRS, all_pairs_fit};
use crate::model::{Customers, Firm, NearSites, NearSitesBuilder, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::branch::Slice;
use crate::search::support::scale::Scale;

/// A median is proven once no other can be cheaper by this share of its cost.
const TOLERANCE: f64 = 1e-6;
/// The most trips that are listed, as judged from a sample. It leaves room for the sample to err.
const MOST_TRIPS: usize = MAX_PAIRS / 2;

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
    let customers = game.unmerged_customers();
    let (table, scale, is_whole) = trips(game, &customers, firm, run)?;
    let mut sites = Vec::new();
    swap::improve(&table, &[], candidates, &mut sites, count, run)?;

    let value = |sites: &[Site]| customers.travel(firm, sites);
    let mut goal =
        CheaperMedian { best: Median { cost: value(&sites), sites, proven: false }, scale, value: &value };
    if budget > 0 && count > 0 && is_whole {
        let mut slice = Slice::of(budget, run);
        let mut root = Node::new(Rc::new(table), candidates.to_vec(), &goal.best.sites);
        if root.ascend(goal.limit(run), AT_ROOT, i64::MAX, run)? {
            branching::search(root, 1.0, &mut goal, &mut slice, run)?;
        }
        goal.best.proven = slice.rest.is_empty();
    }
    Ok(goal.best)
}

/// The table of a firm's trips, its scale, and whether it has every trip that a site shortens.
fn trips(
    game: &SearchGame,
    customers: &Customers,
    firm: Firm,
    run: &mut Run,
) -> Running<(Table, Scale, bool)> {
    let n = customers.count();
    let stores = customers.stores(firm);
    let cost =
        |k: usize, distance: f64| customers.weights[k] * customers.trip(distance.min(stores[k].distance));
    if game.is_sparse() {
        let (near, is_whole) = shorter_trips(customers, firm, run)?;
        let scale = Scale::new((0..n).map(|k| cost(k, f64::INFINITY)).sum(), None, i32::MAX as u32);
        let table = SparseTable::new(&Arc::new(near), |k, distance| scale.units(cost(k, distance)));
        return Ok((Table::Sparse(table), scale, is_whole));
    }
    let worst = (0..n).map(|k| cost(k, game.row(k).iter().copied().fold(0.0, f64::max))).sum();
    let scale = Scale::new(worst, None, i32::MAX as u32);
    let mut table = DenseTable::new(n, game.m, Site::all(game.m));
    for k in 0..n {
        run.spend(5 * game.m)?;
        for (site, &distance) in Site::all(game.m).zip(game.row(k)) {
            table.costs_mut(site)[k] = scale.units(cost(k, distance));
        }
    }
    Ok((Table::Dense(table), scale, true))
}

/// The sites that would shorten each customer's trip to a firm, and whether those are all.
/// Where they are too many, they are those that also beat the rival's stores.
fn shorter_trips(customers: &Customers, firm: Firm, run: &mut Run) -> Running<(NearSites, bool)> {
    let m = customers.distances.sites().len();
    let sites = customers.distances.destinations_at(Site::all(m));
    let to_own = |k: usize| customers.stores(firm)[k].distance;
    let is_whole = all_pairs_fit(customers.count(), m)
        || customers.distances.estimate_pairs(&sites, &to_own) <= MOST_TRIPS;
    let mut near = Vec::new();
    let mut listed = NearSitesBuilder::new();
    for (k, rival) in customers.stores(firm.rival()).iter().enumerate() {
        let horizon = if is_whole { to_own(k) } else { to_own(k).min(rival.distance) };
        customers.sites_within(k, &sites, horizon, &mut near);
        run.spend(100 + 50 * near.len())?;
        listed.push(&near);
    }
    Ok((listed.finish(m), is_whole))
}

struct CheaperMedian<'a> {
    best: Median,
    scale: Scale,
    value: &'a dyn Fn(&[Site]) -> f64,
}

impl Goal for CheaperMedian<'_> {
    fn limit(&self, _: &Run) -> i64 {
        if self.best.cost == 0.0 { -1 } else { self.scale.limit(self.best.cost * (1.0 - TOLERANCE)) }
    }

    fn consider(&mut self, sites: &[Site], _: &mut Run) -> Running {
        let cost = (self.value)(sites);
        if cost < self.best.cost {
            self.best.sites = sites.to_vec();
            self.best.cost = cost;
        }
        Ok(())
    }
}
