//! The leader's mixture tree: bounds the root on a mean of replies, and branches on that mean.

use std::rc::Rc;

use super::balance::{Balance, CLOSE, Ending, gap};
use super::tables::ReplyTables;
use crate::model::Site;
use crate::run::{MILLISECOND, Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::leader::BoundSink;
use crate::search::common::open_or_ban::Subproblem;
use crate::search::common::oracle::Oracle;
use crate::search::common::tree::Tree;
use crate::search::lagrangian::branching::{self, Goal};
use crate::search::lagrangian::node::Node;
use crate::search::support::scale::Scale;

/// The most rounds of balancing. The root's mean serves every branch, so it is worth more of them.
const ROOT_ROUNDS: usize = 60;
const BRANCH_ROUNDS: usize = 25;
/// Positions that are remembered for weighing replies. More start a branch better, but each costs every round.
const POSITIONS: usize = 200;
/// A branch that the root's mean closes within this is not worth a mean of its own.
const ON_ROOTS_MEAN: u64 = 5 * MILLISECOND;
/// Multipliers are lost between slices, so this tree takes long ones, and shares a proof less evenly.
const LEAST_SLICE: u64 = 100 * MILLISECOND;

pub(crate) struct MixtureTree {
    tables: Box<dyn ReplyTables>,
    /// The root's mean table and multipliers, from which each branch starts.
    root: Option<Node>,
    /// Positions that were best on some mean table, the latest last.
    positions: Vec<Vec<Site>>,
}

impl MixtureTree {
    pub fn new(tables: Box<dyn ReplyTables>) -> Self {
        Self { tables, root: None, positions: Vec::new() }
    }

    /// Bounds the positions within `candidates`, of which `start` is one. `report` gets each better bound.
    /// Returns the candidates that remain, and whether the bound is close enough to branch on.
    pub fn bound_root(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        oracle: &mut dyn Oracle,
        report: BoundSink,
        run: &mut Run,
    ) -> Running<(Vec<Site>, bool)> {
        let mut node = self.new_root(candidates, start, oracle, run)?;
        self.positions = vec![start.to_vec()];
        if !self.balance(&mut node, ROOT_ROUNDS, oracle, report, run)? {
            report(oracle.cutoff(run), run)?;
            return Ok((Vec::new(), false));
        }
        let game = self.tables.game();
        // With two stores the other trees value every position outright, which no bound beats.
        let close = game.p > 2 && gap(game, self.tables.scale().demand(node.bound), oracle, run) < CLOSE;
        Ok((self.root.insert(node).sites.candidates.clone(), close || oracle.family().len() == 1))
    }

    /// Finds the mean table that bounds a node best. Returns whether the node lives.
    fn balance(
        &mut self,
        node: &mut Node,
        rounds: usize,
        oracle: &mut dyn Oracle,
        report: BoundSink,
        run: &mut Run,
    ) -> Running<bool> {
        let seen = self.positions.iter().filter(|position| node.sites.holds(position)).cloned().collect();
        let mut balance = Balance::new(&mut *self.tables, node, seen, oracle);
        let ending = balance.search(rounds, report, run);
        self.positions.extend_from_slice(balance.new_positions());
        match ending? {
            Ending::Dead => Ok(false),
            Ending::Unchanged => Ok(true),
            Ending::Converged => {
                self.positions.drain(..self.positions.len().saturating_sub(POSITIONS));
                balance.take_best_table(report, run)
            }
        }
    }

    /// A node on the table of the strongest known reply to `start`.
    fn new_root(
        &mut self,
        sites: &[Site],
        start: &[Site],
        oracle: &mut dyn Oracle,
        run: &mut Run,
    ) -> Running<Node> {
        let game = self.tables.game();
        let (reply, _) = oracle.family().strongest(game, start, f64::INFINITY, run)?;
        Ok(Node::new(Rc::new(self.tables.table(&reply, sites, run)?), sites.to_vec(), start))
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
        let sites = [branch.open.as_slice(), &branch.candidates].concat();
        let p = self.tables.game().p;
        let mut node = match self.root.as_ref().filter(|root| root.table.holds(&sites)) {
            Some(root) => root.clone(),
            None => self.new_root(&sites, &sites[..p], oracle, run)?,
        };
        let share = branch.share;
        node.sites = Subproblem::of_branch(branch, p);
        if share > 0.0 && node.sites.to_open > 1 {
            let mut trial = Slice::of(ON_ROOTS_MEAN, run);
            branching::search(
                node.clone(),
                share,
                &mut OracleGoal { scale: self.tables.scale(), oracle },
                &mut trial,
                run,
            )?;
            if trial.rest.is_empty()
                || !self.balance(&mut node, BRANCH_ROUNDS, oracle, &mut |_, _| Ok(()), run)?
            {
                return Ok(());
            }
        }
        slice.until = slice.until.max(run.work() + LEAST_SLICE);
        branching::search(node, share, &mut OracleGoal { scale: self.tables.scale(), oracle }, slice, run)
    }
}

struct OracleGoal<'a> {
    scale: Scale,
    oracle: &'a mut dyn Oracle,
}

impl Goal for OracleGoal<'_> {
    fn limit(&self, run: &Run) -> i64 {
        self.scale.limit(self.oracle.cutoff(run))
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        self.oracle.separate(sites, None, run).map(drop)
    }
}
