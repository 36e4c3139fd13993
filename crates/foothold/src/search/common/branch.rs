//! A part of the leader's tree, which can be put aside, resumed, or given to another core.

use serde::{Deserialize, Serialize};

use crate::model::Site;
use crate::run::Run;

/// Every position that holds all of `open`, and otherwise only `candidates`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Branch {
    pub open: Vec<Site>,
    pub candidates: Vec<Site>,
    /// If not empty, it cuts the candidates into runs: the sites in each, and how many of them open.
    pub runs: Vec<[usize; 2]>,
    /// A guess at its part of the whole tree, for showing progress.
    pub share: f64,
}

impl Branch {
    pub fn new(open: Vec<Site>, candidates: Vec<Site>, share: f64) -> Self {
        Self { open, candidates, runs: Vec::new(), share }
    }

    pub fn root(candidates: Vec<Site>) -> Self {
        Self::new(Vec::new(), candidates, 1.0)
    }

    /// The positions that hold `open` and otherwise only sites of `allowed`.
    pub fn around(open: Vec<Site>, allowed: &[Site]) -> Self {
        let candidates = allowed.iter().filter(|site| !open.contains(site)).copied().collect();
        Self::new(open, candidates, 0.0)
    }

    /// The positions that open each group's number of stores among that group's sites. No two groups share a site.
    pub fn of_groups<'a>(groups: impl Iterator<Item = (&'a [Site], usize)>, share: f64) -> Self {
        let mut branch = Self::new(Vec::new(), Vec::new(), share);
        for (sites, stores) in groups {
            if sites.len() == stores {
                branch.open.extend(sites);
            } else {
                branch.candidates.extend(sites);
                branch.runs.push([sites.len(), stores]);
            }
        }
        branch
    }

    /// Its groups of sites, each with the number of the p stores that open there.
    pub fn groups(&self, p: usize) -> Vec<(&[Site], usize)> {
        let whole = [[self.candidates.len(), p - self.open.len()]];
        let mut groups = vec![(&self.open[..], self.open.len())];
        let mut rest = &self.candidates[..];
        let runs = if self.runs.is_empty() { &whole[..] } else { &self.runs };
        for &[length, stores] in runs {
            groups.push((&rest[..length], stores));
            rest = &rest[length..];
        }
        groups.retain(|&(_, stores)| stores > 0);
        groups
    }
}

/// A budget of work, and the branches that were still open when it ran out, deepest first.
pub(crate) struct Slice {
    pub until: u64,
    pub rest: Vec<Branch>,
}

impl Slice {
    pub fn of(budget: u64, run: &Run) -> Self {
        Self { until: run.work().saturating_add(budget), rest: Vec::new() }
    }
}
