//! Branch and bound for either firm. A node moves fractional sites towards the best of its relaxation, and
//! is bounded by the cuts on the way, and by their mean.

use super::matrix::View;
use super::node::FractionalNode;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::branch::Slice;
use crate::search::common::cut::Cut;
use crate::search::common::open_or_ban::{Brancher, Subproblem};
use crate::search::support::selection::largest;

/// How hard one ascent tries.
struct AscentPlan {
    /// More give a better bound, but branching is often the quicker way.
    steps: usize,
    /// The number of steps that the inherited mean counts as. The larger it is, the less a new cut changes it.
    head_start: f64,
}

const FROM_SCRATCH: AscentPlan = AscentPlan { steps: 60, head_start: 2.0 };
const FROM_A_PARENT: AscentPlan = AscentPlan { steps: 12, head_start: 4.0 };
/// Steps after which the fractions are good enough to show that a node can't be ruled out.
const STEPS_TO_GIVE_UP: usize = 2;

/// The other firm, and what the search is for.
pub(super) trait Rival {
    /// Positions that leave it this much or more are of no interest.
    fn cutoff(&self, run: &Run) -> f64;

    /// A cut on the node's candidates, at the tangent points of its fractional sites. `step` counts the node's cuts.
    fn cut(
        &mut self,
        view: &mut View,
        node: &FractionalNode,
        step: usize,
        cut: &mut Cut,
        run: &mut Run,
    ) -> Running;

    /// Settles a position that the cuts can't rule out.
    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running;

    /// Takes a bound on all the root's positions.
    fn report(&mut self, bound: f64, run: &mut Run) -> Running;

    /// A candidate that it would rather have settled than any other.
    fn contested(&mut self, _node: &FractionalNode, _: &mut Run) -> Running<Option<Site>> {
        Ok(None)
    }
}

/// A cut's bound. Clears `keep` for each candidate that would take it past the cutoff.
fn bound_by(cut: &Cut, to_open: usize, cutoff: f64, keep: &mut [bool]) -> f64 {
    let chosen = largest(&cut.gains, to_open);
    let bound = cut.total - chosen.iter().sum::<f64>();
    let needed = chosen[to_open - 1] + bound - cutoff;
    for (keep, &gain) in keep.iter_mut().zip(&cut.gains) {
        *keep &= gain > needed;
    }
    bound
}

/// Raises a node's bound, and drops candidates. Returns whether a position of interest may remain.
/// A root reports its bounds, and goes on even where it can't be ruled out.
pub(super) fn ascend(
    node: &mut FractionalNode,
    is_root: bool,
    view: &mut View,
    rival: &mut dyn Rival,
    run: &mut Run,
) -> Running<bool> {
    let effort = if node.mean.is_some() { FROM_A_PARENT } else { FROM_SCRATCH };
    let mut cut = Cut::default();
    node.restart();
    for step in 0..effort.steps {
        if node.sites.candidates.len() <= node.sites.to_open {
            break;
        }
        rival.cut(view, node, step, &mut cut, run)?;
        run.spend(300 + 20 * node.sites.candidates.len())?;
        let mean = node.mean.get_or_insert_with(|| cut.clone());
        // With one site to open a cut is exact, and no mean is better.
        let part = if node.sites.to_open == 1 { 1.0 } else { 2.0 / (step as f64 + effort.head_start) };
        mean.move_towards(&cut, part);
        let cutoff = rival.cutoff(run);
        let mut keep = vec![true; node.sites.candidates.len()];
        for cut in [&cut, mean] {
            node.bound = node.bound.max(bound_by(cut, node.sites.to_open, cutoff, &mut keep));
        }
        if is_root {
            rival.report(node.bound.min(cutoff), run)?;
        }
        if node.bound >= cutoff || keep.iter().filter(|&&keep| keep).count() < node.sites.to_open {
            return Ok(false);
        }
        // No bound can pass the relaxation's value, which is about the cut's at these fractions.
        let is_hopeless = step >= STEPS_TO_GIVE_UP && !is_root && cut.demand_at(&node.x) < cutoff;
        if node.sites.to_open > 1 {
            node.step(&cut.gains, &keep);
        }
        node.retain(&keep);
        if is_hopeless || node.sites.to_open == 1 {
            break;
        }
    }
    Ok(node.sites.candidates.len() >= node.sites.to_open)
}

/// Gives the rival every position of the node that may be of interest, or leaves some in the slice.
pub(super) fn search(
    node: FractionalNode,
    share: f64,
    view: &mut View,
    rival: &mut dyn Rival,
    slice: &mut Slice,
    run: &mut Run,
) -> Running {
    ByTangents { view, rival }.search(node, share, slice, run)
}

struct ByTangents<'a> {
    view: &'a mut View,
    rival: &'a mut dyn Rival,
}

impl Brancher for ByTangents<'_> {
    type Node = FractionalNode;

    fn sites(node: &FractionalNode) -> &Subproblem {
        &node.sites
    }

    fn settle(&mut self, _: &FractionalNode, position: &[Site], run: &mut Run) -> Running {
        self.rival.consider(position, run)
    }

    fn branch(&mut self, node: &mut FractionalNode, run: &mut Run) -> Running<Option<FractionalNode>> {
        if !ascend(node, false, self.view, self.rival, run)? {
            return Ok(None);
        }
        let contested = if node.sites.to_open > 1 { self.rival.contested(node, run)? } else { None };
        let contested = node.sites.candidates.iter().position(|&site| Some(site) == contested);
        Ok(Some(node.split(contested.unwrap_or_else(|| node.favourite()))))
    }
}
