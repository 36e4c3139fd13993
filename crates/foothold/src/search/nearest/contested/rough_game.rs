//! The pairs that matter, in the compact form that the quick searches run on.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::rough_rule::{CustomerKeys, RoughRule};
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::nearest::sparse_game::SparseGame;

/// All demand, in the units of the rough game. Sums of a few such totals fit in an `i32`.
const TOTAL_UNITS: f64 = (1 << 27) as f64;

/// A customer of a site, and the site's entry in that customer's list.
#[derive(Clone, Copy)]
pub(super) struct Listing {
    customer: u32,
    entry: u32,
}

/// Each customer has a list of *entries*: its sites from the nearest, and last an entry for no new store.
/// Entries are numbered through all the lists, so of a customer's two entries the lower is the nearer.
pub(crate) struct RoughGame {
    pub(super) exact: Rc<SparseGame>,
    pub(super) rule: RoughRule,
    pub(super) units_per_demand: f64,
    /// Each customer's demand, in units.
    pub(super) weights: Vec<f32>,
    /// Each entry's site. That of a last entry is one past all sites.
    pub(super) sites: Vec<Site>,
    /// For each firm, its key if an entry is its nearest new store. Its open stores are allowed for.
    pub(super) keys: [Vec<f32>; 2],
    /// For each site, the demand that changes hands if one firm has it and not the other.
    pub(super) catchments: Vec<f32>,
    starts: Vec<u32>,
    listings: Vec<Listing>,
    neighbours: Vec<OnceCell<Vec<Site>>>,
}

impl RoughGame {
    pub fn new(exact: &Rc<SparseGame>, run: &mut Run) -> Running<Self> {
        let SparseGame { game, near, .. } = &**exact;
        let units_per_demand = TOTAL_UNITS / game.total;
        let mut rough = Self {
            exact: exact.clone(),
            rule: RoughRule::of(game.choice()),
            units_per_demand,
            weights: game.weights().iter().map(|weight| (weight * units_per_demand) as f32).collect(),
            sites: Vec::new(),
            keys: [Vec::new(), Vec::new()],
            catchments: vec![0.0; game.m],
            starts: vec![0],
            listings: vec![Listing { customer: 0, entry: 0 }; near.pairs()],
            neighbours: vec![OnceCell::new(); game.m],
        };
        for customer in 0..game.n() {
            run.spend(200 + 30 * near.of_customer(customer).len())?;
            rough.add_list(customer);
        }
        Ok(rough)
    }

    fn add_list(&mut self, customer: usize) {
        let SparseGame { game, near, .. } = &*self.exact;
        let pairs = near.of_customer(customer);
        let to_stores = Firm::BOTH.map(|firm| game.stores(firm)[customer].distance);
        let distances: Vec<f64> =
            pairs.iter().map(|pair| pair.distance).chain([f64::INFINITY]).chain(to_stores).collect();
        let CustomerKeys { keys, leaders_offset } =
            CustomerKeys::new(game.choice(), customer, &distances, to_stores[0].min(to_stores[1]));
        let (of_entries, of_stores) = keys.split_at(pairs.len() + 1);
        let [leaders, followers] = &mut self.keys;
        leaders.extend(of_entries.iter().map(|key| key.min(of_stores[0]) + leaders_offset));
        followers.extend(of_entries.iter().map(|key| key.min(of_stores[1])));
        let last = leaders.len() - 1;
        for pair in pairs {
            let entry = self.sites.len();
            self.listings[pair.slot()] = Listing { customer: customer as u32, entry: entry as u32 };
            self.sites.push(pair.site);
            let if_followers = self.rule.share(leaders[last], followers[entry]);
            let if_leaders = self.rule.share(leaders[entry], followers[last]);
            self.catchments[pair.site.index()] += self.weights[customer] * (if_followers - if_leaders);
        }
        self.sites.push(Site(game.m as u16));
        self.starts.push(self.sites.len() as u32);
    }

    pub(super) fn customers(&self) -> Range<usize> {
        0..self.weights.len()
    }

    /// The number of customer-site pairs that matter.
    pub fn pairs(&self) -> usize {
        self.listings.len()
    }

    pub(super) fn site_count(&self) -> usize {
        self.catchments.len()
    }

    #[inline]
    pub(super) fn entries(&self, customer: usize) -> Range<usize> {
        self.starts[customer] as usize..self.starts[customer + 1] as usize
    }

    /// Each customer's last entry, which stands for no new store.
    pub(super) fn last_entries(&self) -> impl Iterator<Item = u32> {
        self.starts[1..].iter().map(|end| end - 1)
    }

    /// A site's customers, each with the site's entry.
    #[inline]
    pub(super) fn listings(&self, site: Site) -> impl ExactSizeIterator<Item = (usize, u32)> {
        self.listings[self.exact.near.slots(site)]
            .iter()
            .map(|listing| (listing.customer as usize, listing.entry))
    }

    /// Each customer's key for a firm that opens these sites.
    pub(super) fn keys_at(&self, firm: Firm, sites: &[Site]) -> Vec<f32> {
        let mut nearest: Vec<u32> = self.last_entries().collect();
        for (customer, entry) in sites.iter().flat_map(|&site| self.listings(site)) {
            nearest[customer] = nearest[customer].min(entry);
        }
        nearest.into_iter().map(|entry| self.keys[firm as usize][entry as usize]).collect()
    }

    /// The sites that share a customer with this one.
    pub(super) fn neighbours(&self, site: Site) -> &[Site] {
        self.neighbours[site.index()].get_or_init(|| {
            let mut is_neighbour = vec![false; self.site_count() + 1];
            for (customer, _) in self.listings(site) {
                for other in &self.sites[self.entries(customer)] {
                    is_neighbour[other.index()] = true;
                }
            }
            Site::all(self.site_count()).filter(|other| is_neighbour[other.index()]).collect()
        })
    }
}
