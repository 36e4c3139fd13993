//! Values one position after another in the user's own customers, to check what searches claim of them.
//!
//! It relies on no reduction, and on no required site being opened beforehand. It is much quicker than a whole
//! market where the positions share most of their sites, as the plans of one game do.

use std::collections::HashMap;

use super::asked::Game;
use super::firm::Firm;
use super::layout::Layout;
use crate::model::instance::Site;

/// Past this number of kept pairs, at 16 bytes each, all are forgotten.
const MOST_PAIRS: usize = 2_000_000;

pub(crate) struct Recount<'a> {
    game: &'a Game,
    /// For each site met so far: the customers to whom it is nearer than some firm's stores, with their distances.
    nearby: HashMap<Site, Vec<(usize, f64)>>,
    pairs: usize,
}

impl<'a> Recount<'a> {
    pub fn new(game: &'a Game) -> Self {
        Self { game, nearby: HashMap::new(), pairs: 0 }
    }

    pub fn follower_demand(&mut self, leader: &[Site], follower: &[Site]) -> f64 {
        let customers = &self.game.customers;
        if let Layout::Pulls(attraction) = &self.game.layout {
            let leader = attraction.of_sites(&customers.distances, leader);
            let follower = attraction.of_sites(&customers.distances, follower);
            return attraction.follower_demand(&customers.weights, &leader, &follower);
        }
        customers.all_captured(&self.nearest(leader), &self.nearest(follower))
    }

    /// Each customer's distance to the nearest of some sites, or infinity where both firms have a nearer store.
    fn nearest(&mut self, sites: &[Site]) -> Vec<f64> {
        let mut nearest = vec![f64::INFINITY; self.game.customers.count()];
        for &site in sites {
            for &(customer, distance) in self.customers_near(site) {
                nearest[customer] = nearest[customer].min(distance);
            }
        }
        nearest
    }

    fn customers_near(&mut self, site: Site) -> &[(usize, f64)] {
        if self.pairs > MOST_PAIRS {
            self.nearby.clear();
            self.pairs = 0;
        }
        let customers = &self.game.customers;
        let beats_a_store = |&(customer, distance): &(usize, f64)| {
            Firm::BOTH.iter().any(|&firm| distance < customers.stores(firm)[customer].distance)
        };
        self.nearby.entry(site).or_insert_with(|| {
            let all = (0..customers.count())
                .map(|customer| (customer, customers.distances.to_site(customer, site)));
            let near: Vec<_> = all.filter(beats_a_store).collect();
            self.pairs += near.len();
            near
        })
    }
}
