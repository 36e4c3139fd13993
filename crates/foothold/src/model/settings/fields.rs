//! Everything about an experiment but its places.

use std::ops::Not;

use serde::{Deserialize, Serialize};

use crate::error::{Result, refuse};
use crate::model::choice::{Outside, Rule};
use crate::model::instance::{Instance, Role, Site};
use crate::names::named_enum;

/// A fitting offset is at most the usual trip over this: about a minute, where that is a quarter of an hour.
const TRIP_PER_OFFSET: f64 = 15.0;
/// Past this, a size's logarithm would leave too few digits for distances.
const MAX_SIZE_POWER: f64 = 1_000.0;

named_enum! {
    /// How the leader's sites are chosen.
    #[derive(Default)]
    Method, "method" {
        /// One search tree that learns replies as it goes. Proves the optimum.
        #[default]
        Exact = "exact",
        /// The leader's problem against a growing family of replies. Proves the optimum.
        Iterative = "iterative",
        /// That loop, with the leader's problem solved by kernel search.
        Ks = "ks",
        /// That loop, restricted to the initial kernel.
        Rks = "rks",
        /// Swap search from several starts.
        Local = "local",
        /// The firms take turns replying.
        Alternating = "alternating",
        /// The p-median: a leader who ignores the follower.
        Median = "median",
    }
}

impl Method {
    /// Whether the method can run on [`Engine::Mip`].
    pub fn has_programs(self) -> bool {
        !matches!(self, Self::Exact | Self::Local)
    }
}

named_enum! {
    /// What solves the restricted leader's problem and the follower's problem.
    #[derive(Default)]
    Engine, "engine" {
        /// Foothold's tree search.
        #[default]
        Search = "search",
        /// The two integer programs, on microlp. For small instances.
        Mip = "mip",
    }
}

named_enum! {
    /// The order in which kernel search fills its buckets.
    #[derive(Default)]
    BucketOrder, "bucket order" {
        /// Smallest reduced cost first.
        #[default]
        ReducedCost = "reduced-cost",
        /// First the sites that would gain most as one more store beside the kernel's solution.
        MarginalGain = "marginal-gain",
        /// Shuffled with the seed.
        Random = "random",
    }
}

/// Kernel search's parameters. The defaults are those of Santos-Peñate, Campos-Rodríguez and Moreno-Pérez.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct KernelSettings {
    /// Sites in the initial kernel, at least p. By default, those that are non-zero in the LP.
    pub size: Option<usize>,
    /// Sites in a bucket. By default, as many as in the initial kernel.
    pub bucket_size: Option<usize>,
    /// The most buckets tried in one kernel search.
    pub buckets: usize,
    /// A site leaves the kernel once this many solved restricted problems have passed it over.
    pub drop_after: usize,
    /// How the sites outside the kernel are sorted.
    pub order: BucketOrder,
}

