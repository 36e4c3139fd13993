//! Many replies' tables side by side, one in each vector lane.

use std::marker::PhantomData;
use std::rc::Rc;

use super::fallbacks::{Exception, exceptions};
use crate::run::{Run, Running};
use crate::search::common::family::Reply;
use crate::search::common::mean_costs::MeanCosts;
use crate::search::nearest::column::CustomerCosts;
use crate::search::nearest::ranked::RankedGame;
use crate::search::support::line::{Lane, Line};
use crate::search::support::scale::Scale;

/// The most lines that stay in the caches. Larger tables slow down as the root of their size, up to a limit.
const CACHED_LINES: usize = 10_000;
const MOST_SLOWNESS: usize = 8;
/// A mixed reply gets a lane for each of these caps on its costs, which lie between a customer's multiplier (0) and its
/// highest cost (1). The lowest gives the Lagrangian bound at the root, and the higher ones prune deep in the tree.
const CAP_HEIGHTS: [f64; 3] = [0.0, 0.2, 1.0];

/// The tables of as many replies as a line has lanes.
pub(super) struct Block {
    /// For each customer, a line for each distinct rank. An unused lane is all zeros, and rules nothing out.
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
    /// The first lanes, which hold a mixed reply for good. The tenants have the others.
    pinned: usize,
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
            slowness: (blocks * ranked.rank_count() / CACHED_LINES).isqrt().clamp(1, MOST_SLOWNESS),
            pinned: 0,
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
        let index = (block * L::PER_LINE + lane).checked_sub(self.pinned)?;
        self.tenants.get(index).map(|tenant| &tenant.reply)
    }

    pub fn has_replies(&self) -> bool {
        !self.tenants.is_empty()
    }

    /// Gives the first lanes of an empty store to a mixed reply, each with its costs capped at another height.
    pub fn pin(&mut self, ranked: &RankedGame, customers: &[MeanCosts]) {
        let m = ranked.game.m;

        let mut costs = vec![Line::ZERO; ranked.rank_count()];
        let mut by_site = Vec::new();
        for (k, customer) in customers.iter().enumerate() {
            let order = ranked.distinct_order(k);
            let lines = &mut costs[ranked.rank_starts()[k]..][..order.len()];
            by_site.clear();
            by_site.resize(m, customer.far);
            for &(site, cost) in &customer.near {
                by_site[site.index()] = cost;
            }
            // The last rank stands for all the sites that share it.
            let mut cost = ranked.order(k)[order.len()..]
                .iter()
                .map(|site| by_site[site.index()])
                .fold(customer.far, f64::min);
            for (site, line) in order.iter().zip(lines).rev() {
                // The kernels need costs that never fall with the rank, and lowering a cost keeps the table valid.
                cost = cost.min(by_site[site.index()]);
                for (lane, height) in L::lanes_mut(line).iter_mut().zip(CAP_HEIGHTS) {
                    let cap = customer.multiplier + height * (customer.far - customer.multiplier);
                    *lane = L::narrow(self.scale.units(cost.min(cap)));
                }
            }
        }
        self.pinned = CAP_HEIGHTS.len();
        self.clock += 1;
        self.blocks.push(Block { costs, version: self.clock });
    }

    /// Gives the reply a lane, unless it has one.
    pub fn insert(&mut self, ranked: &RankedGame, reply: &Rc<Reply>, run: &mut Run) -> Running {
        let game = &ranked.game;
        let n = ranked.game.n();
        if self.tenants.iter().any(|tenant| Rc::ptr_eq(&tenant.reply, reply)) {
            return Ok(());
        }
        let index = if self.pinned + self.tenants.len() < self.capacity {
            self.tenants.push(Tenant { reply: reply.clone(), columns: vec![CustomerCosts::default(); n] });
            self.tenants.len() - 1
        } else {
            (0..self.tenants.len()).min_by_key(|&index| self.last_used[self.pinned + index]).unwrap_or(0)
        };
        let block = (self.pinned + index) / L::PER_LINE;
        let lane = (self.pinned + index) % L::PER_LINE;
        if block == self.blocks.len() {
            self.blocks.push(Block { costs: vec![Line::ZERO; ranked.rank_count()], version: 0 });
        }
        self.credit(block, lane);
        self.blocks[block].version = self.clock;
        self.tenants[index].reply = reply.clone();

        // No stop in here: a lane that mixed two replies would not be a valid table.
        let exceptions =
            if self.steps_aside { exceptions(ranked, reply) } else { vec![Exception::default(); n] };
        let mut work = 0;
        for (k, column) in self.tenants[index].columns.iter_mut().enumerate() {
            let lines = &mut self.blocks[block].costs[ranked.rank_starts()[k]..];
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
            work += column.rewrite(ranked.distinct_order(k), game.row(k), captured, put);
        }
        run.spend(work * self.slowness)
    }
}
