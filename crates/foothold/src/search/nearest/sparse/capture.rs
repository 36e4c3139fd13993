//! The leader's problem against a rival who stays put, which has one table: the maximum capture problem.

use std::rc::Rc;

use crate::model::Site;
use crate::run::{MILLISECOND, Run, Running};
use crate::search::common::branch::Slice;
use crate::search::common::oracle::Oracle;
use crate::search::lagrangian::branching::{self, Goal};
use crate::search::lagrangian::node::Node;
use crate::search::lagrangian::swap;
use crate::search::lagrangian::table::CostTable;
use crate::search::nearest::sparse_game::SparseGame;

/// Most proofs end within this. A longer one is left to the slices, which threads can share.
const AT_ONCE: u64 = 200 * MILLISECOND;

impl SparseGame {
    fn capture_table(&self, run: &mut Run) -> Running<CostTable> {
        self.leaders_table(&self.game.remoteness(&[]), run).map(CostTable::Sparse)
    }

    /// Good sites for the leader, if the follower opened nothing.
    pub fn capture(&self, run: &mut Run) -> Running<Vec<Site>> {
        let mut sites = Vec::new();
        swap::improve(&self.capture_table(run)?, &[], &self.leaders_sites, &mut sites, self.game.p, run)
            .map(|()| sites)
    }

    /// Tries to prove the run's best position, where the follower does open nothing.
    pub fn prove_capture(&self, oracle: &mut dyn Oracle, run: &mut Run) -> Running {
        let table = Rc::new(self.capture_table(run)?);
        let mut root = Node::new(table.clone(), self.leaders_sites.clone(), &run.leader());
        let mut goal = BetterCapture { sparse: self, table: &table, oracle };
        let mut slice = Slice::of(AT_ONCE, run);
        if branching::converge(&mut root, &mut goal, run)? {
            run.raise_bound(self.scale.demand(root.bound).min(goal.oracle.cutoff(run)))?;
            branching::search(root, 1.0, &mut goal, &mut slice, run)?;
        }
        if slice.rest.is_empty() { run.raise_bound(goal.oracle.cutoff(run)) } else { Ok(()) }
    }
}

struct BetterCapture<'a> {
    sparse: &'a SparseGame,
    table: &'a CostTable,
    oracle: &'a mut dyn Oracle,
}

impl Goal for BetterCapture<'_> {
    fn limit(&self, run: &Run) -> i64 {
        self.sparse.scale.limit(self.oracle.cutoff(run))
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        let mut polished = sites.to_vec();
        swap::improve(self.table, &[], &self.sparse.leaders_sites, &mut polished, sites.len(), run)?;
        // Swaps go by rounded costs, so in f64 the position as given may still be the better one.
        for position in [&polished, sites] {
            if self.table.value(position) <= self.limit(run) {
                self.oracle.separate(position, None, run)?;
            }
        }
        Ok(())
    }
}
