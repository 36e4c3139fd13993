//! An instance with a rule, p and r: everything that decides who wins what.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

use super::openings::Openings;
use super::precision::Precision;
use crate::error::{Result, excerpt, refuse};
use crate::model::choice::{Choice, Disutilities, Pulls, follower_demand_by_pulls};
use crate::model::distance::{Destination, Destinations, Distances, NearSites};
use crate::model::instance::{Instance, Role, Site};
use crate::model::settings::Settings;
use crate::support::elementary::lesser;

/// An instance with its distances worked out, a choice rule, p and r. Cheap to clone.
///
/// Under [`Settings::swap`] its leader is the instance's follower.
#[derive(Debug, Clone)]
pub struct Game {
    pub(super) instance: Instance,
    pub(super) settings: Settings,
    pub(crate) p: usize,
    pub(crate) r: usize,
    pub(crate) m: usize,
    pub(crate) total: f64,
    pub(crate) weights: Arc<[f64]>,
    pub(crate) precision: Precision,
    pub(crate) distances: Arc<Distances>,
    pub(crate) leader_stores: Arc<[OpenStore]>,
    pub(crate) follower_stores: Arc<[OpenStore]>,
    pub(super) choice: Arc<Choice>,
    /// For each firm. Staying at home counts as a store of the follower's, here and in its nearest stores.
    pub(super) has_stores: [bool; 2],
    pub(crate) openings: Openings,
    /// Under a proportional rule: the pulls, and the disutility of each firm's open stores from each customer.
    pub(super) pulls: Option<Arc<Pulls>>,
    pub(super) pull_of_stores: [Arc<[f64]>; 2],
    /// Where the leader must open at some sites: the game that is left once it has.
    pub(super) committed: Option<Arc<Self>>,
    /// What a trip counts as in a sum of trips, if it is out of reach.
    pub(super) beyond: f64,
    /// Where few pairs matter and only the nearest store counts: the same game, with its customers merged.
    pub(super) reduced: Option<Arc<Self>>,
    /// In such a reduced game: the pairs that matter.
    pub(crate) near: Option<Arc<NearSites>>,
    pub(crate) set_up: Duration,
    /// Whether the time limit passed before every distance was known. A run then stops at once.
    pub(crate) is_unfinished: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Firm {
    Leader,
    Follower,
}

impl Firm {
    pub fn rival(self) -> Self {
        if self == Self::Leader { Self::Follower } else { Self::Leader }
    }

    /// The role that its open stores have in the instance.
    pub(super) fn role(self, settings: &Settings) -> Role {
        if (self == Self::Leader) != settings.swap { Role::Leader } else { Role::Follower }
    }
}

/// A customer's nearest store among those that one firm already has.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OpenStore {
    /// Infinite if the firm has none in reach.
    pub distance: f64,
    pub point: usize,
}

impl OpenStore {
    /// The point of staying at home.
    pub(super) const OUTSIDE: usize = usize::MAX;
}

impl Game {
    /// The game in which positions are valued: the reduced one, if there is one.
    pub(crate) fn reduced(&self) -> &Self {
        self.reduced.as_deref().unwrap_or(self)
    }

    /// The game whose positions leave out the required sites.
    pub(crate) fn committed(&self) -> &Self {
        self.committed.as_deref().unwrap_or(self)
    }

    /// The game in which the leader's sites are searched for.
    pub(crate) fn searched(&self) -> &Self {
        self.committed().reduced()
    }

    /// The pairs that a search works on.
    pub(crate) fn pairs(&self) -> usize {
        self.near.as_ref().map_or(self.n().saturating_mul(self.m), |near| near.pairs())
    }

    pub(crate) fn stores(&self, firm: Firm) -> &[OpenStore] {
        if firm == Firm::Leader { &self.leader_stores } else { &self.follower_stores }
    }

    /// The points of the stores that a firm has already.
    pub(crate) fn open_stores(&self, firm: Firm) -> impl Iterator<Item = usize> {
        let points = self.instance.points();
        let role = firm.role(&self.settings);
        self.instance.destinations().iter().copied().filter(move |&point| points[point].role == role)
    }

    pub(crate) fn has_stores(&self, firm: Firm) -> bool {
        self.has_stores[firm as usize]
    }

    pub(crate) fn is_proportional(&self) -> bool {
        self.pulls.is_some()
    }

    /// Under a proportional rule: whether most pairs are out of reach.
    pub(crate) fn has_sparse_pulls(&self) -> bool {
        self.pulls.as_ref().is_some_and(|pulls| pulls.is_sparse)
    }

