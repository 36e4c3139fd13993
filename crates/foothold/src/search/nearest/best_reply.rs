//! The proof of a reply, on a table of what the leader keeps of each customer.

use std::rc::Rc;

use crate::model::{SearchGame, Site};
use crate::run::{Position, Run, Running};
use crate::search::common::branch::Slice;
use crate::search::common::follower::Aim;
use crate::search::lagrangian::branching::{self, AT_ROOT, Goal};
use crate::search::lagrangian::node::Node;
use crate::search::lagrangian::swap;
use crate::search::lagrangian::table::CostTable;
use crate::search::support::scale::Scale;

pub(super) struct BestReply<'a> {
    pub game: &'a SearchGame,
    pub scale: Scale,
    pub sites: &'a [Site],
    pub table: &'a Rc<CostTable>,
    /// The remoteness of the leader that the table is written for.
    pub facing: &'a [f64],
    /// What the follower wins with every site open. This is in f64, so it ends the ties that rounding would
    /// keep alive when r is more than the follower needs.
    pub everything: f64,
    pub position: &'a mut Position,
    pub aim: Aim,
}

impl BestReply<'_> {
    /// As [`Follower::exhaust`](crate::search::Follower::exhaust), but for at most about `budget` work. Returns whether that was enough.
    pub fn exhaust(&mut self, budget: u64, run: &mut Run) -> Running<bool> {
        self.lower_ceiling(self.everything);
        let mut root = Node::new(self.table.clone(), self.sites.to_vec(), &self.position.follower);
        let limit = self.limit(run);
        if limit < 0 || !root.ascend(limit, AT_ROOT, i64::MAX, run)? {
            return Ok(true);
        }
        self.lower_ceiling(self.game.total - self.scale.demand(root.bound));
        self.consider(&root.chosen, run)?;
        let mut slice = Slice::of(budget.min(self.aim.until.saturating_sub(run.work())), run);
        branching::search(root, 1.0, self, &mut slice, run).map(|()| slice.rest.is_empty())
    }

    pub fn lower_ceiling(&mut self, bound: f64) {
        self.position.ceiling = self.position.ceiling.min(self.game.precision.round_down(bound));
    }
}

impl Goal for BestReply<'_> {
    fn limit(&self, _: &Run) -> i64 {
        let wanted = self.position.demand + self.aim.margin;
        if self.position.demand >= self.aim.enough || wanted > self.everything.min(self.position.ceiling) {
            return -1;
        }
        self.scale.limit(self.game.total - wanted)
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        let mut polished = sites.to_vec();
        let finished = swap::improve(self.table, &[], self.sites, &mut polished, sites.len(), run);
        // Swaps go by rounded costs, so in f64 the position as given may still be the better one.
        for reply in [sites, &polished] {
            let demand = self.game.follower_demand(self.facing, &self.game.remoteness(reply));
            if demand > self.position.demand {
                self.position.follower = reply.to_vec();
                self.position.demand = demand;
                self.position.follower.sort_unstable();
            }
        }
        finished
    }
}
