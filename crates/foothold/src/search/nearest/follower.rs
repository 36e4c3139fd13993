//! The follower's problem where only its nearest store counts. Its table holds what the leader keeps of each customer.

use std::rc::Rc;

use super::column::Column;
use super::interchange::{Range, Scout};
use super::ranked::Arena;
use crate::model::{Firm, Game, Site};
use crate::run::{Position, Run, Running};
use crate::search::common::branch::Slice;
use crate::search::common::follower::Follower;
use crate::search::lagrangian::branching::{self, AT_ROOT, Goal};
use crate::search::lagrangian::node::Node;
use crate::search::lagrangian::swap;
use crate::search::lagrangian::table::Table;

pub(crate) struct NearestFollower {
    arena: Rc<Arena>,
    scout: Scout,
    table: Rc<Table>,
    columns: Vec<Column>,
    /// The reach of the leader that the table is written for.
    facing: Vec<f64>,
}

impl NearestFollower {
    pub fn new(arena: &Rc<Arena>) -> Self {
        let (n, m) = (arena.game.n(), arena.game.m);
        Self {
            arena: arena.clone(),
            scout: Scout::new(arena, 64),
            table: Rc::new(Table::new(n, m, Site::all(m))),
            columns: vec![Column::default(); n],
            facing: vec![f64::NAN; n],
        }
    }

    /// Rewrites the table for the customers whose distance to the leader has changed.
    fn face(&mut self, leader: &[Site], run: &mut Run) -> Running {
        let (arena, game) = (&*self.arena, &self.arena.game);
        let table = Rc::get_mut(&mut self.table).expect("no search outlives its call");
        run.spend(game.n() * leader.len())?;
        for (k, reach) in game.reach(leader).into_iter().enumerate() {
            if reach != self.facing[k] {
                self.facing[k] = reach;
                let kept =
                    |_, distance| arena.scale.units(game.weights[k] - game.captured(k, reach, distance));
                let put = |_, site, cost| table.costs_mut(site)[k] = cost;
                run.spend(self.columns[k].rewrite(arena, k, kept, put))?;
            }
        }
        Ok(())
    }

    fn demand(&self, reply: &[Site]) -> f64 {
        self.arena.game.follower_demand(&self.facing, &self.arena.game.reach(reply))
    }
}

impl Follower for NearestFollower {
    fn game(&self) -> &Game {
        &self.arena.game
    }

    fn remember(&mut self, reply: &[Site]) {
        self.scout.remember(reply);
    }

    fn strongest(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<(Vec<Site>, bool)> {
        let (sketch, limit) = (&self.arena.sketch, self.arena.sketch.scale.limit(enough));
        let (known, won) = self.scout.strongest(&sketch.row(Firm::Leader, leader), limit, run)?;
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
        let sketch = &self.arena.sketch;
        self.scout.search(&sketch.row(Firm::Leader, leader), start, sketch.scale.limit(enough), budget, run)
    }

    fn short_steps(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Vec<Site>> {
        let row = self.arena.sketch.row(Firm::Leader, leader);
        Ok(self.scout.adapt(&row, start, Range::Nearby, i64::MAX, run)?.0.sites.clone())
    }

    fn exhaust(&mut self, position: &mut Position, enough: f64, run: &mut Run) -> Running {
        self.face(&position.leader, run)?;
        let game = &self.arena.game;
        // With every site open the follower could do no better. This is in f64, so it ends the ties
        // that rounding would keep alive when r is more than the follower needs.
        let nearest: Vec<f64> = (0..game.n()).map(|k| game.row(k)[self.arena.order(k)[0].index()]).collect();
        let everything = game.follower_demand(&self.facing, &nearest);
        position.ceiling = game.precision.round_down(everything);

        let mut root = Node::new(self.table.clone(), self.arena.sites.clone(), &position.follower);
        let mut goal = BetterReply { follower: self, position, enough, everything };
        let limit = goal.limit(run);
        let alive = limit >= 0 && root.ascend(limit, AT_ROOT, i64::MAX, run)?;
        if alive {
            let ceiling = game.precision.round_down(game.total - self.arena.scale.demand(root.bound));
            goal.position.ceiling = goal.position.ceiling.min(ceiling);
            goal.consider(&root.chosen, run)?;
            branching::search(root, 1.0, &mut goal, &mut Slice { until: u64::MAX, rest: Vec::new() }, run)?;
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
        let arena = &self.follower.arena;
        let wanted = self.position.demand + arena.game.precision.follower_margin();
        if self.position.demand >= self.enough || wanted > self.everything {
            return -1;
        }
        arena.scale.limit(arena.game.total - wanted)
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        let NearestFollower { table, arena, .. } = self.follower;
        let mut polished = sites.to_vec();
        let finished = swap::improve(table, &[], &arena.sites, &mut polished, sites.len(), run);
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
