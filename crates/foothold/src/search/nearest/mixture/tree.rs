//! The leader's mixture tree: bounds the root on a mean of replies, and branches on that mean.

use std::rc::Rc;

use super::mixer::Mixer;
use super::weights::best_mixture;
use crate::model::Site;
use crate::run::{MILLISECOND, Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::open_or_ban::Subproblem;
use crate::search::common::oracle::Oracle;
use crate::search::common::tree::Tree;
use crate::search::lagrangian::branching::{self, AT_ROOT, Goal};
use crate::search::lagrangian::node::{Effort, Node};
use crate::search::lagrangian::swap;
use crate::search::lagrangian::table::Table;
use crate::search::nearest::ranked::RankedGame;

/// The gap at the root, as a share of total demand, below which the mixture tree is the faster.
const CLOSE: f64 = 0.006;
const ROOT_ROUNDS: usize = 60;
const BRANCH_ROUNDS: usize = 25;
/// Positions that are remembered for weighing replies.
const POSITIONS: usize = 200;
const EACH_ROUND: Effort = Effort { steps: 150, patience: 6, first_step: 0.5 };

pub(crate) struct MixtureTree {
    ranked: Rc<RankedGame>,
    mixer: Mixer,
    /// The root's mean table and multipliers, from which each branch starts.
    root: Option<Node>,
    /// Positions that were best on some mean table, the latest last.
    positions: Vec<Vec<Site>>,
}

impl MixtureTree {
    pub fn new(ranked: &Rc<RankedGame>) -> Self {
        Self { ranked: ranked.clone(), mixer: Mixer::default(), root: None, positions: Vec::new() }
    }

    /// Bounds the positions within `candidates`, of which `start` is one. `report` gets each better bound.
    /// Returns the candidates that remain, and whether the bound is close enough to branch on.
    pub fn bound_root(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        oracle: &mut dyn Oracle,
        report: &mut dyn FnMut(f64, &mut Run) -> Running,
        run: &mut Run,
    ) -> Running<(Vec<Site>, bool)> {
        let mut node = self.new_root(candidates, start, oracle, run)?;
        self.positions = vec![start.to_vec()];
        if !self.balance(&mut node, ROOT_ROUNDS, oracle, report, run)? {
            report(oracle.cutoff(run), run)?;
            return Ok((Vec::new(), false));
        }
        let game = &self.ranked.game;
        // With two stores the other trees value every position outright, which no bound beats.
        let close = game.p > 2 && self.gap(self.ranked.scale.demand(node.bound), oracle, run) < CLOSE;
        Ok((self.root.insert(node).sites.candidates.clone(), close || oracle.family().len() == 1))
    }

    /// How far a bound is below the cutoff, as a share of all demand.
    fn gap(&self, bound: f64, oracle: &dyn Oracle, run: &Run) -> f64 {
        (oracle.cutoff(run) - bound) / self.ranked.game.total
    }

    /// Looks for the mean table that bounds a node best, by cutting planes: the best position on the table
    /// gets its reply, and the table moves halfway from the best so far to the best mixture against all
    /// such positions. Returns whether the node lives.
    fn balance(
        &mut self,
        node: &mut Node,
        rounds: usize,
        oracle: &mut dyn Oracle,
        report: &mut dyn FnMut(f64, &mut Run) -> Running,
        run: &mut Run,
    ) -> Running<bool> {
        let ranked = self.ranked.clone();
        let is_within = |position: &&Vec<Site>| node.sites.holds(position);
        let mut positions: Vec<Vec<Site>> = self.positions.iter().filter(is_within).cloned().collect();
        let (mut best, mut best_value, mut bound) = (node.table.clone(), -1, 0.0f64);
        for round in 0..rounds {
            let seen = |table: &Table| {
                positions
                    .iter()
                    .filter(|position| table.holds(position))
                    .map(|position| table.value(position))
                    .min()
                    .unwrap_or(i64::MAX)
            };
            if !node.ascend(ranked.scale.limit(oracle.cutoff(run)), EACH_ROUND, seen(&node.table), run)? {
                return Ok(false);
            }
            bound = bound.max(ranked.scale.demand(node.bound));
            report(bound.min(oracle.cutoff(run)), run)?;
            let mut free = node.chosen.clone();
            swap::improve(
                &node.table,
                &node.sites.open,
                &node.sites.candidates,
                &mut free,
                node.sites.to_open,
                run,
            )?;
            let position = node.sites.position_with(&free);
            oracle.probe(&position, run)?;
            // Newer positions may show that the best table was overrated.
            let value = node.table.value(&position).min(seen(&node.table));
            best_value = best_value.min(best.value(&position));
            if value > best_value {
                (best, best_value) = (node.table.clone(), value);
            }
            if !positions.contains(&position) {
                positions.push(position.clone());
                self.positions.push(position);
            }
            if oracle.family().len() == 1
                || node.sites.candidates.len() == node.sites.to_open
                || run.is_optimal()
            {
                return Ok(true);
            }
            let Some(mut mixture) = best_mixture(&ranked, oracle.family(), &positions, run)? else { break };
            let (gap, least_gap) = (
                self.gap(ranked.scale.demand(best_value), oracle, run),
                self.gap(mixture.demand, oracle, run),
            );
            if round >= 6 && (least_gap > CLOSE || self.gap(bound, oracle, run) > 4.0 * CLOSE) {
                return Ok(true);
            }
            if round >= 2 && least_gap > 0.97 * gap {
                break;
            }
            for (reply, weight) in &mut mixture.replies {
                oracle.family().learn(&ranked.game, &reply.sites);
                *weight *= 0.5;
            }
            let table = self.mixer.mix(&ranked, node, &best, &mixture.replies, run)?;
            node.change_table(Rc::new(table), &node.chosen.clone());
        }
        self.positions.drain(..self.positions.len().saturating_sub(POSITIONS));
        node.change_table(best, &node.chosen.clone());
        let alive = node.ascend(ranked.scale.limit(oracle.cutoff(run)), AT_ROOT, best_value, run)?;
        if alive {
            report(ranked.scale.demand(node.bound).min(oracle.cutoff(run)), run)?;
        }
        Ok(alive)
    }

    /// A node on the table of the strongest known reply to `start`.
    fn new_root(
        &mut self,
        sites: &[Site],
        start: &[Site],
        oracle: &mut dyn Oracle,
        run: &mut Run,
    ) -> Running<Node> {
        let game = &self.ranked.game;
        let (reply, _) = oracle.family().strongest(game, start, f64::INFINITY, run)?;
        Ok(Node::new(Rc::new(self.mixer.table(&self.ranked, &reply, sites, run)?), sites.to_vec(), start))
    }
}

impl Tree for MixtureTree {
    fn search(
        &mut self,
        branch: Branch,
        oracle: &mut dyn Oracle,
        slice: &mut Slice,
        run: &mut Run,
    ) -> Running {
        let (sites, p) = ([branch.open.as_slice(), &branch.candidates].concat(), self.ranked.game.p);
        let mut node = match self.root.as_ref().filter(|root| root.table.holds(&sites)) {
            Some(root) => root.clone(),
            None => self.new_root(&sites, &sites[..p], oracle, run)?,
        };
        let share = branch.share;
        node.sites = Subproblem::of_branch(branch, p);
        if share > 0.0 && node.sites.to_open > 1 {
            // Most branches close at once on the root's mean. The others are worth a mean of their own.
            let mut trial = Slice::of(5 * MILLISECOND, run);
            branching::search(
                node.clone(),
                share,
                &mut OracleGoal { ranked: &self.ranked, oracle },
                &mut trial,
                run,
            )?;
            if trial.rest.is_empty()
                || !self.balance(&mut node, BRANCH_ROUNDS, oracle, &mut |_, _| Ok(()), run)?
            {
                return Ok(());
            }
        }
        // Its multipliers are lost between slices, so it takes longer ones.
        slice.until = slice.until.max(run.work() + 100 * MILLISECOND);
        branching::search(node, share, &mut OracleGoal { ranked: &self.ranked, oracle }, slice, run)
    }
}

struct OracleGoal<'a> {
    ranked: &'a RankedGame,
    oracle: &'a mut dyn Oracle,
}

impl Goal for OracleGoal<'_> {
    fn limit(&self, run: &Run) -> i64 {
        self.ranked.scale.limit(self.oracle.cutoff(run))
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        self.oracle.separate(sites, None, run).map(drop)
    }
}
