//! The search for good sites, which serves both `local` and `exact`.
//!
//! It descends from a greedy start. Each later round anneals where the market suits that, and elsewhere descends from
//! a shaken copy of the best position. Only a position that seems the best so far gets an exact reply.

mod descent;

use std::collections::HashSet;

use super::bounds;
use crate::model::Site;
use crate::run::{Event, MILLISECOND, Position, Run, Running, Status};
use crate::search::{BestReplyOracle, LeaderSearch, PreparedGame, anneal};
use crate::support::random::{Random, Stream};
use descent::Descent;

/// The stores that a restart moves. Fewer lead back to the same sites, and more lose what was good in them.
const SHAKEN: std::ops::Range<usize> = 2..6;
/// The most customer-site pairs for which the start gets an exact reply. An early proof shows how far swaps
/// can be trusted, but in a large game good sites come first.
const PROVEN_FIRST: usize = 4_000_000;

// Under a proportional rule, a proof of a reply that takes more than the sum of these is dear: it may well take seconds.
const CHEAP_PROOF: u64 = 30 * MILLISECOND;
const CHEAP_PROOF_PER_PAIR: u64 = 30;

// A descent pauses for an exact reply now and then, so that a stop finds a good proven position. Its time between
// pauses grows with the game and, under the proportional rules, with the last exact reply, which may take far longer.
const PAUSE_AFTER: u64 = 20 * MILLISECOND;
const PAUSE_PER_PAIR: u64 = 100;
const PAUSE_PER_PROOF: u64 = 4;

pub(super) struct SiteSearch<'a> {
    prepared: &'a PreparedGame,
    oracle: &'a mut BestReplyOracle,
    search: &'a mut dyn LeaderSearch,
    random: Random,
}

impl<'a> SiteSearch<'a> {
    /// Searches with different `variant`s make different random choices.
    pub fn new(
        prepared: &'a PreparedGame,
        oracle: &'a mut BestReplyOracle,
        search: &'a mut dyn LeaderSearch,
        variant: u64,
    ) -> Self {
        let seed = prepared.game.options.seed.wrapping_add(variant);
        Self { prepared, oracle, search, random: Random::new(seed, Stream::Search) }
    }

    /// The first position, with a good reply and a first bound.
    pub fn start(&mut self, run: &mut Run) -> Running<Position> {
        let game = &self.prepared.game;
        let start = self.prepared.start(run)?;
        let mut first = self.oracle.follower.good_reply(&start, &[], run)?;
        self.oracle.follower.offer_unproven(&mut first, run)?;
        bounds::by_one_reply(self.prepared, &first, run)?;
        if game.pairs() <= PROVEN_FIRST {
            let budget = if game.is_proportional() { self.cheap_proof() } else { u64::MAX };
            self.oracle.verify_within(&mut first, f64::INFINITY, budget, run)?;
        }
        run.emit(Event::start(&first)).map(|()| first)
    }

    /// One more try from the best position. Rounds count from 0. A descent ends once the run's work reaches `until`.
    pub fn search_again(&mut self, round: u64, until: u64, run: &mut Run) -> Running {
        if let Some(rough) = self.prepared.for_annealing(run)? {
            return anneal(&rough, round, &mut self.random, self.oracle, run);
        }
        let moves = SHAKEN.start + self.random.below(SHAKEN.len());
        let start = shaken(&run.leader(), moves, &self.prepared.leaders_sites, &mut self.random);
        let position = self.oracle.follower.good_reply(&start, &[], run)?;
        self.descend_from(position, until, run)
    }

    pub fn descend_from(&mut self, mut position: Position, until: u64, run: &mut Run) -> Running {
        // Where the quantised game can't see an exact reply's strength, descents would keep returning to the same sites.
        let mut ends = HashSet::new();
        loop {
            self.oracle.learn(&position, run)?;
            let pause = until.min(run.work() + self.between_pauses());
            let descent = Descent { prepared: self.prepared, oracle: self.oracle, position };
            position = descent.run(self.search, &mut self.random, pause, run)?;
            let estimate = position.demand;
            let paused = run.work() >= pause;

            if self.prepared.game.is_proportional() && run.best.status == Status::Unproven {
                self.bound_before_a_dear_proof(&mut position, run)?;
            }
            self.oracle.verify(&mut position, run.to_beat(), run)?;
            // If the exact reply is stronger than the estimate, the descent may have further to go.
            let is_settled = position.demand <= estimate || !ends.insert(position.leader.clone());
            if (is_settled && !paused) || run.work() >= until {
                return self.oracle.learn(&position, run).map(drop);
            }
        }
    }

    /// Tries to prove a reply cheaply, which bounds the follower's root. If that fails, bounds the leader's root too,
    /// so that a run which ends during the long proof has a narrow gap. That may even be the gap that the user accepts.
    fn bound_before_a_dear_proof(&mut self, position: &mut Position, run: &mut Run) -> Running {
        self.oracle.verify_within(position, f64::INFINITY, self.cheap_proof(), run)?;
        if position.proven {
            return Ok(());
        }
        bounds::at_root(self.prepared, self.oracle, run)?;
        let slack = run.slack_for_reply() - (position.demand - run.best.lower_bound).max(0.0);
        self.oracle.follower.offer_within(position, slack, run)
    }

    fn cheap_proof(&self) -> u64 {
        CHEAP_PROOF + CHEAP_PROOF_PER_PAIR * self.prepared.game.pairs() as u64
    }

    fn between_pauses(&self) -> u64 {
        let game = &self.prepared.game;
        let patience = if game.is_proportional() { PAUSE_PER_PROOF * self.oracle.proof_work } else { 0 };
        PAUSE_AFTER + PAUSE_PER_PAIR * game.pairs() as u64 + patience
    }
}

/// The sites, with up to `moves` of them moved to any of `among` at random.
fn shaken(sites: &[Site], moves: usize, among: &[Site], random: &mut Random) -> Vec<Site> {
    let mut sites = sites.to_vec();
    for _ in 0..moves {
        let site = among[random.below(among.len())];
        if !sites.contains(&site) {
            let place = random.below(sites.len());
            sites[place] = site;
        }
    }
    sites.sort_unstable();
    sites
}
