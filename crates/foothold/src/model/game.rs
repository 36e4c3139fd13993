//! An instance with a rule, p and r: everything that decides who wins what.

use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::rule::Choice;
use super::{Instance, Precision, Role, Rule, Site, common_step};
use crate::error::{Result, excerpt, refuse};
use crate::run::Settings;

/// An instance with its distances worked out, a choice rule, p and r. Cheap to clone.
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
    /// A row for each customer.
    distances: Arc<Vec<f64>>,
    pub(crate) leader_stores: Arc<[OpenStore]>,
    pub(crate) follower_stores: Arc<[OpenStore]>,
    choice: Arc<Choice>,
    pub(crate) set_up: Duration,
}

/// A customer's nearest store among those that one firm already has.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OpenStore {
    /// Infinite if the firm has none.
    pub distance: f64,
    pub point: usize,
}

impl Game {
    /// Checks the settings against the instance and computes the distances.
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self> {
        let started = Instant::now();
        let (p, r) = settings.store_counts(instance)?;
        let (m, total) = (instance.sites().len(), instance.total_demand());
        if total < 1e-100 {
            refuse!("there is no demand: no customer has a weight above 0");
        }
        let roles: Vec<(usize, Role)> =
            instance.destinations().iter().map(|&point| (point, instance.points()[point].role)).collect();
        let mut distances = Vec::with_capacity(instance.customers().len() * m);
        let (mut leader_stores, mut follower_stores) = (Vec::new(), Vec::new());
        instance.for_each_row(|row| {
            let mut nearest = [OpenStore { distance: f64::INFINITY, point: 0 }; 2];
            for (&distance, &(point, role)) in row.iter().zip(&roles) {
                let firm = usize::from(role == Role::Follower);
                if role.is_site() {
                    distances.push(distance);
                } else if distance < nearest[firm].distance {
                    nearest[firm] = OpenStore { distance, point };
                }
            }
            leader_stores.push(nearest[0]);
            follower_stores.push(nearest[1]);
        });

        let s_shaped =
            matches!(settings.rule, Rule::SShaped { .. } | Rule::SShapedRandom | Rule::SShapedFile);
        let rho = if s_shaped { mean_difference(&distances, m) } else { 0.0 };
        let largest = distances.iter().copied().fold(0.0, f64::max);
        let choice = Choice::new(settings.rule, instance, settings.seed, largest, rho)?;
        let weights: Arc<[f64]> = instance.customer_points().map(|point| point.weight).collect();
        let step =
            choice.only_fraction().and_then(|mu| common_step(weights.iter().flat_map(|w| [*w, w * mu])));
        Ok(Self {
            instance: instance.clone(),
            settings: settings.clone(),
            p,
            r,
            m,
            total,
            weights,
            precision: Precision::new(total, step),
            distances: Arc::new(distances),
            leader_stores: leader_stores.into(),
            follower_stores: follower_stores.into(),
            choice: Arc::new(choice),
            set_up: started.elapsed(),
        })
    }

    /// The places.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The settings that the game was made with.
    pub fn settings(&self) -> &Settings {
        &self.settings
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
        &self.distances[customer * self.m..][..self.m]
    }

    /// The demand that one customer gives the follower, at these distances to the firms' nearest new sites.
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

    /// Each customer's distance to the nearest of some sites.
    pub(crate) fn reach(&self, sites: &[Site]) -> Vec<f64> {
        let nearest = |row: &[f64]| {
            sites.iter().map(|site| row[site.index()]).fold(f64::INFINITY, |a, b| if b < a { b } else { a })
        };
        self.distances.chunks_exact(self.m).map(nearest).collect()
    }

    /// The follower's demand, from each firm's [`Self::reach`].
    pub(crate) fn follower_demand(&self, leader: &[f64], follower: &[f64]) -> f64 {
        let pairs = leader.iter().zip(follower).enumerate();
        pairs.fold(0.0, |sum, (customer, (&x, &y))| sum + self.captured(customer, x, y))
    }

    /// The demand-weighted distance to a firm's nearest store, new or old.
    pub(crate) fn travel(&self, sites: &[Site], stores: &[OpenStore]) -> f64 {
        let trips = self.reach(sites).into_iter().zip(stores).zip(self.weights.iter());
        trips.fold(0.0, |sum, ((reach, store), weight)| sum + weight * reach.min(store.distance))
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
}

/// ρ. In a sorted row, the gap after the i-th distance lies between i·(m − i) pairs.
fn mean_difference(distances: &[f64], m: usize) -> f64 {
    let (mut sum, mut sorted) = (0.0, Vec::new());
    for row in distances.chunks_exact(m) {
        sorted.clear();
        sorted.extend_from_slice(row);
        sorted.sort_unstable_by_key(|distance| distance.abs().to_bits());
        sum += (1..m).map(|i| (sorted[i] - sorted[i - 1]) * (i * (m - i)) as f64).sum::<f64>();
    }
    if m == 1 { 0.0 } else { sum / (distances.len() as f64 * (m - 1) as f64 / 2.0) }
}
