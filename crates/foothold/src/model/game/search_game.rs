//! The game as methods and searches see it.

use std::borrow::Cow;
use std::sync::Arc;

use super::customers::{Customers, OpenStore};
use super::firm::Firm;
use super::layout::Layout;
use super::openings::AllowedSites;
use super::precision::Precision;
use super::reduction::horizon;
use crate::model::choice::{Choice, Disutilities};
use crate::model::distance::{Distances, NearSites};
use crate::model::instance::Site;
use crate::model::settings::MethodOptions;

/// The leader chooses p of its sites, and the follower r of its own. Cheap to clone.
#[derive(Debug, Clone)]
pub(crate) struct SearchGame {
    pub p: usize,
    pub r: usize,
    /// The number of sites.
    pub m: usize,
    /// All demand.
    pub total: f64,
    pub precision: Precision,
    /// Whether the follower must keep off the leader's sites.
    pub is_exclusive: bool,
    pub layout: Layout,
    pub options: MethodOptions,
    pub(super) allowed: AllowedSites,
    pub(super) has_stores: [bool; 2],
    pub(super) customers: Customers,
    pub(super) unmerged: Unmerged,
}

/// The customers before any were merged. Few runs need them, so their nearest stores are found only on demand.
#[derive(Debug, Clone)]
pub(super) struct Unmerged {
    pub customers: Customers,
    /// The sites where the leader has stores that `customers` doesn't know of.
    pub leaders_stores: Arc<[Site]>,
}

impl SearchGame {
    /// The number of customers.
    pub fn n(&self) -> usize {
        self.customers.count()
    }

    pub fn sites(&self) -> Vec<Site> {
        Site::all(self.m).collect()
    }

    pub fn allows(&self, firm: Firm, site: Site) -> bool {
        self.allowed.allows(firm, site)
    }

    /// The sites where a firm may open. One that has none, and so opens nothing, gets all: no list is empty.
    pub fn sites_of(&self, firm: Firm) -> Vec<Site> {
        let sites = self.allowed.of(firm);
        if sites.is_empty() { self.sites() } else { sites }
    }

    /// Whether the follower may open at a site of its own, against these sites of the leader.
    pub fn is_free(&self, site: Site, leader: &[Site]) -> bool {
        !self.is_exclusive || !leader.contains(&site)
    }

    pub fn has_stores(&self, firm: Firm) -> bool {
        self.has_stores[firm as usize]
    }

    /// Whether this is an empty map: no store is open, and every customer is in reach of many sites.
    pub fn is_empty_map(&self) -> bool {
        self.has_stores == [false; 2] && !self.is_sparse()
    }

    pub fn stores(&self, firm: Firm) -> &[OpenStore] {
        self.customers.stores(firm)
    }

    #[inline(always)]
    pub fn weights(&self) -> &[f64] {
        &self.customers.weights
    }

    pub fn choice(&self) -> &Choice {
        &self.customers.choice
    }

    pub fn distances(&self) -> &Distances {
        &self.customers.distances
    }

    /// One customer's distance to each site.
    #[inline]
    pub fn row(&self, customer: usize) -> &[f64] {
        self.customers.distances.row(customer)
    }

    /// As [`Customers::captured`].
    #[inline(always)]
    pub fn captured(&self, customer: usize, to_leader: f64, to_follower: f64) -> f64 {
        self.customers.captured(customer, to_leader, to_follower)
    }

    /// The pairs that matter, if the layout is reduced.
    pub fn near(&self) -> Option<&Arc<NearSites>> {
        if let Layout::Reduced(near) = &self.layout { Some(near) } else { None }
    }

    pub fn is_proportional(&self) -> bool {
        matches!(self.layout, Layout::Pulls(_))
    }

    /// Whether only some of the pairs are laid out.
    pub fn is_sparse(&self) -> bool {
        match &self.layout {
            Layout::Dense => false,
            Layout::Reduced(_) => true,
            Layout::Pulls(attraction) => attraction.pulls.is_sparse,
        }
    }

