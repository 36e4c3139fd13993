//! A part of the leader's tree, which can be put aside, resumed, or given to another core.

use serde::{Deserialize, Serialize};

use crate::model::Site;

/// Every position that holds all of `open`, and otherwise only `candidates`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Branch {
    pub open: Vec<Site>,
    pub candidates: Vec<Site>,
    /// A guess at its part of the whole tree, for showing progress.
    pub share: f64,
}

impl Branch {
    pub fn root(candidates: Vec<Site>) -> Self {
        Self { open: Vec::new(), candidates, share: 1.0 }
    }

    /// The positions that hold `open` and otherwise only sites of `allowed`.
    pub fn around(open: Vec<Site>, allowed: &[Site]) -> Self {
        let candidates = allowed.iter().filter(|site| !open.contains(site)).copied().collect();
        Self { open, candidates, share: 0.0 }
    }
}

/// A budget of work, and the branches that were still open when it ran out, deepest first.
pub(crate) struct Slice {
    pub until: u64,
    pub rest: Vec<Branch>,
}