    /// The disutility of a site or an open store, given by its point. Empty unless the rule is proportional.
    pub(crate) fn disutility(&self, point: usize) -> Cow<'_, Disutilities> {
        self.pulls.as_ref().map_or_else(Cow::default, |pulls| pulls.column(&self.distances, point))
    }

    /// The same for all of a firm's open stores together.
    pub(crate) fn disutility_of_stores(&self, firm: Firm) -> &[f64] {
        &self.pull_of_stores[firm as usize]
    }

    /// Whether the follower may open at a site, against these sites of the leader.
    pub(crate) fn is_free(&self, site: Site, leader: &[Site]) -> bool {
        !self.settings.exclusive || !leader.contains(&site)
    }

    /// The places.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The settings that the game was made with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn choice(&self) -> &Choice {
        &self.choice
    }

    pub(crate) fn n(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn sites(&self) -> Vec<Site> {
        Site::all(self.m).collect()
    }

    /// One customer's distance to each site.
    #[inline]
    pub(crate) fn row(&self, customer: usize) -> &[f64] {
        self.distances.row(customer)
    }

    #[inline]
    pub(crate) fn distance(&self, customer: usize, site: Site) -> f64 {
        self.distances.to_site(customer, site)
    }

    /// The demand that one customer gives the follower, at these distances to the firms' nearest new sites.
    /// Not for the proportional rules.
    #[inline(always)]
    pub(crate) fn captured(&self, customer: usize, to_leader: f64, to_follower: f64) -> f64 {
        self.weights[customer] * self.fraction(customer, to_leader, to_follower)
    }

    #[inline(always)]
    pub(crate) fn fraction(&self, customer: usize, to_leader: f64, to_follower: f64) -> f64 {
        let to_leader = lesser(to_leader, self.leader_stores[customer].distance);
        let to_follower = lesser(to_follower, self.follower_stores[customer].distance);
        self.choice.fraction(customer, to_leader, to_follower)
    }

    /// How far some sites are from each customer: the nearest one's distance, or under a proportional rule their disutility.
    pub(crate) fn reach(&self, sites: &[Site]) -> Vec<f64> {
        let points = sites.iter().map(|&site| self.instance.site_point(site));
        match (&self.pulls, &self.near) {
            (Some(pulls), _) => pulls.together(&self.distances, points).disutility(),
            (_, Some(near)) => near.nearest(sites),
            _ => self.nearest_in_rows(sites),
        }
    }

    fn nearest_in_rows(&self, sites: &[Site]) -> Vec<f64> {
        (0..self.n()).map(|customer| self.distances.to_nearest_site(customer, sites)).collect()
    }

    /// Each customer's nearest store of a firm that opens these sites. On a tie it is the old one.
    pub(crate) fn nearest_stores(&self, firm: Firm, sites: &[Site]) -> Vec<OpenStore> {
        let new = sites.iter().map(|&site| Destination::at(&self.instance, self.instance.site_point(site)));
        let new = Destinations::new(&self.instance, new.collect());
        let nearest = |(k, &old): (usize, &OpenStore)| match self.distances.nearest(k, &new, old.distance) {
            Some((index, distance)) if distance < old.distance || old.point == OpenStore::OUTSIDE => {
                OpenStore { distance, point: new.list[index].point }
            }
            _ => old,
        };
        self.stores(firm).iter().enumerate().map(nearest).collect()
    }

    /// The follower's demand, from each firm's [`Self::reach`].
    pub(crate) fn follower_demand(&self, leader: &[f64], follower: &[f64]) -> f64 {
        if self.is_proportional() {
            let [leaders, followers] = &self.pull_of_stores;
            return follower_demand_by_pulls(&self.weights, [leader, leaders], [follower, followers]);
        }
        let pairs = leader.iter().zip(follower).enumerate();
        pairs.fold(0.0, |sum, (customer, (&x, &y))| sum + self.captured(customer, x, y))
    }

    /// The follower's demand. It does without any of its sites that are not free.
    pub(crate) fn demand(&self, leader: &[Site], follower: &[Site]) -> f64 {
        let free: Vec<Site> = follower.iter().copied().filter(|&site| self.is_free(site, leader)).collect();
        self.follower_demand(&self.reach(leader), &self.reach(&free))
    }

    /// The work of valuing so many sites, of both firms together.
    pub(crate) fn valuing(&self, sites: usize) -> usize {
        match (&self.pulls, &self.near) {
            (Some(pulls), _) if pulls.is_sparse => 8 * self.n() + 5_000 * sites,
            (Some(_), _) => self.n() * (8 + 4 * sites),
            (_, Some(near)) => 6 * self.n() + 2 * sites * (1 + near.pairs() / self.m),
            _ => self.n() * (6 + sites),
        }
    }

    /// The demand-weighted distance to a firm's nearest store, new or old.
    pub(crate) fn travel(&self, firm: Firm, sites: &[Site]) -> f64 {
        let trips = self.nearest_stores(firm, sites).into_iter().zip(self.weights.iter());
        trips.fold(0.0, |sum, (store, weight)| sum + weight * self.trip(store.distance))
    }

    /// A distance as the p-median counts it: one out of reach is twice the longest in reach.
    pub(crate) fn trip(&self, distance: f64) -> f64 {
        distance.min(self.beyond)
    }

    /// One firm's sites as a caller gave them, sorted.
    pub(crate) fn checked(&self, sites: &[Site]) -> Result<Vec<Site>> {
        let mut sites = sites.to_vec();
        sites.sort_unstable();
        if let Some(last) = sites.last().filter(|last| last.index() >= self.m) {
            refuse!("there is no site number {}: the instance has {}", last.index() + 1, self.m);
        }
        if let Some(pair) = sites.windows(2).find(|pair| pair[0] == pair[1]) {
            refuse!("the site \"{}\" is given twice", excerpt(&self.instance.site_labels(pair)[0]));
        }
        Ok(sites)
    }

    /// The leader's sites as a caller gave them, if the follower can reply to them.
    pub(crate) fn checked_leader(&self, sites: &[Site]) -> Result<Vec<Site>> {
        if sites.is_empty() && !self.has_stores(Firm::Leader) {
            refuse!("the leader needs at least one site");
        }
        let sites = self.checked(sites)?;
        if let Some(&barred) = sites.iter().find(|&&site| !self.openings.allows(Firm::Leader, site)) {
            refuse!("the leader may not open at \"{}\"", excerpt(&self.instance.site_labels(&[barred])[0]));
        }
        if self.sites_of(Firm::Follower).iter().filter(|&&site| self.is_free(site, &sites)).count() < self.r {
            refuse!(
                "with exclusive sites, {} of the leader's and {} of the follower's don't fit on {} candidates",
                sites.len(),
                self.r,
                self.m
            );
        }
        Ok(sites)
    }
}
