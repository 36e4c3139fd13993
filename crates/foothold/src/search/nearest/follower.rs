//! The follower's problem where only its nearest store counts. Its table holds what the leader keeps of each customer.

use std::rc::Rc;

use super::column::Column;
use super::interchange::Interchange;
use super::ranked::RankedGame;
use crate::model::{Firm, Game, Site};
use crate::run::{Position, Run, Running};
use crate::search::common::branch::Slice;
use crate::search::common::follower::Follower;
use crate::search::common::multistart::Range;
use crate::search::lagrangian::branching::{self, AT_ROOT, Goal};
use crate::search::lagrangian::node::Node;
use crate::search::lagrangian::swap;
use crate::search::lagrangian::table::Table;

/// Replies that are tried as they are, and as starts. More refute more positions, but each costs a pass.
const RECENT: usize = 64;

pub(crate) struct NearestFollower {
    ranked: Rc<RankedGame>,
    interchange: Interchange,
    table: Rc<Table>,
    columns: Vec<Column>,
    /// The reach of the leader that the table is written for.
    facing: Vec<f64>,
}

impl NearestFollower {
    pub fn new(ranked: &Rc<RankedGame>) -> Self {
        let (n, m) = (ranked.game.n(), ranked.game.m);
        Self {
            ranked: ranked.clone(),
            interchange: Interchange::new(ranked, RECENT),
            table: Rc::new(Table::new(n, m, Site::all(m))),
            columns: vec![Column::default(); n],
            facing: vec![f64::NAN; n],
        }
    }

    /// Rewrites the table for the customers whose distance to the leader has changed.
    fn face(&mut self, leader: &[Site], run: &mut Run) -> Running {
        let (ranked, game) = (&*self.ranked, &self.ranked.game);
        let table = Rc::get_mut(&mut self.table).expect("no search outlives its call");
        run.spend(game.n() * leader.len())?;
        for (k, reach) in game.reach(leader).into_iter().enumerate() {
            if reach != self.facing[k] {
                self.facing[k] = reach;
                let kept =
                    |_, distance| ranked.scale.units(game.weights[k] - game.captured(k, reach, distance));
                let put = |_, site, cost| table.costs_mut(site)[k] = cost;
                run.spend(self.columns[k].rewrite(ranked, k, kept, put))?;
            }
        }
        Ok(())
    }

    fn demand(&self, reply: &[Site]) -> f64 {
        self.ranked.game.follower_demand(&self.facing, &self.ranked.game.reach(reply))
    }
}

impl Follower for NearestFollower {
    fn game(&self) -> &Game {
        &self.ranked.game
    }

    fn remember(&mut self, reply: &[Site]) {
        self.interchange.remember(reply);
    }

    fn strongest(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<(Vec<Site>, bool)> {
        let (quantised, limit) = (&self.ranked.quantised, self.ranked.quantised.scale.limit(enough));
        let (known, won) = self.interchange.strongest(&quantised.row(Firm::Leader, leader), limit, run)?;
        Ok((known.sites.clone(), won > limit))
    }

    fn swaps(
        &mut self,
        leader: &[Site],
        start: &[Site],
        enough: f64,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Site>> {
        let quantised = &self.ranked.quantised;
        self.interchange.search(
            &quantised.row(Firm::Leader, leader),
            start,
            quantised.scale.limit(enough),
            budget,
            run,
        )
    }

    fn short_steps(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Vec<Site>> {
        let row = self.ranked.quantised.row(Firm::Leader, leader);
        Ok(self.interchange.adapt(&row, start, Range::Nearby, i64::MAX, run)?.0.sites.clone())
    }

    fn exhaust(&mut self, position: &mut Position, enough: f64, run: &mut Run) -> Running {
        self.face(&position.leader, run)?;
        let game = &self.ranked.game;
        // With every site open the follower could do no better. This is in f64, so it ends the ties
        // that rounding would keep alive when r is more than the follower needs.
        let nearest: Vec<f64> = (0..game.n()).map(|k| game.row(k)[self.ranked.order(k)[0].index()]).collect();
        let everything = game.follower_demand(&self.facing, &nearest);
        position.ceiling = game.precision.round_down(everything);

        let mut root = Node::new(self.table.clone(), self.ranked.sites.clone(), &position.follower);
        let mut goal = BetterReply { follower: self, position, enough, everything };
        let limit = goal.limit(run);
        let alive = limit >= 0 && root.ascend(limit, AT_ROOT, i64::MAX, run)?;
        if alive {
            let ceiling = game.precision.round_down(game.total - self.ranked.scale.demand(root.bound));
            goal.position.ceiling = goal.position.ceiling.min(ceiling);
            goal.consider(&root.chosen, run)?;
            branching::search(root, 1.0, &mut goal, &mut Slice::endless(), run)?;
        }
        Ok(())
    }
}

struct BetterReply<'a> {
    follower: &'a NearestFollower,
    position: &'a mut Position,
    enough: f64,
    everything: f64,
}

impl Goal for BetterReply<'_> {
    fn limit(&self, _: &Run) -> i64 {
        let ranked = &self.follower.ranked;
        let wanted = self.position.demand + ranked.game.precision.follower_margin();
        if self.position.demand >= self.enough || wanted > self.everything {
            return -1;
        }
        ranked.scale.limit(ranked.game.total - wanted)
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        let NearestFollower { table, ranked, .. } = self.follower;
        let mut polished = sites.to_vec();
        let finished = swap::improve(table, &[], &ranked.sites, &mut polished, sites.len(), run);
        // Swaps go by rounded costs, so in f64 the position as given may still be the better one.
        for reply in [sites, &polished] {
            let demand = self.follower.demand(reply);
            if demand > self.position.demand {
                (self.position.follower, self.position.demand) = (reply.to_vec(), demand);
                self.position.follower.sort_unstable();
            }
        }
        finished
    }
}
