//! The recursion over open sites, with a frame of gains at each depth.

use std::rc::Rc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::kernels::{Cells, Gains, first_lane};
use super::store::{Block, LaneStore};
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::family::Reply;
use crate::search::common::mean_costs::MeanCosts;
use crate::search::common::oracle::Oracle;
use crate::search::common::tree::Tree;
use crate::search::nearest::ranked::RankedGame;
use crate::search::support::line::Lane;

/// Known replies that a new tree starts with. Each costs a table, and those that it learns itself prune more.
const FIRST_REPLIES: usize = 8;

/// The state of the node at one depth.
struct Frame {
    live: Vec<Site>,
    cells: Cells,
    /// One for each block.
    gains: Vec<Gains>,
}

/// Whether a node's gains in one block are those of the replies that the block holds now.
enum GainsAre {
    Current,
    CurrentInParent,
    Stale,
}

pub(super) struct LaneTree<L> {
    ranked: Rc<RankedGame>,
    store: LaneStore<L>,
    /// One for each number of open sites.
    frames: Vec<Frame>,
    open: Vec<Site>,
    work: usize,
}

impl<L: Lane> LaneTree<L> {
    pub fn new(ranked: &Rc<RankedGame>, blocks: usize, steps_aside: bool) -> Self {
        let frame = || Frame { live: Vec::new(), cells: Cells::new(ranked), gains: Vec::new() };
        let store = LaneStore::new(ranked, blocks, steps_aside);
        let frames = (0..ranked.game.p).map(|_| frame()).collect();
        Self { ranked: ranked.clone(), store, frames, open: Vec::new(), work: 0 }
    }

    pub fn with_mixed_reply(mut self, costs: Option<&[MeanCosts]>) -> Self {
        if let Some(costs) = costs {
            self.store.pin(&self.ranked, costs);
        }
        self
    }

    fn insert(&mut self, reply: &Rc<Reply>, run: &mut Run) -> Running {
        self.store.insert(&self.ranked, reply, run)?;
        for frame in self.frames.iter_mut().filter(|frame| frame.gains.len() < self.store.blocks.len()) {
            frame.gains.push(Gains::new(self.ranked.game.m));
        }
        Ok(())
    }

    /// Searches the node whose sites are in `open`. One that `is_new` is still to be derived from its parent.
    fn visit<S: Simd>(
        &mut self,
        simd: S,
        mut is_new: bool,
        mut share: f64,
        oracle: &mut dyn Oracle,
        slice: &mut Slice,
        run: &mut Run,
    ) -> Running {
        let depth = self.open.len();
        loop {
            // Each child bans a site for those after it, which tightens the bounds: look again.
            let limit = self.store.scale.limit(oracle.cutoff(run)).min(L::RANGE.into());
            let Ok(limit) = u32::try_from(limit) else { return Ok(()) };
            let next = simd.vectorize(
                #[inline(always)]
                || self.examine(simd, is_new, limit),
            );
            is_new = false;
            let work = self.work * self.store.slowness;
            self.work = 0;
            run.spend(work)?;
            let Some((site, children)) = next else { return Ok(()) };

            self.frames[depth].live.retain(|&other| other != site);
            let part = share * 2.0 / (children + 1) as f64;
            share -= part;
            self.open.push(site);
            if depth + 1 == self.frames.len() {
                self.separate_leaf(oracle, run)?;
            } else {
                self.visit(simd, true, part, oracle, slice, run)?;
            }
            self.open.pop();
            if children == 1 {
                return Ok(());
            }
            if run.work() >= slice.until {
                let candidates = self.frames[depth].live.clone();
                slice.rest.push(Branch::new(self.open.clone(), candidates, share));
                return Ok(());
            }
        }
    }

