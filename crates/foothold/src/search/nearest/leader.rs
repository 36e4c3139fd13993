//! The leader's search where only its nearest store counts: bounds the root, and gives the branches to the tree that suits the gap.

use std::rc::Rc;

use super::lanes;
use super::mixture::MixtureTree;
use super::quantised::Sides;
use super::ranked::RankedGame;
use super::regions::RegionTree;
use super::tables::DenseTables;
use crate::model::{Firm, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::leader::{BoundSink, LeaderSearch, RootFindings};
use crate::search::common::mean_costs::MeanCosts;
use crate::search::common::oracle::{BestReplyOracle, Oracle};
use crate::search::common::tree::{Tree, TreeKind};

/// If the leader could take this share of all demand from the best reply, no mean of replies comes close.
const FAR: f64 = 0.08;
/// With more stores than this, the region tree is never the faster.
const MANY_STORES: usize = 9;
/// With no more than this, it always is.
const FEW_STORES: usize = 3;
/// Between those, the lane tree pays for every pair whenever it learns a reply, and the region tree pays dearly
/// for each store. They break even where the root of the pairs is about this times p(p − 2).
const BREAK_EVEN: usize = 25;

pub(crate) struct NearestSearch {
    ranked: Rc<RankedGame>,
    lanes: Option<Box<dyn Tree>>,
    mixture: MixtureTree,
    regions: RegionTree,
    mixed_reply: Option<Rc<[MeanCosts]>>,
}

impl NearestSearch {
    pub fn new(ranked: &Rc<RankedGame>, mixed_reply: Option<Rc<[MeanCosts]>>) -> Self {
        Self {
            ranked: ranked.clone(),
            lanes: None,
            mixed_reply,
            mixture: MixtureTree::new(Box::new(DenseTables::new(ranked))),
            regions: RegionTree::new(ranked),
        }
    }

    fn tree(&mut self, kind: TreeKind, is_restricted: bool) -> &mut dyn Tree {
        match kind {
            TreeKind::Lanes => self
                .lanes
                .get_or_insert_with(|| lanes::new(&self.ranked, !is_restricted, self.mixed_reply.as_deref()))
                .as_mut(),
            TreeKind::Mixture => &mut self.mixture,
            TreeKind::Regions => &mut self.regions,
        }
    }
}

impl LeaderSearch for NearestSearch {
    fn plan(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        oracle: &mut dyn Oracle,
        report: BoundSink,
        run: &mut Run,
    ) -> Running<RootFindings> {
        let (candidates, close) = self.mixture.bound_root(candidates, start, oracle, report, run)?;
        let tree = if close || !lanes::fits(&self.ranked.game) { TreeKind::Mixture } else { TreeKind::Lanes };
        Ok(RootFindings { candidates, trees: vec![tree] })
    }

    /// Only a proof may take the region tree, which finds replies of its own.
    fn plan_proof(&mut self, oracle: &mut BestReplyOracle, run: &mut Run) -> Running<RootFindings> {
        let ranked = self.ranked.clone();
        let start = run.leader();
        oracle.family.learn(&ranked.game, &run.best.follower);
        let (candidates, close) = if undercut(&ranked, run)? > FAR * ranked.game.total {
            (ranked.leaders_sites.clone(), false)
        } else {
            self.mixture.bound_root(
                &ranked.leaders_sites,
                &start,
                oracle,
                &mut |bound, run| run.raise_bound(bound),
                run,
            )?
        };
        let trees = if close { vec![TreeKind::Mixture] } else { trees_for_a_wide_gap(&ranked.game) };
        Ok(RootFindings { candidates, trees })
    }

    fn learn_mixed_reply(&mut self, costs: &Rc<[MeanCosts]>, plan: &mut RootFindings) {
        self.mixed_reply = Some(costs.clone());
        self.lanes = None;
        favour_lanes(&self.ranked.game, plan);
    }

    fn explore(
        &mut self,
        branch: Branch,
        kind: TreeKind,
        oracle: &mut dyn Oracle,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Branch>> {
        let p = self.ranked.game.p;
        let mut slice = Slice::of(budget, run);
        if branch.open.len() + branch.candidates.len() >= p {
            let kind = if branch.open.len() == p { TreeKind::Mixture } else { kind };
            self.tree(kind, oracle.is_restricted()).search(branch, oracle, &mut slice, run)?;
        }
        Ok(slice.rest)
    }
}

/// What the leader would gain on its best position if it knew the reply and placed its stores greedily.
fn undercut(ranked: &RankedGame, run: &mut Run) -> Running<f64> {
    let quantised = &ranked.quantised;
    let mut lines = Vec::new();
    let mut won = Vec::new();
    let follower = quantised.row(Firm::Follower, &run.best.follower);
    let everywhere = quantised.row_of(&ranked.leaders_sites);
    let mut leader = quantised.stores(Firm::Leader).clone();
    let mut least = 0;
    for _ in 0..ranked.game.p {
        run.spend(quantised.passes(ranked.leaders_sites.len()))?;
        let sides = Sides { leader: &leader, follower: &follower };
        let elsewhere = quantised.effect(Firm::Leader, sides, &everywhere, &mut lines).elsewhere;
        quantised.trials(Firm::Leader, sides, &ranked.leaders_sites, &lines, &mut won);
        let Some((won, &site)) = won.iter().zip(&ranked.leaders_sites).min() else { break };
        least = elsewhere + won;
        quantised.open(&mut leader, &[site]);
    }
    Ok(run.best.follower_demand - quantised.scale.demand(least.into()))
}

/// The trees for a proof whose root bound is not close, the favourite first.
pub(super) fn trees_for_a_wide_gap(game: &SearchGame) -> Vec<TreeKind> {
    let p = game.p;
    let fits_lanes = lanes::fits(game);
    if p > MANY_STORES {
        return vec![if fits_lanes { TreeKind::Lanes } else { TreeKind::Mixture }];
    }
    if p <= FEW_STORES || !fits_lanes {
        return vec![TreeKind::Regions];
    }
    if (game.n() * game.m).isqrt() >= BREAK_EVEN * p * (p - 2) {
        vec![TreeKind::Regions, TreeKind::Lanes]
    } else {
        vec![TreeKind::Lanes, TreeKind::Regions]
    }
}

/// Only the lane tree prunes by a mixed reply, which makes it the favourite. The region tree stays its rival.
pub(super) fn favour_lanes(game: &SearchGame, plan: &mut RootFindings) {
    if lanes::fits(game) && game.p > FEW_STORES {
        plan.trees.retain(|&tree| tree == TreeKind::Regions);
        plan.trees.insert(0, TreeKind::Lanes);
    }
}
