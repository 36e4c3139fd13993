//! Swap search on the leader's sites, screened by the replies already known.
//!
//! Most swaps are ruled out by a known reply, and the rest get a good reply by swaps. Only the position
//! at the end of a descent needs an exact reply.

use std::rc::Rc;

use super::bounds;
use crate::model::{Game, Site};
use crate::random::{Random, Stream};
use crate::run::{Event, MILLISECOND, Position, Run, Running, Status};
use crate::search::{Arena, Firm, Reply, TrueJudge, median};

/// Replies that screen a swap, the most recently useful first.
const SCREENS: usize = 48;

const RESTARTS: usize = 60;
const BUDGET: u64 = 20_000 * MILLISECOND;
/// A descent pauses for an exact reply after this much work, so that a stop finds a proven position.
const BETWEEN_PROOFS: u64 = 1_500 * MILLISECOND;

pub(super) fn solve(game: &Game, run: &mut Run) -> Running {
    let arena = Rc::new(Arena::new(game, run)?);
    bounds::by_copying(game, run)?;
    let mut judge = TrueJudge::new(&arena);
    Local::new(&arena, &mut judge, 0).search(RESTARTS, BUDGET, run)?;
    bounds::by_family(&arena, &mut judge.family, run)
}

pub(super) struct Local<'a> {
    arena: &'a Arena,
    judge: &'a mut TrueJudge,
    random: Random,
}

impl<'a> Local<'a> {
    /// Searches with different `variant`s shake the best position differently.
    pub fn new(arena: &'a Arena, judge: &'a mut TrueJudge, variant: u64) -> Self {
        let seed = arena.game.settings().seed.wrapping_add(variant);
        Self { arena, judge, random: Random::new(seed, Stream::Search) }
    }

    /// Descends from the p-median, then from `restarts` shaken copies of the best position, within `budget` work.
    pub fn search(&mut self, restarts: usize, budget: u64, run: &mut Run) -> Running {
        let until = run.work() + budget;
        let start = median(&self.arena.game, Firm::Leader, 0, run)?.sites;
        let first = self.judge.good_reply(&start, f64::INFINITY, run)?;
        run.offer(&first)?;
        run.emit(Event::start(&first))?;
        self.descend_and_prove(first, until, run)?;
        for _ in 0..restarts {
            if run.is_optimal() || run.work() >= until {
                break;
            }
            self.restart(until, run)?;
        }
        Ok(())
    }

    /// One descent from a shaken copy of the best position.
    pub fn restart(&mut self, until: u64, run: &mut Run) -> Running {
        let moves = 2 + self.random.below(4);
        let start = self.shaken(&run.outcome.leader_sites, moves);
        let position = self.judge.good_reply(&start, f64::INFINITY, run)?;
        self.descend_and_prove(position, until, run)
    }

    fn shaken(&mut self, leader: &[Site], moves: usize) -> Vec<Site> {
        let mut leader = leader.to_vec();
        for _ in 0..moves {
            let site = Site(self.random.below(self.arena.game.m) as u16);
            if !leader.contains(&site) {
                let place = self.random.below(leader.len());
                leader[place] = site;
            }
        }
        leader.sort_unstable();
        leader
    }

    fn descend_and_prove(&mut self, mut position: Position, until: u64, run: &mut Run) -> Running {
        loop {
            self.judge.learn(&position, run)?;
            let pause = until.min(run.work() + BETWEEN_PROOFS);
            self.descend(&mut position, pause, run)?;
            let (estimate, cutoff, paused) = (position.demand, run.cutoff(), run.work() >= pause);
            if estimate < cutoff {
                self.judge.follower.prove_and_offer(&mut position, cutoff, run)?;
            }
            // If the exact reply is stronger than the estimate, the descent may have further to go.
            if (position.demand <= estimate && !paused) || run.work() >= until {
                return self.judge.learn(&position, run).map(drop);
            }
        }
    }

    fn descend(&mut self, position: &mut Position, until: u64, run: &mut Run) -> Running {
        let mut queue = position.leader.clone();
        let mut unchanged = 0;
        let at_bound = |position: &Position, run: &Run| {
            self.arena.game.precision.cutoff_below(position.demand) <= run.outcome.lower_bound
        };
        while unchanged < queue.len() && run.work() < until && !at_bound(position, run) {
            unchanged += 1;
            if let Some(site) = self.replace(&queue[1..], position, run)? {
                (queue[0], unchanged) = (site, 1);
                if run.outcome.status == Status::Unproven {
                    run.offer(position)?;
                }
            }
            queue.rotate_left(1);
        }
        Ok(())
    }

    /// Looks for a site that joins `kept` in a better position. If there is one, `position` becomes that.
    fn replace(&mut self, kept: &[Site], position: &mut Position, run: &mut Run) -> Running<Option<Site>> {
        let game = &self.arena.game;
        let cutoff = game.precision.cutoff_below(position.demand);
        let reach = game.reach(kept);
        // For each site not in the position, the most that a reply is known to win if it joins.
        let mut options: Vec<(f64, Site)> = Site::all(game.m)
            .filter(|site| !position.leader.contains(site))
            .map(|site| (0.0, site))
            .collect();
        let mut screens: Vec<Rc<Reply>> = self.judge.family.iter().take(SCREENS).rev().cloned().collect();
        loop {
            while let Some(reply) = screens.pop().filter(|_| !options.is_empty()) {
                self.screen(&mut options, &reach, &reply, cutoff, run)?;
            }
            let most_promising = (0..options.len()).min_by(|&a, &b| options[a].0.total_cmp(&options[b].0));
            let Some(index) = most_promising else { return Ok(None) };
            let (_, site) = options.remove(index);
            let mut leader = [kept, &[site]].concat();
            leader.sort_unstable();
            let tried = self.judge.good_reply(&leader, cutoff, run)?;
            screens.push(self.judge.learn(&tried, run)?);
            if tried.demand < cutoff {
                *position = tried;
                return Ok(Some(site));
            }
        }
    }

    /// Drops the options against which `reply` wins the cutoff.
    fn screen(
        &self,
        options: &mut Vec<(f64, Site)>,
        reach: &[f64],
        reply: &Reply,
        cutoff: f64,
        run: &mut Run,
    ) -> Running {
        let game = &self.arena.game;
        let (mut total, mut gains) = (0.0, vec![0.0; game.m]);
        let mut wanted = vec![false; game.m];
        options.iter().for_each(|(_, site)| wanted[site.index()] = true);
        for (k, (&reach, &to_follower)) in reach.iter().zip(&reply.reach).enumerate() {
            let (row, order) = (game.row(k), self.arena.order(k));
            let reach = reach.min(row[order[game.m - 1].index()]);
            let level = game.captured(k, reach, to_follower);
            total += level;
            let mut work = 10;
            for site in
                order.iter().map(|site| site.index()).take_while(|&site| level > 0.0 && row[site] < reach)
            {
                work += 1;
                if wanted[site] {
                    gains[site] += level - game.captured(k, row[site], to_follower);
                    work += 5;
                }
            }
            run.spend(work)?;
        }
        options.retain_mut(|(most, site)| {
            *most = most.max(total - gains[site.index()]);
            *most < cutoff
        });
        Ok(())
    }
}
