//! Local search on the leader's sites, against good replies and not proven ones.
//!
//! A move is a small branch of the region tree: one store goes anywhere, or a few neighbouring stores all
//! shift a little at once. Only a position that ends a descent as the best so far gets an exact reply.

use std::collections::HashSet;
use std::rc::Rc;

use super::bounds;
use crate::model::{SearchGame, Site};
use crate::run::{Event, MILLISECOND, Position, Run, Running, Status};
use crate::search::{BestReplyOracle, Branch, Family, LeaderSearch, Oracle, PreparedGame, Reply, TreeKind};
use crate::support::random::{Random, Stream};

/// The limits on restarts and on work at which `local` ends. Later restarts seldom find better sites.
const RESTARTS: usize = 60;
const BUDGET: u64 = 20_000 * MILLISECOND;
/// The stores that a restart moves. Fewer lead back to the same sites, and more lose what was good in them.
const SHAKEN: std::ops::Range<usize> = 2..6;
/// The most customer-site pairs for which the start gets an exact reply. An early proof shows how far swaps
/// can be trusted, but in a large game good sites come first.
const PROVEN_FIRST: usize = 4_000_000;
// A descent pauses for an exact reply now and then, so that a stop finds a good proven position. Its time between
// pauses grows with the game and, under the proportional rules, with the last exact reply, which may take far longer.
const PAUSE_AFTER: u64 = 20 * MILLISECOND;
const PAUSE_PER_PAIR: u64 = 100;
const PAUSE_PER_PROOF: u64 = 4;
/// The most work of one move. A move that is cut short still finds the better sites that it tries first.
const EACH_MOVE: u64 = 30 * MILLISECOND;
/// The most stores that shift at once, and the most sites that each chooses from. A shift costs up to their power.
const SHIFTED: usize = 4;
const SHIFT_SITES: usize = 16;
/// The largest fraction of all sites that one store shifts among, so that the stores' choices stay apart.
const MAX_SHIFT_FRACTION: f64 = 1.0 / 12.0;
/// Shifts overlap, so a descent need not try one for every store.
const STORES_PER_SHIFT: usize = 3;

pub(super) fn solve(game: &SearchGame, run: &mut Run) -> Running {
    let prepared = PreparedGame::new(game, run)?;
    bounds::by_copying(game, run)?;
    let mut oracle = prepared.oracle();
    let mut search = prepared.search();
    let mut local = Local::new(&prepared, &mut oracle, &mut *search, 0);
    let until = run.work() + BUDGET;
    let start = local.start(run)?;
    local.descend_from(start, until, run)?;
    for _ in 0..RESTARTS {
        if run.is_optimal() || run.work() >= until {
            break;
        }
        local.restart(until, run)?;
    }
    bounds::by_family(&prepared, &mut oracle.family, run)
}

pub(super) struct Local<'a> {
    prepared: &'a PreparedGame,
    oracle: &'a mut BestReplyOracle,
    search: &'a mut dyn LeaderSearch,
    random: Random,
}