    /// Where only the nearest store counts: a distance past which no site matters to a customer.
    pub fn horizon(&self, customer: usize) -> f64 {
        let [to_leader, to_follower] = Firm::BOTH.map(|firm| self.stores(firm)[customer].distance);
        let is_binary = self.choice().only_fraction().is_some();
        self.choice().past_ties(horizon(is_binary, to_leader, to_follower))
    }

    /// The number of pairs that a search works on.
    pub fn pairs(&self) -> usize {
        self.near().map_or(self.n().saturating_mul(self.m), |near| near.pairs())
    }

    /// A site's disutility to the customers. It is empty unless the rule is proportional.
    pub fn disutility(&self, site: Site) -> Cow<'_, Disutilities> {
        let Layout::Pulls(attraction) = &self.layout else { return Cow::default() };
        attraction.pulls.column(self.distances(), self.distances().sites()[site.index()].point)
    }

    /// The same for all of a firm's open stores together.
    pub fn disutility_of_stores(&self, firm: Firm) -> &[f64] {
        let Layout::Pulls(attraction) = &self.layout else { return &[] };
        &attraction.of_stores[firm as usize]
    }

    /// How far some sites are from each customer: the distance to the nearest, or under a proportional rule the
    /// disutility of them all.
    pub fn remoteness(&self, sites: &[Site]) -> Vec<f64> {
        match &self.layout {
            Layout::Dense => (0..self.n()).map(|k| self.distances().to_nearest_site(k, sites)).collect(),
            Layout::Reduced(near) => near.nearest(sites),
            Layout::Pulls(attraction) => attraction.of_sites(self.distances(), sites),
        }
    }

    /// The follower's demand, from each firm's [`Self::remoteness`].
    pub fn follower_demand(&self, leader: &[f64], follower: &[f64]) -> f64 {
        match &self.layout {
            Layout::Pulls(attraction) => attraction.follower_demand(self.weights(), leader, follower),
            Layout::Dense | Layout::Reduced(_) => self.customers.all_captured(leader, follower),
        }
    }

    /// The follower's demand. It does without any of its sites that are not free.
    pub fn demand(&self, leader: &[Site], follower: &[Site]) -> f64 {
        let free: Vec<Site> = follower.iter().copied().filter(|&site| self.is_free(site, leader)).collect();
        self.follower_demand(&self.remoteness(leader), &self.remoteness(&free))
    }

    /// The work of valuing a position in which the two firms have this number of sites between them.
    pub fn valuing_work(&self, sites: usize) -> usize {
        match &self.layout {
            Layout::Dense => self.n() * (6 + sites),
            Layout::Reduced(near) => 6 * self.n() + 2 * sites * (1 + near.pairs() / self.m),
            Layout::Pulls(attraction) if attraction.pulls.is_sparse => 8 * self.n() + 5_000 * sites,
            Layout::Pulls(_) => self.n() * (8 + 4 * sites),
        }
    }

    /// The customers before any were merged. Merged ones choose alike, but their trips differ.
    pub fn unmerged_customers(&self) -> Customers {
        self.unmerged.customers.with_leader_at(&self.unmerged.leaders_stores)
    }

    /// The same game with every customer and every pair.
    pub fn unreduced(self) -> Self {
        match self.layout {
            Layout::Reduced(_) => {
                Self { customers: self.unmerged_customers(), layout: Layout::Dense, ..self }
            }
            Layout::Dense | Layout::Pulls(_) => self,
        }
    }

    /// The follower's problem against a leader of this remoteness, as the game of a leader whose rival stays put.
    /// It serves the bounds on a reduced game.
    pub fn turned_to_follower(&self, leader: &[f64]) -> Self {
        Self {
            p: self.r,
            r: 0,
            customers: self.customers.with_leader_within(leader).mirrored(),
            allowed: self.allowed.clone().mirrored(),
            ..self.clone()
        }
    }
}
