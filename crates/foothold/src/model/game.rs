//! An instance with a rule, p and r: everything that decides who wins what.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::Settings;
use super::choice::Choice;
use super::distances::{Destination, Distances, Spread};
use super::instance::{Instance, Site};
use super::point::Role;
use super::precision::{Precision, common_step};
use super::pulls::{self, Pulls};
use super::rule::Rule;
use crate::error::{Result, excerpt, refuse};

/// An instance with its distances worked out, a choice rule, p and r. Cheap to clone.
///
/// Under [`Settings::swap`] its leader is the instance's follower.
#[derive(Debug, Clone)]
pub struct Game {
    instance: Instance,
    settings: Settings,
    pub(crate) p: usize,
    pub(crate) r: usize,
    pub(crate) m: usize,
    pub(crate) total: f64,
    pub(crate) weights: Arc<[f64]>,
    pub(crate) precision: Precision,
    distances: Arc<Distances>,
    pub(crate) leader_stores: Arc<[OpenStore]>,
    pub(crate) follower_stores: Arc<[OpenStore]>,
    choice: Arc<Choice>,
    /// Under a proportional rule: the pulls, and the disutility of each firm's open stores from each customer.
    pulls: Option<Arc<(Pulls, [Vec<f64>; 2])>>,
    /// What a trip counts as in a sum of trips, if it is out of reach.
    beyond: f64,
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
    fn role(self, settings: &Settings) -> Role {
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

impl Game {
    /// Checks the settings against the instance and computes the distances, as far as the time limit allows.
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self> {
        let started = Instant::now();
        let (p, r) = settings.store_counts(instance)?;
        let (p, r) = if settings.swap { (r, p) } else { (p, r) };
        let (m, total) = (instance.sites().len(), instance.total_demand());
        if total < 1e-100 {
            refuse!("there is no demand: no customer has a weight above 0");
        }
        let distances = Distances::new(instance);
        let [leader_stores, follower_stores]: [Arc<[OpenStore]>; 2] =
            [Firm::Leader, Firm::Follower].map(|firm| {
                let stores = Destination::all(instance, |role| role == firm.role(settings));
                let nearest = |customer| {
                    let each = stores.iter().map(|store| OpenStore {
                        distance: distances.to(customer, store),
                        point: store.point,
                    });
                    each.min_by(|a, b| a.distance.total_cmp(&b.distance))
                        .unwrap_or(OpenStore { distance: f64::INFINITY, point: 0 })
                };
                (0..instance.customers().len()).map(nearest).collect()
            });
        let s_shaped =
            matches!(settings.rule, Rule::SShaped { .. } | Rule::SShapedRandom | Rule::SShapedFile);
        let out_of_time =
            || settings.time_limit.is_some_and(|limit| started.elapsed().as_secs_f64() >= limit);
        let spread = Spread::new(&distances, s_shaped, out_of_time);
        let choice = Choice::new(settings.rule, instance, settings.seed, spread.largest, spread.rho)?;
        let choice = if settings.swap { choice.mirrored() } else { choice };
        let weights: Arc<[f64]> = instance.customer_points().map(|point| point.weight).collect();
        let step =
            choice.only_fraction().and_then(|mu| common_step(weights.iter().flat_map(|w| [*w, w * mu])));
        let to_stores = leader_stores.iter().chain(&*follower_stores).map(|store| store.distance);
        let farthest = to_stores.filter(|distance| distance.is_finite()).fold(spread.largest, f64::max);
        let mut game = Self {
            pulls: None,
            beyond: if farthest > 0.0 { 2.0 * farthest } else { 1.0 },
            instance: instance.clone(),
            settings: settings.clone(),
            p,
            r,
            m,
            total,
            weights,
            precision: Precision::new(total, step),
            distances: Arc::new(distances),
            leader_stores,
            follower_stores,
            choice: Arc::new(choice),
            is_unfinished: spread.is_partial,
            set_up: Duration::ZERO,
        };
        if settings.rule.is_proportional() {
            let pulls = Pulls::new(
                settings.rule,
                instance,
                &game.distances,
                (!spread.is_partial).then_some(farthest),
            )?;
            let stores = [Firm::Leader, Firm::Follower].map(|firm| {
                let columns: Vec<_> =
                    game.open_stores(firm).map(|point| pulls.column(&game.distances, point)).collect();
                pulls::all_together(game.n(), &columns)
            });
            game.pulls = Some(Arc::new((pulls, stores)));
        }
        Ok(Self { set_up: started.elapsed(), ..game })
    }

    /// The points of the stores that a firm has already.
    pub(crate) fn open_stores(&self, firm: Firm) -> impl Iterator<Item = usize> {
        let (points, role) = (self.instance.points(), firm.role(&self.settings));
        self.instance.destinations().iter().copied().filter(move |&point| points[point].role == role)
    }

    pub(crate) fn has_stores(&self, firm: Firm) -> bool {
        self.open_stores(firm).next().is_some()
    }

    pub(crate) fn is_proportional(&self) -> bool {
        self.pulls.is_some()
    }

    /// The disutility of a site or an open store, given by its point. Empty unless the rule is proportional.
    pub(crate) fn disutility(&self, point: usize) -> &[f64] {
        self.pulls.as_ref().map_or(&[], |both| both.0.column(&self.distances, point))
    }

    /// The same for all of a firm's open stores together.
    pub(crate) fn disutility_of_stores(&self, firm: Firm) -> &[f64] {
        self.pulls.as_ref().map_or(&[], |both| &both.1[firm as usize])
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
        let nearer = |a: f64, b: f64| if a < b { a } else { b };
        let to_leader = nearer(to_leader, self.leader_stores[customer].distance);
        let to_follower = nearer(to_follower, self.follower_stores[customer].distance);
        self.choice.fraction(customer, to_leader, to_follower)
    }

    /// How far some sites are from each customer: the nearest one's distance, or under a proportional rule their disutility.
    pub(crate) fn reach(&self, sites: &[Site]) -> Vec<f64> {
        if !self.is_proportional() {
            return self.nearest(sites);
        }
        let columns: Vec<_> =
            sites.iter().map(|&site| self.disutility(self.instance.site_point(site))).collect();
        pulls::all_together(self.n(), &columns)
    }

    /// Each customer's distance to the nearest of some sites.
    fn nearest(&self, sites: &[Site]) -> Vec<f64> {
        let nearest = |customer| {
            sites
                .iter()
                .map(|&site| self.distance(customer, site))
                .fold(f64::INFINITY, |a, b| if b < a { b } else { a })
        };
        (0..self.n()).map(nearest).collect()
    }

    /// The follower's demand, from each firm's [`Self::reach`].
    pub(crate) fn follower_demand(&self, leader: &[f64], follower: &[f64]) -> f64 {
        let pairs = leader.iter().zip(follower).enumerate();
        let Some((_, [leaders, followers])) = self.pulls.as_deref() else {
            return pairs.fold(0.0, |sum, (customer, (&x, &y))| sum + self.captured(customer, x, y));
        };
        let fraction = |k: usize, x, y| {
            self.choice.fraction(k, pulls::together(x, leaders[k]), pulls::together(y, followers[k]))
        };
        pairs.fold(0.0, |sum, (k, (&x, &y))| sum + self.weights[k] * fraction(k, x, y))
    }

    /// The follower's demand. It does without any of its sites that are not free.
    pub(crate) fn demand(&self, leader: &[Site], follower: &[Site]) -> f64 {
        let free: Vec<Site> = follower.iter().copied().filter(|&site| self.is_free(site, leader)).collect();
        self.follower_demand(&self.reach(leader), &self.reach(&free))
    }

    /// The work of valuing so many sites, of both firms together.
    pub(crate) fn valuing(&self, sites: usize) -> usize {
        self.n() * if self.is_proportional() { 40 + 8 * sites } else { 6 + sites }
    }

    /// The demand-weighted distance to a firm's nearest store, new or old.
    pub(crate) fn travel(&self, sites: &[Site], stores: &[OpenStore]) -> f64 {
        let trips = self.nearest(sites).into_iter().zip(stores).zip(self.weights.iter());
        trips.fold(0.0, |sum, ((reach, store), weight)| sum + weight * self.trip(reach.min(store.distance)))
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
        if self.settings.exclusive && sites.len() + self.r > self.m {
            refuse!(
                "with exclusive sites, {} of the leader's and {} of the follower's don't fit on {} candidates",
                sites.len(),
                self.r,
                self.m
            );
        }
        self.checked(sites)
    }
}
