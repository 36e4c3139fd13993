//! The methods, their engines, and the parameters of kernel search.

use serde::{Deserialize, Serialize};

use crate::names::named_enum;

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
