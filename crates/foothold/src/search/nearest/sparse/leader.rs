//! The leader's search on a reduced game.

use std::rc::Rc;

use super::tables::SparseTables;
use crate::model::Site;
use crate::model::limits::all_pairs_fit;
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::leader::{BoundSink, LeaderSearch, RootFindings};
use crate::search::common::mean_costs::MeanCosts;
use crate::search::common::oracle::{BestReplyOracle, Oracle};
use crate::search::common::tree::{Tree, TreeKind};
use crate::search::nearest::leader::{NearestSearch, favour_lanes, trees_for_a_wide_gap};
use crate::search::nearest::mixture::MixtureTree;
use crate::search::nearest::ranked::RankedGame;
use crate::search::nearest::sparse_game::SparseGame;

pub(crate) struct SparseSearch {
    sparse: Rc<SparseGame>,
    mixture: MixtureTree,
    /// The other trees, on all pairs of the merged customers.
    dense: Option<NearestSearch>,
    mixed_reply: Option<Rc<[MeanCosts]>>,
}

impl SparseSearch {
    pub fn new(sparse: &Rc<SparseGame>) -> Self {
        Self {
            sparse: sparse.clone(),
            mixture: MixtureTree::new(Box::new(SparseTables::new(sparse))),
            dense: None,
            mixed_reply: None,
        }
    }
}

impl LeaderSearch for SparseSearch {
    fn plan(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        oracle: &mut dyn Oracle,
        report: BoundSink,
        run: &mut Run,
    ) -> Running<RootFindings> {
        let (candidates, _) = self.mixture.bound_root(candidates, start, oracle, report, run)?;
        Ok(RootFindings { candidates, trees: vec![TreeKind::Mixture] })
    }

    fn plan_proof(&mut self, oracle: &mut BestReplyOracle, run: &mut Run) -> Running<RootFindings> {
        let sparse = self.sparse.clone();
        let start = run.leader();
        oracle.family.learn(&sparse.game, &run.best.follower);
        let mut plan =
            self.plan(&sparse.leaders_sites, &start, oracle, &mut |bound, run| run.raise_bound(bound), run)?;
        // Beside all demand every gap is small here, so it says nothing of how close a mean of replies comes.
        if sparse.game.r > 0 && all_pairs_fit(sparse.game.n(), sparse.game.m) {
            plan.trees = trees_for_a_wide_gap(&sparse.game);
        }
        Ok(plan)
    }

    fn learn_mixed_reply(&mut self, costs: &Rc<[MeanCosts]>, plan: &mut RootFindings) {
        let game = &self.sparse.game;
        self.mixed_reply = Some(costs.clone());
        if let Some(dense) = &mut self.dense {
            dense.learn_mixed_reply(costs, plan);
        } else if all_pairs_fit(game.n(), game.m) {
            favour_lanes(game, plan);
        }
    }

    fn explore(
        &mut self,
        branch: Branch,
        kind: TreeKind,
        oracle: &mut dyn Oracle,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Branch>> {
        // A move of a local search is too short to be worth laying out all pairs.
        if kind != TreeKind::Mixture && branch.share > 0.0 {
            if self.dense.is_none() {
                let ranked = Rc::new(RankedGame::new(&self.sparse.game, run)?);
                self.dense = Some(NearestSearch::new(&ranked, self.mixed_reply.clone()));
            }
            if let Some(dense) = &mut self.dense {
                return dense.explore(branch, kind, oracle, budget, run);
            }
        }
        let mut slice = Slice::of(budget, run);
        if branch.open.len() + branch.candidates.len() >= self.sparse.game.p {
            self.mixture.search(branch, oracle, &mut slice, run)?;
        }
        Ok(slice.rest)
    }
}