    fn separate_leaf(&mut self, oracle: &mut dyn Oracle, run: &mut Run) -> Running {
        let mut leader = self.open.clone();
        let last = leader[leader.len() - 1].index();
        leader.sort_unstable();
        let mut strongest = (0, None);
        for (block, gains) in self.frames[leader.len() - 1].gains.iter().enumerate() {
            for (lane, (&total, &gain)) in
                L::lanes(&gains.total).iter().zip(L::lanes(&gains.by_site[last])).enumerate()
            {
                let value = total.into() - gain.into();
                if value > strongest.0
                    && let Some(reply) = self.store.reply(block, lane)
                {
                    strongest = (value, Some(reply));
                }
            }
        }
        let reply = oracle.separate(&leader, strongest.1, run)?;
        self.insert(&reply, run)
    }

    /// Bounds the current node and drops its dead candidates. If it lives, returns its first child and
    /// the most children that it can have.
    #[inline(always)]
    fn examine<S: Simd>(&mut self, simd: S, is_new: bool, limit: u32) -> Option<(Site, usize)> {
        self.work += 120;
        if is_new && !self.inherit(simd, limit) {
            return None;
        }
        if self.tighten(simd, is_new, limit) { self.first_child(simd, limit) } else { None }
    }

    fn to_open(&self) -> usize {
        self.frames.len() - self.open.len()
    }

    /// Starts a node from its parent, whose gains are upper bounds here and often enough to prune.
    #[inline(always)]
    fn inherit<S: Simd>(&mut self, simd: S, limit: u32) -> bool {
        let depth = self.open.len();
        let t = self.to_open();
        let [.., parent, frame] = &mut self.frames[..=depth] else { return true };
        let opened = self.open[depth - 1];
        frame.live.clone_from(&parent.live);
        frame.cells.open(simd, &self.ranked, &parent.cells, opened);
        for gains in &mut frame.gains {
            gains.version = 0;
        }
        // A lane may have changed its reply since, but the old reply's inequality still holds.
        for gains in parent.gains.iter().filter(|gains| gains.version != 0) {
            let total = L::load(simd, &gains.total) - L::load(simd, &gains.by_site[opened.index()]);
            let need = total.saturating_sub(L::splat(simd, limit));
            self.work += 2 * frame.live.len();
            gains.filter::<S, L>(simd, &mut frame.live, need.saturating_sub(L::load(simd, &gains.spare)));
        }
        frame.live.len() >= t
    }

    /// Brings the node's gains up to date, and applies both bounds. Returns whether the node lives.
    #[inline(always)]
    fn tighten<S: Simd>(&mut self, simd: S, is_new: bool, limit: u32) -> bool {
        // Most nodes die here, so a new one's cells are found only once they are needed.
        let mut has_cells = !is_new;
        for block in 0..self.frames[self.open.len()].gains.len() {
            match self.state_of_gains(block, is_new) {
                GainsAre::Current => {}
                GainsAre::CurrentInParent => self.derive_gains(simd, block),
                GainsAre::Stale => {
                    if !has_cells {
                        self.find_cells(simd);
                        has_cells = true;
                    }
                    self.compute_gains(simd, block);
                }
            }
            if !self.apply_bounds(simd, block, limit) {
                return false;
            }
        }
        if !has_cells {
            self.find_cells(simd);
        }
        true
    }

    #[inline(always)]
    fn state_of_gains(&self, block: usize, is_new: bool) -> GainsAre {
        let depth = self.open.len();
        let is_current = |frame: &Frame| frame.gains[block].version == self.store.blocks[block].version;
        if is_current(&self.frames[depth]) {
            GainsAre::Current
        } else if is_new && is_current(&self.frames[depth - 1]) {
            GainsAre::CurrentInParent
        } else {
            GainsAre::Stale
        }
    }

    #[inline(always)]
    fn find_cells<S: Simd>(&mut self, simd: S) {
        let Frame { live, cells, .. } = &mut self.frames[self.open.len()];
        cells.find(simd, &self.ranked, live);
    }

    #[inline(always)]
    fn compute_gains<S: Simd>(&mut self, simd: S, block: usize) {
        let Frame { live, cells, gains } = &mut self.frames[self.open.len()];
        let Block { costs, version } = &self.store.blocks[block];
        self.work += gains[block].compute::<S, L>(simd, &self.ranked, costs, cells, live);
        gains[block].version = *version;
    }

