//! A smaller game with the same sites, in which every two positions have the same value.
//!
//! A firm's distance to a customer is at most that of its nearest open store. So a site that is past both firms'
//! stores changes neither distance. Under the binary rule, a site past all that tie with the nearest store of either
//! firm changes nothing too: it loses to that store, as whatever it would replace does. The other sites *matter*.
//!
//! Under the binary rule a customer's share depends only on the order of those sites and of the stores among
//! them, and on which of them tie. Customers that agree in all that are merged into the first. Under the other rules,
//! those to whom no site matters are merged into what is the leader's for good, and what is the follower's.

use std::collections::HashMap;
use std::sync::Arc;

use super::customers::{Customers, OpenStore};
use super::firm::Firm;
use crate::model::choice::Choice;
use crate::model::distance::{Deadline, Destinations, NearSites, NearSitesBuilder, PAIRS_PER_LOOK_UP};
use crate::model::instance::Site;
use crate::model::instance::limits::MAX_PAIRS;

// What stands in an order beside the sites' numbers, which are all lower.
const LEADERS_STORE: u16 = u16::MAX;
const FOLLOWERS_STORE: u16 = u16::MAX - 1;
const END_OF_TIE: u16 = u16::MAX - 2;

/// How far from a customer a site can matter, but for ties.
pub(super) fn horizon(is_binary: bool, to_leader: f64, to_follower: f64) -> f64 {
    if is_binary { to_leader.min(to_follower) } else { to_leader.max(to_follower) }
}

/// The merged customers, while they are collected.
struct Merged {
    /// For each, the original customer whose distances it has.
    firsts: Vec<Option<usize>>,
    weights: Vec<f64>,
    stores: [Vec<OpenStore>; 2],
    near: NearSitesBuilder,
}

impl Merged {
    fn new() -> Self {
        Self {
            firsts: Vec::new(),
            weights: Vec::new(),
            stores: Default::default(),
            near: NearSitesBuilder::new(),
        }
    }

    fn add(&mut self, first: Option<usize>, weight: f64, stores: [OpenStore; 2], sites: &[(Site, f64)]) {
        self.firsts.push(first);
        self.weights.push(weight);
        self.stores[0].push(stores[0]);
        self.stores[1].push(stores[1]);
        self.near.push(sites);
    }

    fn finish(self, original: &Customers) -> (Customers, NearSites) {
        let customers = Customers {
            weights: self.weights.into(),
            distances: Arc::new(original.distances.of_customers(&self.firsts)),
            choice: Arc::new(original.choice.of_customers(&self.firsts)),
            stores: self.stores.map(Arc::from),
            longest_trip: original.longest_trip,
        };
        (customers, self.near.finish(original.distances.sites().len()))
    }
}

/// The merged customers and the pairs that matter to them. Nothing if those are too many, or if the deadline passes.
pub(super) fn reduce(
    customers: &Customers,
    sites: &Destinations,
    deadline: &mut Deadline,
) -> Option<(Customers, NearSites)> {
    let is_binary = customers.choice.only_fraction().is_some();
    let mut merged = Merged::new();
    let mut by_order: HashMap<Vec<u16>, usize> = HashMap::new();
    let mut leaders_for_good = 0.0;
    let mut followers_for_good = 0.0;
    let mut near = Vec::new();
    let mut order = Order::default();
    let mut pairs = 0;
    for (k, &weight) in customers.weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
        let stores = Firm::BOTH.map(|firm| customers.stores(firm)[k]);
        let horizon = horizon(is_binary, stores[0].distance, stores[1].distance);
        customers.sites_within(k, sites, horizon, &mut near);
        pairs += near.len();
        if pairs > MAX_PAIRS || deadline.passes_with(PAIRS_PER_LOOK_UP + near.len()) {
            return None;
        }
        if is_binary && order.find(&customers.choice, &near, stores, horizon) {
            if let Some(&first) = by_order.get(&order.tokens) {
                merged.weights[first] += weight;
                continue;
            }
            by_order.insert(order.tokens.clone(), merged.weights.len());
        } else if near.is_empty() {
            let won = customers.captured(k, f64::INFINITY, f64::INFINITY);
            followers_for_good += won;
            leaders_for_good += weight - won;
            continue;
        }
        merged.add(Some(k), weight, stores, &near);
    }
    if !is_binary {
        let next_door = OpenStore { distance: 0.0, point: 0 };
        let none = OpenStore { distance: f64::INFINITY, point: 0 };
        merged.add(None, leaders_for_good, [next_door, none], &[]);
        merged.add(None, followers_for_good, [none, next_door], &[]);
    }
    Some(merged.finish(customers))
}

/// A customer's sites and stores as groups that tie, the nearest group first.
#[derive(Default)]
struct Order {
    tokens: Vec<u16>,
    by_distance: Vec<(u16, f64)>,
}

impl Order {
    /// Returns whether there are such groups. In a chain of near ties the ends may not tie, and then there are none.
    fn find(&mut self, choice: &Choice, near: &[(Site, f64)], stores: [OpenStore; 2], horizon: f64) -> bool {
        self.by_distance.clear();
        self.by_distance.extend(near.iter().map(|&(site, distance)| (site.0, distance)));
        for (token, store) in [LEADERS_STORE, FOLLOWERS_STORE].into_iter().zip(stores) {
            if choice.ties(horizon, store.distance) {
                let place = self.by_distance.partition_point(|other| other.1 < store.distance);
                self.by_distance.insert(place, (token, store.distance));
            }
        }
        self.tokens.clear();
        for group in self.by_distance.chunk_by(|near, far| choice.ties(near.1, far.1)) {
            if !choice.ties(group[0].1, group[group.len() - 1].1) {
                return false;
            }
            let start = self.tokens.len();
            self.tokens.extend(group.iter().map(|&(token, _)| token));
            self.tokens[start..].sort_unstable();
            self.tokens.push(END_OF_TIE);
        }
        true
    }
}