impl<'a> Local<'a> {
    /// Searches with different `variant`s shake the best position differently.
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
        let start = self.prepared.start(run)?;
        let mut first = self.oracle.follower.good_reply(&start, &[], run)?;
        self.oracle.follower.offer_unproven(&mut first, run)?;
        bounds::by_one_reply(self.prepared, &first, run)?;
        if self.prepared.game.pairs() <= PROVEN_FIRST {
            self.oracle.verify(&mut first, f64::INFINITY, run)?;
        }
        run.emit(Event::start(&first)).map(|()| first)
    }

    /// One descent from a shaken copy of the best position.
    pub fn restart(&mut self, until: u64, run: &mut Run) -> Running {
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
            position = self.descend(position, pause, run)?;
            let estimate = position.demand;
            let cutoff = run.cutoff();
            let paused = run.work() >= pause;
            self.oracle.verify(&mut position, cutoff, run)?;
            // If the exact reply is stronger than the estimate, the descent may have further to go.
            let is_settled = position.demand <= estimate || !ends.insert(position.leader.clone());
            if (is_settled && !paused) || run.work() >= until {
                return self.oracle.learn(&position, run).map(drop);
            }
        }
    }

    fn between_pauses(&self) -> u64 {
        let game = &self.prepared.game;
        let patience = if game.is_proportional() { PAUSE_PER_PROOF * self.oracle.proof_work } else { 0 };
        PAUSE_AFTER + PAUSE_PER_PAIR * game.pairs() as u64 + patience
    }

    fn descend(&mut self, position: Position, until: u64, run: &mut Run) -> Running<Position> {
        let prepared = self.prepared;
        let game = &self.prepared.game;
        let mut descent = Descent { game, oracle: self.oracle, position };
        // Each store has a turn at each kind of move. The dearer shifts come only once the jumps have failed.
        let mut turn = 0;
        let mut failed = 0;
        let shifts = if game.p > 1 { game.p.div_ceil(STORES_PER_SHIFT) } else { 0 };
        while failed < game.p + shifts && run.work() < until && descent.cutoff(run) > run.best.lower_bound {
            let leader = &descent.position.leader;
            let before = descent.position.demand;
            turn = (turn + 1) % game.p;
            let branch = if failed < game.p {
                jump(prepared, leader, turn)
            } else {
                shift(prepared, leader, self.random.below(game.p))
            };
            self.search.explore(
                branch,
                TreeKind::Regions,
                &mut descent,
                (until - run.work()).min(EACH_MOVE),
                run,
            )?;
            failed = if descent.position.demand < before { 0 } else { failed + 1 };
        }
        Ok(descent.position)
    }
}

/// The positions in which one store has gone anywhere.
fn jump(prepared: &PreparedGame, leader: &[Site], store: usize) -> Branch {
    Branch::around([&leader[..store], &leader[store + 1..]].concat(), &prepared.leaders_sites)
}

/// The positions in which a store and those nearest to it each stay near their sites.
fn shift(prepared: &PreparedGame, leader: &[Site], store: usize) -> Branch {
    let mut stores = leader.to_vec();
    stores.sort_by_cached_key(|&site| prepared.clusters.apart(leader[store], site));
    let mut groups: Vec<Vec<Site>> = stores.iter().map(|&site| vec![site]).collect();
    for (index, &site) in stores.iter().enumerate().take(SHIFTED) {
        let mut near = prepared.clusters.nearest(
            site,
            &prepared.leaders_sites,
            SHIFT_SITES.min((prepared.game.m as f64 * MAX_SHIFT_FRACTION) as usize),
        );
        near.retain(|site| !groups.iter().flatten().any(|taken| taken == site));
        groups[index].extend(near);
    }
    Branch::of_groups(groups.iter().map(|sites| (&sites[..], 1)), 0.0)
}

/// Values positions by good replies, and moves to each position that seems better.
struct Descent<'a> {
    game: &'a SearchGame,
    oracle: &'a mut BestReplyOracle,
    position: Position,
}

impl Oracle for Descent<'_> {
    fn cutoff(&self, _: &Run) -> f64 {
        self.game.precision.cutoff_below(self.position.demand)
    }

    fn separate(&mut self, leader: &[Site], _: Option<&Rc<Reply>>, run: &mut Run) -> Running<Rc<Reply>> {
        let cutoff = self.cutoff(run);
        let (known, refutes) = self.oracle.known_reply(leader, cutoff, run)?;
        if refutes {
            return Ok(known);
        }
        let mut tried = self.oracle.rough_reply(leader, &known.sites, cutoff, run)?;
        let reply = self.oracle.learn(&tried, run)?;
        if tried.demand < cutoff {
            if run.best.status == Status::Unproven {
                self.oracle.follower.offer_unproven(&mut tried, run)?;
            }
            self.position = tried;
        }
        Ok(reply)
    }

    fn family(&mut self) -> &mut Family {
        &mut self.oracle.family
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
