//! Branch and bound on one table, with the multipliers carried down the tree. A node branches on its most doubtful site.

use super::ascent::Effort;
use super::node::Node;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::branch::Slice;
use crate::search::common::open_or_ban::{Brancher, Subproblem};

/// The root's ascent drops most candidates, so it is long. A node starts near its best, and there are many.
pub(crate) const AT_ROOT: Effort = Effort { steps: 300, patience: 10, first_step: 1.0 };
const AT_NODE: Effort = Effort { steps: 60, patience: 6, first_step: 1.0 };

/// An ascent is repeated while it leaves at most this share of the gap. Slower ones lose to branching.
const STILL_CONVERGING: f64 = 0.8;
/// With fewer sites to open than this, seeking those that are forced costs more than branching on them.
const MANY_TO_OPEN: usize = 8;

/// What the search on one table searches for.
pub(crate) trait Goal {
    /// The largest table value that is still of interest.
    fn limit(&self, run: &Run) -> i64;

    /// Values a position that the table can't rule out.
    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running;
}

pub(crate) fn search(
    node: Node,
    share: f64,
    goal: &mut dyn Goal,
    slice: &mut Slice,
    run: &mut Run,
) -> Running {
    OnOneTable(goal).search(node, share, slice, run)
}

/// Ascends a root again and again, with its chosen sites given to the goal in between, while that narrows the gap.
/// Returns whether the root lives.
pub(crate) fn converge(root: &mut Node, goal: &mut dyn Goal, run: &mut Run) -> Running<bool> {
    let mut gap = i64::MAX;
    loop {
        let limit = goal.limit(run);
        if limit < 0 || !root.ascend(limit, AT_ROOT, i64::MAX, run)? {
            return Ok(false);
        }
        goal.consider(&root.sites.position_with(&root.chosen), run)?;
        let narrowed = goal.limit(run) - root.bound;
        if narrowed as f64 >= STILL_CONVERGING * gap as f64 {
            return Ok(true);
        }
        gap = narrowed;
    }
}

struct OnOneTable<'a>(&'a mut dyn Goal);

impl Brancher for OnOneTable<'_> {
    type Node = Node;

    fn sites(node: &Node) -> &Subproblem {
        &node.sites
    }

    fn settle(&mut self, node: &Node, position: &[Site], run: &mut Run) -> Running {
        if node.table.value(position) <= self.0.limit(run) { self.0.consider(position, run) } else { Ok(()) }
    }

    fn branch(&mut self, node: &mut Node, run: &mut Run) -> Running<Option<Node>> {
        loop {
            if node.sites.to_open == 1 {
                return open_last(node, self.0, run).map(|()| None);
            }
            if !node.ascend(self.0.limit(run), AT_NODE, i64::MAX, run)? {
                return Ok(None);
            }
            self.settle(node, &node.sites.position_with(&node.chosen), run)?;
            if node.sites.to_open < MANY_TO_OPEN || !node.open_forced(self.0.limit(run), run)? {
                return Ok(Some(node.split()));
            }
            // The only position left is the one just settled.
            if node.sites.to_open == 0 || node.sites.candidates.len() == node.sites.to_open {
                return Ok(None);
            }
        }
    }
}

/// With one site left to open, a single pass gives every position's value.
fn open_last(node: &Node, goal: &mut dyn Goal, run: &mut Run) -> Running {
    run.spend(node.table.work(node.sites.candidates.len() + node.sites.open.len()))?;
    let mut values = Vec::new();
    node.table.capped_sums(&node.sites.candidates, &node.table.least_costs(&node.sites.open), &mut values);
    let limit = goal.limit(run);
    let pairs = values.into_iter().map(i64::from).zip(node.sites.candidates.iter().copied());
    let mut survivors: Vec<(i64, Site)> = pairs.filter(|&(value, _)| value <= limit).collect();
    survivors.sort_unstable();
    for (value, site) in survivors {
        if value <= goal.limit(run) {
            goal.consider(&node.sites.position_with(&[site]), run)?;
        }
    }
    Ok(())
}
