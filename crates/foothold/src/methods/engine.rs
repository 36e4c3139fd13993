//! The two problems that the talk's procedures are built from, on either engine.
//!
//! With the mip engine microlp solves each problem, and the tree search then checks its answer. So
//! a microlp failure costs a note, and never the optimum.

use crate::lp::{Failure, Microlp, Program};
use crate::model::{Engine, SearchGame, Site};
use crate::run::{Position, Run, Running, Stopped};
use crate::search::{Branch, Family, FamilyOracle, Follower, LeaderSearch, Oracle, PreparedGame};

/// Past this many non-zeros, microlp could not be stopped promptly while it sets a program up.
const MAX_MIP_SIZE: u64 = 1_500_000;

/// The leader's problem against a family of replies.
#[derive(Clone, Copy)]
pub(super) struct Restricted<'a> {
    pub sites: &'a [Site],
    /// If not empty, one of these must open. They are among `sites`, and without them
    /// no position may beat the start.
    pub bucket: &'a [Site],
    /// A position within `sites`, to be beaten.
    pub start: &'a [Site],
}

pub(super) struct Subproblems {
    pub prepared: PreparedGame,
    pub follower: Box<dyn Follower>,
    pub microlp: Microlp,
}

impl Subproblems {
    pub fn new(game: &SearchGame, microlp: Microlp, run: &mut Run) -> Running<Self> {
        let prepared = PreparedGame::new(game, run)?;
        Ok(Self { follower: prepared.follower(), prepared, microlp })
    }

    /// The follower's proven best reply, which is offered to the run. `known` is a reply to start from, or empty.
    pub fn best_reply(&mut self, leader: &[Site], known: &[Site], run: &mut Run) -> Running<Position> {
        let mut position = self.good_reply(leader, known, run)?;
        self.prove(&mut position, run).map(|()| position)
    }

    /// The same by swaps alone.
    pub fn good_reply(&mut self, leader: &[Site], known: &[Site], run: &mut Run) -> Running<Position> {
        let mut position = self.follower.good_reply(leader, known, run)?;
        self.follower.offer_unproven(&mut position, run).map(|()| position)
    }

    /// Makes a position's reply the best one, and offers it to the run.
    pub fn prove(&mut self, position: &mut Position, run: &mut Run) -> Running {
        let game = &self.prepared.game;
        let leader = &position.leader;
        let program = || Program::follower(game, leader, game.total);
        if let Some(follower) =
            by_mip(game, self.microlp, Program::size(game, game.m, 1), game.r, program, run)?
        {
            let demand = game.demand(leader, &follower);
            if demand >= position.demand {
                position.follower = follower;
                position.demand = demand;
            }
        }
        self.follower.prove_and_offer(position, f64::INFINITY, u64::MAX, run)
    }

    /// The best position and its value against the family: the start, unless another beats it.
    pub fn restricted(
        &self,
        problem: &Restricted,
        family: &mut Family,
        search: &mut dyn LeaderSearch,
        run: &mut Run,
    ) -> Running<(Vec<Site>, f64)> {
        let game = &self.prepared.game;
        let Restricted { sites, bucket, start } = *problem;
        let (_, value) = family.strongest(game, start, f64::INFINITY, run)?;
        let program = || {
            let mut program = Program::leader(game, sites, family, game.total);
            if !bucket.is_empty() {
                program.require(bucket, game.precision.cutoff_below(value) / game.total);
            }
            program
        };
        let from_mip =
            by_mip(game, self.microlp, Program::size(game, sites.len(), family.len()), game.p, program, run)?;
        let mut oracle = FamilyOracle { game, family, best: start.to_vec(), value };
        if let Some(leader) = from_mip {
            oracle.separate(&leader, None, run)?;
        }
        let plan = search.plan(sites, start, &mut oracle, &mut |_, _| Ok(()), run)?;
        let mut candidates = plan.candidates;
        if bucket.is_empty() {
            search.explore(Branch::root(candidates), plan.trees[0], &mut oracle, u64::MAX, run)?;
        } else {
            while let Some(place) = candidates.iter().position(|site| bucket.contains(site)) {
                let branch = Branch::around(vec![candidates.remove(place)], &candidates);
                search.explore(branch, plan.trees[0], &mut oracle, u64::MAX, run)?;
            }
        }
        Ok((oracle.best, oracle.value))
    }
}

/// microlp's answer, if the engine is mip and it has one.
fn by_mip(
    game: &SearchGame,
    microlp: Microlp,
    size: u64,
    count: usize,
    program: impl FnOnce() -> Program,
    run: &mut Run,
) -> Running<Option<Vec<Site>>> {
    if game.options.engine != Engine::Mip {
        return Ok(None);
    }
    let cause = match (size <= MAX_MIP_SIZE).then(|| (microlp.solve)(&program(), run)) {
        Some(Ok(sites)) if sites.len() == count => return Ok(Some(sites)),
        Some(Err(Failure::Infeasible)) => return Ok(None),
        Some(Err(Failure::Stopped)) => return Err(Stopped),
        Some(Err(Failure::Broke(cause))) => cause,
        Some(Ok(_)) => "it opened the wrong number of sites".into(),
        None => "it is too large".into(),
    };
    run.note(format!("microlp did not solve a program ({cause}); the tree search solved it instead"));
    Ok(None)
}
