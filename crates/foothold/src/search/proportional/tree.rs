//! Branch and bound for either firm. A node moves fractional sites towards the best of its relaxation, and
//! is bounded by the cuts on the way, and by their mean.

use super::matrix::View;
use super::node::{Node, largest};
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::cut::Cut;

/// The most steps for a node that has no parent to start from, and for one that has.
const FIRST_STEPS: usize = 60;
const LATER_STEPS: usize = 12;

/// The other firm, and what the search is for.
pub(super) trait Rival {
    /// Positions that leave it this much or more are of no interest.
    fn cutoff(&self, run: &Run) -> f64;

    /// A cut on the node's candidates, at the tangent points of its fractional sites. `step` counts the node's cuts.
    fn cut(&mut self, view: &mut View, node: &Node, step: usize, cut: &mut Cut, run: &mut Run) -> Running;

    /// Settles a position that the cuts can't rule out.
    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running;

    /// Takes a bound on all the root's positions.
    fn report(&mut self, bound: f64, run: &mut Run) -> Running;

    /// A candidate that it would rather have settled than any other.
    fn contested(&mut self, _node: &Node, _: &mut Run) -> Running<Option<Site>> {
        Ok(None)
    }
}

/// A cut's bound. Clears `keep` for each candidate that would take it past the cutoff.
fn bound_by(cut: &Cut, to_open: usize, cutoff: f64, keep: &mut [bool]) -> f64 {
    let chosen = largest(&cut.gains, to_open);
    let bound = cut.total - chosen.iter().map(|&index| cut.gains[index]).sum::<f64>();
    let needed = cut.gains[chosen[to_open - 1]] + bound - cutoff;
    keep.iter_mut().zip(&cut.gains).for_each(|(keep, &gain)| *keep &= gain > needed);
    bound
}

/// Raises a node's bound, and drops candidates. Returns whether a position of interest may remain.
/// A root reports its bounds, and goes on even where it can't be ruled out.
pub(super) fn ascend(
    node: &mut Node,
    is_root: bool,
    view: &mut View,
    rival: &mut dyn Rival,
    run: &mut Run,
) -> Running<bool> {
    let (steps, head_start) = if node.mean.is_some() { (LATER_STEPS, 4.0) } else { (FIRST_STEPS, 2.0) };
    let mut cut = Cut::default();
    node.restart();
    for step in 0..steps {
        if node.candidates.len() <= node.to_open {
            break;
        }
        rival.cut(view, node, step, &mut cut, run)?;
        run.spend(300 + 20 * node.candidates.len())?;
        let (cutoff, mut keep) = (rival.cutoff(run), vec![true; node.candidates.len()]);
        let (mean, part) = (
            node.mean.get_or_insert_with(|| cut.clone()),
            if node.to_open == 1 { 1.0 } else { 2.0 / (step as f64 + head_start) },
        );
        mean.total += part * (cut.total - mean.total);
        mean.gains.iter_mut().zip(&cut.gains).for_each(|(mean, gain)| *mean += part * (gain - *mean));
        node.bound = [&cut, mean]
            .into_iter()
            .map(|cut| bound_by(cut, node.to_open, cutoff, &mut keep))
            .fold(node.bound, f64::max);
        if is_root {
            rival.report(node.bound.min(cutoff), run)?;
        }
        if node.bound >= cutoff || keep.iter().filter(|&&keep| keep).count() < node.to_open {
            return Ok(false);
        }
        // No bound can pass the relaxation's value, which is about the cut's at these fractions.
        let is_hopeless = step >= 2 && !is_root && cut.demand_at(&node.x) < cutoff;
        if node.to_open > 1 {
            node.step(&cut.gains, &keep);
        }
        node.retain(&keep);
        if is_hopeless || node.to_open == 1 {
            break;
        }
    }
    Ok(node.candidates.len() >= node.to_open)
}

/// Gives the rival every position of the node that may be of interest, or leaves some in the slice.
pub(super) fn search(
    mut node: Node,
    mut share: f64,
    view: &mut View,
    rival: &mut dyn Rival,
    slice: &mut Slice,
    run: &mut Run,
) -> Running {
    while node.candidates.len() >= node.to_open {
        if node.to_open == 0 || node.candidates.len() == node.to_open {
            let mut sites = [&node.open[..], &node.candidates[..node.to_open]].concat();
            sites.sort_unstable();
            return rival.consider(&sites, run);
        }
        if !ascend(&mut node, false, view, rival, run)? {
            break;
        }
        let contested = if node.to_open > 1 { rival.contested(&node, run)? } else { None };
        let index = node
            .candidates
            .iter()
            .position(|&site| Some(site) == contested)
            .unwrap_or_else(|| node.favourite());
        search(node.split(index), share / 4.0, view, rival, slice, run)?;
        share *= 0.75;
        if run.work() >= slice.until {
            slice.rest.push(Branch::new(node.open, node.candidates, share));
            break;
        }
    }
    Ok(())
}
