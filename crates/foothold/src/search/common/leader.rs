//! The seam between the methods and the leader's search.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::branch::Branch;
use super::mean_costs::MeanCosts;
use super::oracle::{BestReplyOracle, Oracle};
use super::tree::TreeKind;
use crate::model::Site;
use crate::run::{Run, Running};

/// Takes each better lower bound.
pub(crate) type BoundSink<'a> = &'a mut dyn FnMut(f64, &mut Run) -> Running;

/// What the root's bound showed.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct RootFindings {
    /// Every position worth less than the cutoff lies within these sites.
    pub candidates: Vec<Site>,
    /// The tree to start with, and perhaps a rival that may prove the faster.
    pub trees: Vec<TreeKind>,
}

/// Keeps its trees from one search to the next. Every oracle it is given must know the replies of those before,
/// and either all are restricted or none is.
pub(crate) trait LeaderSearch {
    /// Bounds the positions within `candidates`, of which `start` is one.
    fn plan(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        oracle: &mut dyn Oracle,
        report: BoundSink,
        run: &mut Run,
    ) -> Running<RootFindings>;

    /// Plans a proof that the run's best position is optimal.
    fn plan_proof(&mut self, oracle: &mut BestReplyOracle, run: &mut Run) -> Running<RootFindings>;

    /// Lets its trees prune by a mixed reply too, and puts those that do so first in the plan.
    /// It must not be given a restricted oracle afterwards.
    fn learn_mixed_reply(&mut self, _costs: &Rc<[MeanCosts]>, _plan: &mut RootFindings) {}

    /// Searches a branch for about `budget` work, and returns what is left of it, deepest first.
    fn explore(
        &mut self,
        branch: Branch,
        kind: TreeKind,
        oracle: &mut dyn Oracle,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Branch>>;
}
