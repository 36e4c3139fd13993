//! How a game's customer-site pairs are held. It is chosen once, when the game is set up.

use std::sync::Arc;

use super::firm::Firm;
use crate::model::choice::{Disutilities, PullSum, Pulls, follower_demand_by_pulls};
use crate::model::distance::{Distances, NearSites};
use crate::model::instance::Site;

#[derive(Debug, Clone)]
pub(crate) enum Layout {
    /// Only each firm's nearest store counts, and every pair is laid out.
    Dense,
    /// Only the nearest store counts, and few pairs matter. They are listed for merged customers.
    Reduced(Arc<NearSites>),
    /// Every store pulls.
    Pulls(Attraction),
}

/// Lets tests send a small game down the paths that otherwise only a large one takes.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Forcing {
    /// List the pairs that matter, however many they are.
    pub sparse: bool,
    /// Start a proof from arbitrary sites, so that it needs its threads and its mixed reply.
    pub long_proof: bool,
}

/// Under a proportional rule: the pulls of the sites, and of the stores that are open already.
#[derive(Debug, Clone)]
pub(crate) struct Attraction {
    pub pulls: Arc<Pulls>,
    /// For each firm, the disutility of all its open stores to each customer.
    pub of_stores: [Arc<[f64]>; 2],
}

impl Attraction {
    /// The disutility of some sites together.
    pub fn of_sites(&self, distances: &Distances, sites: &[Site]) -> Vec<f64> {
        let points = sites.iter().map(|site| distances.sites()[site.index()].point);
        self.pulls.together(distances, points).disutility()
    }

    /// The disutility of a firm's open stores and some new ones together.
    pub fn of_chain(&self, distances: &Distances, firm: Firm, sites: &[Site]) -> Vec<f64> {
        let mut sum = PullSum::new(distances.customers());
        for values in [self.of_sites(distances, sites), self.of_stores[firm as usize].to_vec()] {
            sum.add(&Disutilities { customers: None, values });
        }
        sum.disutility()
    }

    /// The follower's demand, from the disutility of each firm's new sites.
    pub fn follower_demand(&self, weights: &[f64], leader: &[f64], follower: &[f64]) -> f64 {
        let [leaders_stores, followers_stores] = &self.of_stores;
        follower_demand_by_pulls(weights, [leader, leaders_stores], [follower, followers_stores])
    }
}
