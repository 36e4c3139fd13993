//! The follower's problem on a reduced game. Its table holds what the leader keeps of each customer.

use std::rc::Rc;

use crate::model::{SearchGame, Site};
use crate::run::{MILLISECOND, Position, Run, Running};
use crate::search::common::follower::{Aim, Follower};
use crate::search::common::multistart::{Multistart, Range};
use crate::search::common::recent::Recent;
use crate::search::lagrangian::branching::Goal;
use crate::search::lagrangian::sparse::SparseTable;
use crate::search::lagrangian::swap;
use crate::search::lagrangian::table::CostTable;
use crate::search::nearest::best_reply::BestReply;
use crate::search::nearest::parts::{self, Patience};
use crate::search::nearest::sparse_game::SparseGame;

/// Replies that are tried as they are, and as starts. Swaps are so cheap here that more would save nothing.
const RECENT: usize = 8;
/// Most proofs end within this, which is about what solving by parts takes.
const BEFORE_PARTS: u64 = 2 * MILLISECOND;

pub(crate) struct SparseFollower {
    sparse: Rc<SparseGame>,
    recent: Recent<Vec<Site>>,
    table: Rc<CostTable>,
    /// The remoteness of the leader that the table is written for.
    facing: Vec<f64>,
}

impl SparseFollower {
    pub fn new(sparse: &Rc<SparseGame>) -> Self {
        let table = Rc::new(CostTable::Sparse(SparseTable::zeros(&sparse.near)));
        let facing = vec![f64::NAN; sparse.game.n()];
        let mut follower = Self { sparse: sparse.clone(), recent: Recent::new(RECENT), table, facing };
        follower.remember(&sparse.followers_sites[..sparse.game.r]);
        follower
    }

    /// Rewrites the table for the customers whose distance to the leader has changed.
    fn face(&mut self, leader: &[Site], run: &mut Run) -> Running {
        let SparseGame { game, near, scale, .. } = &*self.sparse;
        let Some(CostTable::Sparse(table)) = Rc::get_mut(&mut self.table) else {
            unreachable!("no search outlives its call")
        };
        let mut work = 2 * game.n();
        for (k, remoteness) in game.remoteness(leader).into_iter().enumerate() {
            if remoteness != self.facing[k] {
                self.facing[k] = remoteness;
                table.write(k, |distance| {
                    scale.units(game.weights()[k] - game.captured(k, remoteness, distance))
                });
                work += 8 * (1 + near.of_customer(k).len());
            }
        }
        run.spend(work)
    }

    /// Returns about what the reply then wins.
    fn improve(&self, reply: &mut Vec<Site>, run: &mut Run) -> Running<f64> {
        let SparseGame { game, scale, followers_sites: sites, .. } = &*self.sparse;
        swap::improve(&self.table, &[], sites, reply, game.r, run)?;
        Ok(game.total - scale.demand(self.table.value(reply)))
    }
}

impl Follower for SparseFollower {
    fn game(&self) -> &SearchGame {
        &self.sparse.game
    }

    fn remember(&mut self, reply: &[Site]) {
        self.recent.put_first(|other| other == reply, || reply.to_vec());
    }

    fn strongest(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<(Vec<Site>, bool)> {
        self.face(leader, run)?;
        let SparseGame { game, scale, .. } = &*self.sparse;
        let won = |reply: &Vec<Site>| {
            run.spend(self.table.work(reply.len()))?;
            Ok(game.total - scale.demand(self.table.value(reply)))
        };
        let (reply, won) = self.recent.strongest(won, |won| won >= enough)?;
        // The table rounds in the follower's favour.
        let surely = won >= enough && game.follower_demand(&self.facing, &game.remoteness(reply)) >= enough;
        run.spend(if won >= enough { game.valuing_work(game.r) } else { 0 }).map(|()| (reply.clone(), surely))
    }

    fn swaps(
        &mut self,
        leader: &[Site],
        start: &[Site],
        enough: f64,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Site>> {
        self.face(leader, run)?;
        let multistart = Multistart::new(start, self.recent.iter().map(Vec::as_slice), budget);
        // A step anywhere costs no more than a short one.
        let improve = |reply: &mut Vec<Site>, range, run: &mut Run| match range {
            Range::Nearby => Ok(0.0),
            Range::Anywhere => self.improve(reply, run),
        };
        multistart.search(improve, |won| won >= enough, run)
    }

    fn short_steps(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Vec<Site>> {
        self.swaps(leader, start, f64::INFINITY, 0, run)
    }

    fn exhaust(&mut self, position: &mut Position, aim: Aim, run: &mut Run) -> Running<bool> {
        self.face(&position.leader, run)?;
        let SparseGame { game, scale, followers_sites: sites, .. } = &*self.sparse;
        run.spend(game.valuing_work(sites.len()))?;
        let everything = game.follower_demand(&self.facing, &game.remoteness(sites));
        let table = &self.table;
        let facing = &self.facing[..];
        let mut proof = BestReply { game, scale: *scale, sites, table, facing, everything, position, aim };
        if proof.exhaust(BEFORE_PARTS, run)? {
            return Ok(true);
        }
        // Many stores in separate parts multiply each other's branches, unless the parts are solved one by one.
        let turned = SparseGame::new(&game.turned_to_follower(facing), &self.sparse.near);
        let mut take = |leader_keeps: f64, reply: Option<Vec<Site>>, run: &mut Run| {
            proof.lower_ceiling(game.total - leader_keeps);
            reply.map_or(Ok(()), |reply| proof.consider(&reply, run))?;
            Ok(proof.limit(run) < 0)
        };
        parts::search(&turned, Patience::SHORT, &mut take, run)?;
        proof.exhaust(u64::MAX, run)
    }
}
