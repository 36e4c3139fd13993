//! One core's part in an exact proof.

use super::frontier::Piece;
use super::schedule::{Job, SLICE, Schedule};
use crate::methods::bounds;
use crate::methods::local::Local;
use crate::model::Game;
use crate::random::{Random, Stream};
use crate::run::{MILLISECOND, Run, Running};
use crate::search::{BestReplyOracle, Branch, LeaderSearch, Plan, PreparedGame, TreeKind};
use crate::sort;

/// What one core keeps from job to job.
pub(super) struct Worker {
    prepared: PreparedGame,
    oracle: BestReplyOracle,
    search: Box<dyn LeaderSearch>,
    planned: bool,
}

impl Worker {
    pub fn new(game: &Game, run: &mut Run) -> Running<Self> {
        let prepared = PreparedGame::new(game, run)?;
        Ok(Self { oracle: prepared.oracle(), search: prepared.search(), prepared, planned: false })
    }

    /// Finds a good position and bounds the root. Returns nothing if that is already a proof.
    pub fn start(&mut self, run: &mut Run) -> Running<Option<Schedule>> {
        let game = &self.prepared.game;
        bounds::by_copying(game, run)?;
        // A proof for a few stores is over in a slice, and soon finds any better position itself.
        let least = ((game.p as u64).pow(3) * MILLISECOND / 50).min(SLICE);
        let budget = ((200 * game.n() * game.m) as u64).clamp(least, 2_000 * MILLISECOND);
        Local::new(&self.prepared, &mut self.oracle, &mut *self.search, 0).search(0, budget, run)?;
        if run.is_optimal() {
            return Ok(None);
        }
        let plan = self.plan(run)?;
        Ok((!run.is_optimal()).then(|| Schedule::new(plan)))
    }

    fn plan(&mut self, run: &mut Run) -> Running<Plan> {
        let plan = self.search.plan_proof(&mut self.oracle, run)?;
        self.planned = true;
        Ok(plan)
    }

    /// Works on a job for a slice, and returns the branches left.
    pub fn work(&mut self, job: &Job, plan: &Plan, run: &mut Run) -> Running<Vec<Branch>> {
        self.oracle.ceiling = f64::INFINITY;
        if !self.planned {
            self.plan(run)?;
        }
        match job {
            Job::Search(Piece { branch, tree, ceiling, .. }) => {
                self.oracle.ceiling = ceiling.unwrap_or(f64::INFINITY);
                self.search.explore(branch.clone(), *tree, &mut self.oracle, SLICE, run)
            }
            Job::Nearby(look) => self.search_neighbourhood(*look, plan, run).map(|()| Vec::new()),
        }
    }

    /// By turns: a descent from a shaken position, and the tree with only a few neighbouring stores free.
    fn search_neighbourhood(&mut self, look: u64, plan: &Plan, run: &mut Run) -> Running {
        if look.is_multiple_of(2) {
            return Local::new(&self.prepared, &mut self.oracle, &mut *self.search, look)
                .restart(run.work() + 25 * SLICE, run);
        }
        let game = &self.prepared.game;
        let mut random = Random::new(game.settings().seed.wrapping_add(look), Stream::Search);
        let (centre, free) = (random.below(game.n()), 3 + random.below(5));
        let free = if plan.trees[0] == TreeKind::Regions { 2 } else { free };
        let mut kept = run.outcome.leader_sites.clone();
        sort::by_value(&mut kept, |site| game.distance(centre, site));
        kept.drain(..free.min(game.p - 1));
        let branch = Branch::around(kept, &plan.candidates);
        self.search.explore(branch, plan.trees[0], &mut self.oracle, SLICE, run).map(drop)
    }
}
