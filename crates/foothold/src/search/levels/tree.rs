//! The leader's level tree: bounds the root on a mean of replies, and branches on that mean.

use std::rc::Rc;

use super::branching::{self, Goal};
use super::mixer::Mixer;
use super::node::{Effort, Node};
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::branch::{Branch, Slice};
use crate::search::tree::Tree;
use crate::search::{Arena, Judge};

/// The gap at the root, as a share of total demand, below which the level tree is the faster.
const CLOSE: f64 = 0.006;
const ROUNDS: usize = 60;
const EACH_ROUND: Effort = Effort { steps: 60, patience: 3, first_step: 0.5 };

pub(crate) struct LevelTree {
    arena: Rc<Arena>,
    mixer: Mixer,
    /// The root's mean table and levels, from which each branch starts.
    root: Option<Node>,
}

impl LevelTree {
    pub fn new(arena: &Rc<Arena>) -> Self {
        Self { arena: arena.clone(), mixer: Mixer::default(), root: None }
    }

    /// Bounds the positions within `candidates`, of which `start` is one. `report` gets each better bound.
    /// Returns the candidates that remain, and whether the bound is close enough to branch on.
    pub fn bound_root(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        judge: &mut dyn Judge,
        report: &mut dyn FnMut(f64, &mut Run) -> Running,
        run: &mut Run,
    ) -> Running<(Vec<Site>, bool)> {
        let mut node = self.new_root(candidates, start, judge, run)?;
        let (arena, game) = (&*self.arena, &self.arena.game);
        let (mut best, mut usage) = (node.clone(), vec![0.0; game.m]);
        let gap = |units: i64, cutoff: f64| (cutoff - arena.scale.demand(units)) / game.total;
        for round in 0..ROUNDS {
            let cutoff = judge.cutoff(run);
            if !node.ascend(arena.scale.limit(cutoff), EACH_ROUND, Some(&mut usage), run)? {
                report(cutoff, run)?;
                return Ok((Vec::new(), false));
            }
            if node.bound > best.bound {
                best.clone_from(&node);
                report(arena.scale.demand(best.bound).min(cutoff), run)?;
            }
            judge.probe(&node.position_with(&node.chosen), run)?;
            if judge.family().len() == 1 || node.candidates.len() == game.p || run.is_optimal() {
                break;
            }
            let reachable =
                self.mixer.blend(arena, judge.family(), &mut node, &usage, 1.0 / (round + 2) as f64, run)?;
            let too_far = gap(reachable, cutoff) > CLOSE || gap(best.bound, cutoff) > 4.0 * CLOSE;
            if round >= 6 && too_far {
                break;
            }
        }
        // With two stores the lane tree values every position outright, which no bound beats.
        let close = game.p > 2 && gap(best.bound, judge.cutoff(run)) < CLOSE;
        self.root = Some(best);
        Ok((node.candidates, close || judge.family().len() == 1))
    }

    /// A node on the table of the strongest known reply to `start`.
    fn new_root(
        &mut self,
        sites: &[Site],
        start: &[Site],
        judge: &mut dyn Judge,
        run: &mut Run,
    ) -> Running<Node> {
        let game = &self.arena.game;
        let (reply, _) = judge.family().strongest(game, &game.reach(start), f64::INFINITY, run)?;
        Ok(Node::new(Rc::new(self.mixer.table(&self.arena, &reply, sites, run)?), sites.to_vec(), start))
    }
}

impl Tree for LevelTree {
    fn search(&mut self, branch: Branch, judge: &mut dyn Judge, slice: &mut Slice, run: &mut Run) -> Running {
        let (sites, p) = ([branch.open.as_slice(), &branch.candidates].concat(), self.arena.game.p);
        let mut node = match self.root.as_ref().filter(|root| root.table.holds(&sites)) {
            Some(root) => root.clone(),
            None => self.new_root(&sites, &sites[..p], judge, run)?,
        };
        (node.to_open, node.open, node.candidates) = (p - branch.open.len(), branch.open, branch.candidates);
        branching::search(node, branch.share, &mut Judged { arena: &self.arena, judge }, slice, run)
    }
}

struct Judged<'a> {
    arena: &'a Arena,
    judge: &'a mut dyn Judge,
}

impl Goal for Judged<'_> {
    fn limit(&self, run: &Run) -> i64 {
        self.arena.scale.limit(self.judge.cutoff(run))
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        self.judge.judge(sites, None, run).map(drop)
    }
}