impl Default for KernelSettings {
    fn default() -> Self {
        Self { size: None, bucket_size: None, buckets: 3, drop_after: 2, order: BucketOrder::default() }
    }
}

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

    /// Sets the method, and the search engine too if the method has no integer program. Only `exact` keeps the plans.
    pub fn set_method(&mut self, method: Method) {
        self.method = method;
        self.plans = self.plans.filter(|_| method == Method::Exact);
        if !method.has_programs() {
            self.engine = Engine::Search;
        }
    }

    /// Sets the rule. What it has no use for gives way to it.
    pub fn set_rule(&mut self, rule: Rule) {
        self.rule = rule;
        if rule.is_proportional() {
            self.engine = Engine::Search;
        } else {
            self.exclusive = false;
            self.size_power = 1.0;
        }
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

    /// Huff's rule with an offset that fits the instance, if the present one swamps its distances, as with times in hours.
    pub fn rule_with_fitting_offset(&self, instance: &Instance) -> Option<Rule> {
        let Rule::Huff { lambda, offset } = self.rule else { return None };
        let usual = instance.usual_distance();
        (offset > usual).then(|| Rule::Huff {
            lambda,
            offset: crate::support::rounding::round_below(usual / TRIP_PER_OFFSET),
        })
    }

    /// A caution to show before a run that is likely to be very slow, or to mislead.
    pub fn warning(&self, instance: &Instance) -> Option<String> {
        if let Some(fitting) = self.rule_with_fitting_offset(instance) {
            return Some(format!(
                "The offset of {} is longer than the usual trip, so distance hardly counts. The rule {fitting} would fit these distances.",
                self.rule
            ));
        }
        let n = instance.customers().len();
        let m = instance.sites().len();
        (self.engine == Engine::Mip && n * m > 40 * 40).then(|| {
            format!(
                "The mip engine is meant for up to about 40 points. With {n} customers and {m} sites it may \
                 take very long: set a time limit, or use the search engine."
            )
        })
    }

    /// Whether a run solves linear or integer programs.
    #[doc(hidden)]
    pub fn need_microlp(&self) -> bool {
        self.engine == Engine::Mip || matches!(self.method, Method::Ks | Method::Rks)
    }

    /// The oldest format version whose reader would neither refuse nor misread them.
    pub(crate) fn version(&self) -> u32 {
        let stays_put = self.p == Some(0) || self.r == Some(0);
        match () {
            () if self.speak_of_one_firm() || self.size_power != 1.0 || self.plans.is_some() => 3,
            () if self.rule.is_proportional() || self.exclusive || self.swap || stays_put => 2,
            () => 1,
        }
    }

    /// Whether they say something of the leader alone, so that the firms can't be swapped.
    pub fn speak_of_one_firm(&self) -> bool {
        !self.require.is_empty() || !self.forbid.is_empty() || self.outside.is_some()
    }

    fn check_decisions(&self) -> Result<()> {
        if self.swap && self.speak_of_one_firm() {
            refuse!(
                "swap can't stand beside require, forbid or outside, which speak of one firm: drop one or the other"
            );
        }
        let outside = self.outside.map(Outside::check).transpose()?;
        if matches!(self.rule, Rule::Huff { offset: 0.0, .. })
            && outside.is_some_and(|outside| outside.distance == 0.0)
        {
            refuse!("staying at home at distance 0 pulls infinitely with OFFSET 0: make one of them larger");
        }
        if !(0.0..=MAX_SIZE_POWER).contains(&self.size_power) {
            refuse!("the size power must be between 0 and {MAX_SIZE_POWER}, found {}", self.size_power);
        }
        if self.size_power != 1.0 && !self.rule.is_proportional() {
            refuse!("a size power is for huff and mnl, not {}, under which sizes don't count", self.rule);
        }
        match self.plans {
            Some(count) if !(1..=Self::MAX_PLANS).contains(&count) => {
                refuse!("plans must be between 1 and {}, found {count}", Self::MAX_PLANS)
            }
            Some(_) if self.method != Method::Exact => {
                refuse!("only the method exact lists plans, not {}", self.method)
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.rule.check()?;
        self.check_decisions()?;
        if self.exclusive && !self.rule.is_proportional() {
            refuse!(
                "exclusive sites are for huff and mnl, not {}: to make a shared site worthless to the follower, use binary:0",
                self.rule
            );
        }
        if self.engine == Engine::Mip && self.rule.is_proportional() {
            refuse!("the rule {} has no linear program for the mip engine: use the search engine", self.rule);
        }
        if self.engine == Engine::Mip && !self.method.has_programs() {
            refuse!(
                "the method {} has no integer program for the mip engine: use iterative, ks or rks",
                self.method
            );
        }
        if let Some(seconds) = self.time_limit {
            crate::model::limits::check_non_negative("the time limit", seconds)?;
        }
        if !(1..=256).contains(&self.threads) {
            refuse!("threads must be between 1 and 256, found {}", self.threads);
        }
        let counts = [
            ("the kernel size", self.kernel.size),
            ("the bucket size", self.kernel.bucket_size),
            ("drop-after", Some(self.kernel.drop_after)),
            ("the iteration limit", self.max_iterations),
        ];
        match counts.into_iter().find(|(_, count)| *count == Some(0)) {
            Some((name, _)) => refuse!("{name} must be at least 1"),
            None => Ok(()),
        }
    }
}
