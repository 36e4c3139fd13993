//! The follower's problem where only its nearest store counts. Its table holds what the leader keeps of each customer.

use std::rc::Rc;

use super::best_reply::BestReply;
use super::column::CustomerCosts;
use super::interchange::Interchange;
use super::ranked::RankedGame;
use crate::model::{Firm, SearchGame, Site};
use crate::run::{Position, Run, Running};
use crate::search::common::follower::{Aim, Follower};
use crate::search::common::multistart::Range;
use crate::search::lagrangian::dense::DenseTable;
use crate::search::lagrangian::table::CostTable;

/// Replies that are tried as they are, and as starts. More refute more positions, but each costs a pass.
const RECENT: usize = 64;

pub(crate) struct NearestFollower {
    ranked: Rc<RankedGame>,
    interchange: Interchange,
    table: Rc<CostTable>,
    columns: Vec<CustomerCosts>,
    /// The remoteness of the leader that the table is written for.
    facing: Vec<f64>,
}

impl NearestFollower {
    pub fn new(ranked: &Rc<RankedGame>) -> Self {
        let n = ranked.game.n();
        let m = ranked.game.m;
        Self {
            ranked: ranked.clone(),
            interchange: Interchange::new(ranked, RECENT),
            table: Rc::new(CostTable::Dense(DenseTable::new(n, m, Site::all(m)))),
            columns: vec![CustomerCosts::default(); n],
            facing: vec![f64::NAN; n],
        }
    }

    /// Rewrites the table for the customers whose distance to the leader has changed.
    fn face(&mut self, leader: &[Site], run: &mut Run) -> Running {
        let ranked = &*self.ranked;
        let game = &self.ranked.game;
        let Some(CostTable::Dense(table)) = Rc::get_mut(&mut self.table) else {
            unreachable!("no search outlives its call")
        };
        run.spend(game.n() * leader.len())?;
        for (k, remoteness) in game.remoteness(leader).into_iter().enumerate() {
            if remoteness != self.facing[k] {
                self.facing[k] = remoteness;
                let kept = |_, distance| {
                    ranked.scale.units(game.weights()[k] - game.captured(k, remoteness, distance))
                };
                let put = |_, site, cost| table.costs_mut(site)[k] = cost;
                run.spend(self.columns[k].rewrite(ranked.order(k), game.row(k), kept, put))?;
            }
        }
        Ok(())
    }
}

impl Follower for NearestFollower {
    fn game(&self) -> &SearchGame {
        &self.ranked.game
    }

    fn remember(&mut self, reply: &[Site]) {
        self.interchange.remember(reply);
    }

    fn strongest(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<(Vec<Site>, bool)> {
        let quantised = &self.ranked.quantised;
        let limit = self.ranked.quantised.scale.limit(enough);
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

    fn exhaust(&mut self, position: &mut Position, aim: Aim, run: &mut Run) -> Running<bool> {
        self.face(&position.leader, run)?;
        let game = &self.ranked.game;
        let nearest = |k: usize| {
            let allowed = self.ranked.order(k).iter().find(|&&site| game.allows(Firm::Follower, site));
            allowed.map_or(f64::INFINITY, |site| game.row(k)[site.index()])
        };
        let nearest: Vec<f64> = (0..game.n()).map(nearest).collect();
        let everything = game.follower_demand(&self.facing, &nearest);
        let scale = self.ranked.scale;
        let sites = &self.ranked.followers_sites[..];
        BestReply { game, scale, sites, table: &self.table, facing: &self.facing, everything, position, aim }
            .exhaust(u64::MAX, run)
    }
}
