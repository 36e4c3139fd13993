//! Branching on one site: a child opens it, and the node then bans it. The two sides cover every position once.

use super::branch::{Branch, Slice};
use crate::model::Site;
use crate::run::{Run, Running};

/// A guess at the part of a node's tree that lies under its child. It only feeds the estimate of progress.
const CHILDS_SHARE: f64 = 0.25;

/// The positions that hold `open`, and `to_open` of the `candidates`.
#[derive(Clone)]
pub(crate) struct Subproblem {
    pub open: Vec<Site>,
    pub candidates: Vec<Site>,
    pub to_open: usize,
}

impl Subproblem {
    pub fn root(candidates: Vec<Site>, to_open: usize) -> Self {
        Self { open: Vec::new(), candidates, to_open }
    }

    pub fn of_branch(branch: Branch, stores: usize) -> Self {
        Self { to_open: stores - branch.open.len(), open: branch.open, candidates: branch.candidates }
    }

    /// The open sites and some more, sorted.
    pub fn position_with(&self, more: &[Site]) -> Vec<Site> {
        let mut sites = [&self.open, more].concat();
        sites.sort_unstable();
        sites
    }

    /// The site must have left the candidates.
    pub fn open_site(&mut self, site: Site) {
        self.open.push(site);
        self.to_open -= 1;
    }

    pub fn holds(&self, position: &[Site]) -> bool {
        self.open.iter().all(|site| position.contains(site))
            && position.iter().all(|site| self.open.contains(site) || self.candidates.contains(site))
    }
}

/// A bound, and a choice of the site to branch on.
pub(crate) trait Brancher {
    type Node;

    fn sites(node: &Self::Node) -> &Subproblem;

    /// Settles the only position that a node has.
    fn settle(&mut self, node: &Self::Node, position: &[Site], run: &mut Run) -> Running;

    /// Bounds the node. If it lives, bans a site in it, and returns the child that opens that site.
    fn branch(&mut self, node: &mut Self::Node, run: &mut Run) -> Running<Option<Self::Node>>;

    /// Searches depth first. Once the slice is used up, it leaves the rest of the node there.
    fn search(&mut self, mut node: Self::Node, mut share: f64, slice: &mut Slice, run: &mut Run) -> Running {
        loop {
            let sites = Self::sites(&node);
            if sites.candidates.len() < sites.to_open {
                return Ok(());
            }
            if sites.to_open == 0 || sites.candidates.len() == sites.to_open {
                return self.settle(&node, &sites.position_with(&sites.candidates[..sites.to_open]), run);
            }
            let Some(child) = self.branch(&mut node, run)? else { return Ok(()) };
            self.search(child, share * CHILDS_SHARE, slice, run)?;
            share *= 1.0 - CHILDS_SHARE;
            if run.work() >= slice.until {
                let Subproblem { open, candidates, .. } = Self::sites(&node).clone();
                slice.rest.push(Branch::new(open, candidates, share));
                return Ok(());
            }
        }
    }
}
