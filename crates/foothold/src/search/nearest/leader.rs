//! The leader's search where only its nearest store counts: bounds the root, and gives the branches to the tree that suits the gap.

use std::rc::Rc;

use super::lanes;
use super::mixture::LevelTree;
use super::quantised::Sides;
use super::ranked::Arena;
use super::regions::RegionTree;
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::leader::{LeaderSearch, Plan};
use crate::search::common::oracle::{Judge, TrueJudge};
use crate::search::common::tree::{Tree, TreeKind};

/// If the leader could take this share of all demand from the best reply, no mean of replies comes close.
const FAR: f64 = 0.08;
/// With more stores than this, the region tree is never the faster.
const MANY_STORES: usize = 9;

pub(crate) struct Trees {
    arena: Rc<Arena>,
    lanes: Option<Box<dyn Tree>>,
    levels: LevelTree,
    regions: RegionTree,
}

impl Trees {
    pub fn new(arena: &Rc<Arena>) -> Self {
        Self {
            arena: arena.clone(),
            lanes: None,
            levels: LevelTree::new(arena),
            regions: RegionTree::new(arena),
        }
    }

    fn tree(&mut self, kind: TreeKind, is_restricted: bool) -> &mut dyn Tree {
        match kind {
            TreeKind::Lanes => {
                self.lanes.get_or_insert_with(|| lanes::new(&self.arena, !is_restricted)).as_mut()
            }
            TreeKind::Levels | TreeKind::Pulls => &mut self.levels,
            TreeKind::Regions => &mut self.regions,
        }
    }
}

impl LeaderSearch for Trees {
    fn plan(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        judge: &mut dyn Judge,
        report: &mut dyn FnMut(f64, &mut Run) -> Running,
        run: &mut Run,
    ) -> Running<Plan> {
        let (candidates, close) = self.levels.bound_root(candidates, start, judge, report, run)?;
        let tree = if close || !lanes::fits(&self.arena.game) { TreeKind::Levels } else { TreeKind::Lanes };
        Ok(Plan { candidates, trees: vec![tree] })
    }

    /// Only a proof may take the region tree, which finds replies of its own.
    fn plan_proof(&mut self, judge: &mut TrueJudge, run: &mut Run) -> Running<Plan> {
        let (arena, start) = (self.arena.clone(), run.outcome.leader_sites.clone());
        judge.family.learn(&arena.game, &run.outcome.follower_sites);
        let (candidates, close) = if undercut(&arena, run)? > FAR * arena.game.total {
            (arena.sites.clone(), false)
        } else {
            self.levels.bound_root(
                &arena.sites,
                &start,
                judge,
                &mut |bound, run| run.raise_bound(bound),
                run,
            )?
        };
        let (p, pairs) = (arena.game.p, arena.game.n() * arena.game.m);
        let trees = match () {
            () if close => vec![TreeKind::Levels],
            () if !lanes::fits(&arena.game) && p > MANY_STORES => vec![TreeKind::Levels],
            () if !lanes::fits(&arena.game) || p <= 3 => vec![TreeKind::Regions],
            () if p > MANY_STORES => vec![TreeKind::Lanes],
            // The lane tree pays for every pair whenever it learns a reply, and the region tree pays dearly for each store.
            () if pairs.isqrt() >= 25 * p * (p - 2) => vec![TreeKind::Regions, TreeKind::Lanes],
            () => vec![TreeKind::Lanes, TreeKind::Regions],
        };
        Ok(Plan { candidates, trees })
    }

    fn explore(
        &mut self,
        branch: Branch,
        kind: TreeKind,
        judge: &mut dyn Judge,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Branch>> {
        let p = self.arena.game.p;
        let mut slice = Slice { until: run.work().saturating_add(budget), rest: Vec::new() };
        if branch.open.len() + branch.candidates.len() >= p {
            let kind = if branch.open.len() == p { TreeKind::Levels } else { kind };
            self.tree(kind, judge.is_restricted()).search(branch, judge, &mut slice, run)?;
        }
        Ok(slice.rest)
    }
}

/// What the leader would gain on its best position if it knew the reply and placed its stores greedily.
fn undercut(arena: &Arena, run: &mut Run) -> Running<f64> {
    let (sketch, mut lines, mut won) = (&arena.sketch, Vec::new(), Vec::new());
    let (follower, everywhere) =
        (sketch.row(Firm::Follower, &run.outcome.follower_sites), sketch.row_of(&arena.sites));
    let (mut leader, mut least) = (sketch.stores(Firm::Leader).clone(), 0);
    for _ in 0..arena.game.p {
        run.spend(sketch.passes(arena.sites.len()))?;
        let sides = Sides { leader: &leader, follower: &follower };
        let elsewhere = sketch.effect(Firm::Leader, sides, &everywhere, &mut lines).elsewhere;
        sketch.trials(Firm::Leader, sides, &arena.sites, &lines, &mut won);
        let Some((won, &site)) = won.iter().zip(&arena.sites).min() else { break };
        least = elsewhere + won;
        sketch.open(&mut leader, &[site]);
    }
    Ok(run.outcome.follower_demand - sketch.scale.demand(least.into()))
}
