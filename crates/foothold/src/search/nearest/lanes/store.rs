//! Many replies' tables side by side, one in each vector lane.

use std::marker::PhantomData;
use std::rc::Rc;

use super::fallbacks::{Exception, exceptions};
use crate::run::{Run, Running};
use crate::search::common::family::Reply;
use crate::search::nearest::column::CustomerCosts;
use crate::search::nearest::ranked::RankedGame;
use crate::search::support::line::{Lane, Line};
use crate::search::support::scale::Scale;

/// The most lines that stay in the caches. Larger tables slow down as the root of their size, up to a limit.
const CACHED_LINES: usize = 10_000;
const MOST_SLOWNESS: usize = 8;

/// The tables of as many replies as a line has lanes.
pub(super) struct Block {
    /// For each customer, a line for each rank. An unused lane is all zeros, and rules nothing out.
    pub costs: Vec<Line>,
    /// Changes whenever a lane does.
    pub version: u64,
}

struct Tenant {
    reply: Rc<Reply>,
    columns: Vec<CustomerCosts>,
}

pub(super) struct LaneStore<L> {
    pub blocks: Vec<Block>,
    pub scale: Scale,
    /// How many times its count the work on these tables takes, as they outgrow the caches.
    pub slowness: usize,
    tenants: Vec<Tenant>,
    /// For each lane, when it last pruned or branched. The least recently useful makes way.
    last_used: Vec<u64>,
    clock: u64,
    capacity: usize,
    /// Whether replies get fallbacks. Against a fixed family they must not: those are other replies.
    pub steps_aside: bool,
    lane: PhantomData<L>,
}

impl<L: Lane> LaneStore<L> {
    pub fn new(ranked: &RankedGame, blocks: usize, steps_aside: bool) -> Self {
        let scale = Scale::of(&ranked.game, ranked.game.total, L::RANGE);
        let capacity = blocks * L::PER_LINE;
        let last_used = vec![0; capacity];
        Self {
            blocks: Vec::new(),
            scale,
            slowness: (blocks * ranked.game.n() * ranked.game.m / CACHED_LINES)
                .isqrt()
                .clamp(1, MOST_SLOWNESS),
            tenants: Vec::new(),
            last_used,
            clock: 0,
            capacity,
            steps_aside,
            lane: PhantomData,
        }
    }

    #[inline]
    pub fn credit(&mut self, block: usize, lane: usize) {
        self.clock += 1;
        self.last_used[block * L::PER_LINE + lane] = self.clock;
    }

    pub fn reply(&self, block: usize, lane: usize) -> Option<&Rc<Reply>> {
        self.tenants.get(block * L::PER_LINE + lane).map(|tenant| &tenant.reply)
    }

    /// Gives the reply a lane, unless it has one.
    pub fn insert(&mut self, ranked: &RankedGame, reply: &Rc<Reply>, run: &mut Run) -> Running {
        let game = &ranked.game;
        let n = ranked.game.n();
        let m = ranked.game.m;
        if self.tenants.iter().any(|tenant| Rc::ptr_eq(&tenant.reply, reply)) {
            return Ok(());
        }
        let index = if self.tenants.len() < self.capacity {
            self.tenants.push(Tenant { reply: reply.clone(), columns: vec![CustomerCosts::default(); n] });
            self.tenants.len() - 1
        } else {
            (0..self.capacity).min_by_key(|&index| self.last_used[index]).unwrap_or(0)
        };
        let block = index / L::PER_LINE;
        let lane = index % L::PER_LINE;
        if block == self.blocks.len() {
            self.blocks.push(Block { costs: vec![Line::ZERO; n * m], version: 0 });
        }
        self.credit(block, lane);
        self.blocks[block].version = self.clock;
        self.tenants[index].reply = reply.clone();

        // No stop in here: a lane that mixed two replies would not be a valid table.
        let exceptions =
            if self.steps_aside { exceptions(ranked, reply) } else { vec![Exception::default(); n] };
        let mut work = 0;
        let rows = self.blocks[block].costs.chunks_exact_mut(m);
        for (k, (column, lines)) in self.tenants[index].columns.iter_mut().zip(rows).enumerate() {
            let Exception { ranks, to_follower } = &exceptions[k];
            let units = |to_leader, to_follower| self.scale.units(game.captured(k, to_leader, to_follower));
            let captured = |rank, distance| {
                if !ranks.contains(&rank) {
                    return units(distance, reply.remoteness[k]);
                }
                let next =
                    ranked.order(k).get(ranks.end).map_or(f64::INFINITY, |site| game.row(k)[site.index()]);
                units(distance, *to_follower).min(units(next, reply.remoteness[k]))
            };
            let put = |rank: usize, _, cost| L::lanes_mut(&mut lines[rank])[lane] = L::narrow(cost);
            work += column.rewrite(ranked, k, captured, put);
        }
        run.spend(work * self.slowness)
    }
}
