//! The settings themselves, and their defaults.

use std::ops::Not;

use serde::{Deserialize, Serialize};

use super::method::{Engine, KernelSettings, Method};
use crate::error::Result;
use crate::model::choice::{Outside, Rule};
use crate::model::instance::{Instance, Role, Site};

/// What to solve for, and how.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// The leader's new stores. By default 3, or every site if there are fewer. It may be 0 if the leader has stores already.
    pub p: Option<usize>,
    /// The follower's new stores, with the same default.
    pub r: Option<usize>,
    /// How customers choose.
    pub rule: Rule,
    /// Under a proportional rule: the follower can't open where the leader opens.
    #[serde(skip_serializing_if = "Not::not")]
    pub exclusive: bool,
    /// Exchanges the firms, with their p and r, their open stores and their sides of the rule. Results
    /// call the firm that then moves first the leader.
    #[serde(skip_serializing_if = "Not::not")]
    pub swap: bool,
    /// The ids of the sites where the leader opens. They count toward p.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub require: Vec<String>,
    /// The ids of the sites where the leader doesn't open. The follower still may.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forbid: Vec<String>,
    /// Lets customers stay at home.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub outside: Option<Outside>,
    /// Under a proportional rule, a store pulls with its attractiveness to this power.
    #[serde(skip_serializing_if = "is_one")]
    pub size_power: f64,
    /// For `exact`: how many of the best sets of sites to list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plans: Option<usize>,
    /// How the leader's sites are chosen.
    pub method: Method,
    /// What solves the subproblems.
    pub engine: Engine,
    /// Seeds `s-shaped:random`, random buckets and restarts.
    pub seed: u64,
    /// Seconds after which the best found so far is returned.
    pub time_limit: Option<f64>,
    /// Ends a run once its bounds are within this many points of demand, and lets a proof ignore smaller gains.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    /// Threads for `exact`. In a browser the library itself uses one; see [`crate::split`].
    pub threads: usize,
    /// The most iterations of `iterative` and `alternating` (by default no limit), `ks` and `rks` (by default 100).
    pub max_iterations: Option<usize>,
    /// Kernel search's parameters.
    pub kernel: KernelSettings,
}

fn is_one(value: &f64) -> bool {
    *value == 1.0
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            p: None,
            r: None,
            rule: Rule::default(),
            exclusive: false,
            swap: false,
            require: Vec::new(),
            forbid: Vec::new(),
            outside: None,
            size_power: 1.0,
            plans: None,
            method: Method::default(),
            engine: Engine::default(),
            seed: 1,
            time_limit: None,
            gap: None,
            threads: 1,
            max_iterations: None,
            kernel: KernelSettings::default(),
        }
    }
}

impl Settings {
    /// The most [plans](Self::plans).
    pub const MAX_PLANS: usize = 100;

    /// The defaults, with p stores for the leader and r for the follower.
    pub fn new(p: usize, r: usize) -> Self {
        Self { p: Some(p), r: Some(r), ..Self::default() }
    }

    /// The same, with as many stores for the firm that moves first as it has been given.
    pub fn for_reply_to(&self, leader: &[Site], instance: &Instance) -> Self {
        let firm = if self.swap { Role::Follower } else { Role::Leader };
        let mut settings = self.clone();
        let count = leader.len().min(instance.sites().len()).max(usize::from(!instance.has_stores(firm)));
        *(if self.swap { &mut settings.r } else { &mut settings.p }) = Some(count);
        settings.require = Vec::new();
        settings.plans = None;
        settings
    }

    /// The leader's sites that a user has given, and after them the required ones that are not among those.
    ///
    /// # Errors
    /// If a required site is no candidate of the instance.
    pub fn given_and_required(&self, mut given: Vec<Site>, instance: &Instance) -> Result<Vec<Site>> {
        for id in &self.require {
            let site = instance.find_site(id)?;
            if !given.contains(&site) {
                given.push(site);
            }
        }
        Ok(given)
    }

    /// Whether a run solves linear or integer programs.
    #[doc(hidden)]
    pub fn need_microlp(&self) -> bool {
        self.engine == Engine::Mip || matches!(self.method, Method::Ks | Method::Rks)
    }

    /// Whether they say something of the leader alone, so that the firms can't be swapped.
    pub fn speak_of_one_firm(&self) -> bool {
        !self.require.is_empty() || !self.forbid.is_empty() || self.outside.is_some()
    }
}
