//! Branch and bound on one table, with the multipliers carried down the tree.
//!
//! It serves the follower, the p-median, and the leader where the LP bound is close. Each node opens its
//! most doubtful site in a child and then bans it, so the two sides cover every position once.

use super::kernels;
use super::node::{Effort, Node};
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::sort;

pub(crate) const AT_ROOT: Effort = Effort { steps: 300, patience: 10, first_step: 1.0 };
const AT_NODE: Effort = Effort { steps: 60, patience: 6, first_step: 1.0 };

/// What the search on one table searches for.
pub(crate) trait Goal {
    /// The largest table value that is still of interest.
    fn limit(&self, run: &Run) -> i64;

    /// Values a position that the table can't rule out.
    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running;
}

pub(crate) fn search(
    mut node: Node,
    mut share: f64,
    goal: &mut dyn Goal,
    slice: &mut Slice,
    run: &mut Run,
) -> Running {
    loop {
        if node.candidates.len() < node.to_open {
            return Ok(());
        }
        if node.to_open == 0 || node.candidates.len() == node.to_open {
            return consider(&node, &node.candidates[..node.to_open], goal, run);
        }
        if node.to_open == 1 {
            return open_last(&node, goal, run);
        }
        if !node.ascend(goal.limit(run), AT_NODE, i64::MAX, run)? {
            return Ok(());
        }
        consider(&node, &node.chosen, goal, run)?;

        let site = node.doubtful;
        node.ban(site);
        let mut child = node.clone();
        child.open.push(site);
        child.to_open -= 1;
        search(child, share / 4.0, goal, slice, run)?;
        share *= 0.75;
        if run.work() >= slice.until {
            slice.rest.push(Branch::new(node.open, node.candidates, share));
            return Ok(());
        }
    }
}

fn consider(node: &Node, more: &[Site], goal: &mut dyn Goal, run: &mut Run) -> Running {
    let sites = node.position_with(more);
    if node.table.value(&sites) <= goal.limit(run) { goal.consider(&sites, run) } else { Ok(()) }
}

/// With one site left to open, a single pass gives every position's value.
fn open_last(node: &Node, goal: &mut dyn Goal, run: &mut Run) -> Running {
    run.spend(node.table.work(node.candidates.len() + node.open.len()))?;
    let mut values = Vec::new();
    kernels::capped_sums(&node.table, &node.candidates, &node.table.least_costs(&node.open), &mut values);
    let limit = goal.limit(run);
    let pairs = values.into_iter().map(i64::from).zip(node.candidates.iter().copied());
    let mut survivors: Vec<(i64, Site)> = pairs.filter(|&(value, _)| value <= limit).collect();
    sort::by_key(&mut survivors, |(value, site)| value << 16 | site.index() as i64);
    for (value, site) in survivors {
        if value <= goal.limit(run) {
            goal.consider(&node.position_with(&[site]), run)?;
        }
    }
    Ok(())
}