    #[inline(always)]
    fn derive_gains<S: Simd>(&mut self, simd: S, block: usize) {
        let depth = self.open.len();
        let (above, below) = self.frames.split_at_mut(depth);
        let parent = (&above[depth - 1].gains[block], &above[depth - 1].cells);
        let Frame { live, gains, .. } = &mut below[0];
        let Block { costs, version } = &self.store.blocks[block];
        self.work +=
            gains[block].derive::<S, L>(simd, &self.ranked, costs, parent, self.open[depth - 1], live);
        gains[block].version = *version;
    }

    /// Bounds the node by one block's tables, and drops the candidates that they rule out. Returns whether it lives.
    #[inline(always)]
    fn apply_bounds<S: Simd>(&mut self, simd: S, block: usize, limit: u32) -> bool {
        let t = self.to_open();
        let Frame { live, gains, .. } = &mut self.frames[self.open.len()];
        let gains = &mut gains[block];
        self.work += live.len() * (t + 4) / 2;
        let need = L::load(simd, &gains.total).saturating_sub(L::splat(simd, limit));
        let [all, all_but_one] = gains.largest::<S, L>(simd, live, t);
        let refuting = all.simd_lt(need).to_bitmask();
        if refuting != 0 {
            self.store.credit(block, first_lane(refuting));
            return false;
        }
        let filtering = gains.filter::<S, L>(simd, live, need.saturating_sub(all_but_one));
        if filtering != 0 {
            self.store.credit(block, first_lane(filtering));
        }
        live.len() >= t
    }

    /// Branches on the table that seems to give the fewest children.
    #[inline(always)]
    fn first_child<S: Simd>(&mut self, simd: S, limit: u32) -> Option<(Site, usize)> {
        let frame = &self.frames[self.open.len()];
        let t = self.to_open();
        let mut tightest = (u32::MAX, 0, 0);
        for (block, gains) in frame.gains.iter().enumerate() {
            let need = L::load(simd, &gains.total).saturating_sub(L::splat(simd, limit));
            let (count, lane) = gains.tightest::<S, L>(simd, &frame.live, need, t);
            tightest = tightest.min((count, block, lane));
        }
        let (_, block, lane) = tightest;
        self.store.credit(block, lane);
        self.work += 8 * frame.live.len();

        let in_lane = |line| u64::from(L::lanes(line)[lane].into());
        let gains = &frame.gains[block];
        let need = in_lane(&gains.total).saturating_sub(limit.into());
        let mut largest = 0;
        let mut children = 0;
        for site in &frame.live {
            let gain = in_lane(&gains.by_site[site.index()]);
            largest = largest.max(gain << 16 | u64::from(site.0));
            children += usize::from(gain * t as u64 >= need);
        }
        (children > 0).then_some((Site(largest as u16), children))
    }
}

impl<L: Lane> Tree for LaneTree<L> {
    fn search(
        &mut self,
        branch: Branch,
        oracle: &mut dyn Oracle,
        slice: &mut Slice,
        run: &mut Run,
    ) -> Running {
        assert_ne!(self.store.steps_aside, oracle.is_restricted(), "a tree serves oracles of one kind");
        let newest = if !self.store.has_replies() { FIRST_REPLIES } else { 1 };
        let replies: Vec<Rc<Reply>> = oracle.family().iter().take(newest).cloned().collect();
        replies.iter().try_for_each(|reply| self.insert(reply, run))?;
        self.open = branch.open;
        let depth = self.open.len();
        self.frames[depth].live = branch.candidates;
        for gains in &mut self.frames[depth].gains {
            gains.version = 0;
        }
        dispatch!(Level::new(), simd => {
            for (parent, &site) in self.open.iter().enumerate() {
                let (above, below) = self.frames.split_at_mut(parent + 1);
                below[0].cells.open(simd, &self.ranked, &above[parent].cells, site);
            }
            self.find_cells(simd);
            self.visit(simd, false, branch.share, oracle, slice, run)
        })
    }
}
