//! The search for the mean table that bounds a node best, by cutting planes.
//!
//! In each round the best position on the table gets its reply. The table then moves from the best so far
//! towards the best mixture of replies against all such positions.

use std::rc::Rc;

use super::tables::ReplyTables;
use super::weights::{Mixture, best_mixture};
use crate::model::{SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::leader::BoundSink;
use crate::search::common::oracle::Oracle;
use crate::search::lagrangian::ascent::Effort;
use crate::search::lagrangian::branching::AT_ROOT;
use crate::search::lagrangian::node::Node;
use crate::search::lagrangian::swap;
use crate::search::lagrangian::table::CostTable;

/// The gap, as a share of total demand, below which the mixture tree is faster than the others.
pub(super) const CLOSE: f64 = 0.006;
/// A bound with this gap after `ROUNDS_TO_COME_CLOSE` won't come close, and more rounds only delay another tree.
const HOPELESS: f64 = 4.0 * CLOSE;
const ROUNDS_TO_COME_CLOSE: usize = 6;
/// Once the best mixture would leave this part of the best table's gap, a round gains less than it costs.
const CONVERGED: f64 = 0.97;
/// The first rounds have seen too few positions to tell.
const ROUNDS_TO_CONVERGE: usize = 2;
/// How far the table moves towards the mixture. The whole way would overshoot, as cutting planes do.
const DAMPING: f64 = 0.5;
/// The table changes little in a round, so its ascent starts with shorter steps than a root's.
const EACH_ROUND: Effort = Effort { steps: 150, patience: 6, first_step: 0.5 };

pub(super) enum Ending {
    /// The node has no position of interest.
    Dead,
    /// No other mean is worth finding, and the node keeps its table.
    Unchanged,
    /// The best table is found, and is still to be taken.
    Converged,
}

pub(super) struct Balance<'a> {
    tables: &'a mut dyn ReplyTables,
    node: &'a mut Node,
    oracle: &'a mut dyn Oracle,
    /// Positions of the node that were best on some table. The first `known_before` of them were known before.
    positions: Vec<Vec<Site>>,
    known_before: usize,
    /// The table whose least value at those positions is highest, and that value.
    best_table: Rc<CostTable>,
    best_value: i64,
    /// The highest bound so far, as demand.
    bound: f64,
}

/// How far a bound is below the cutoff, as a share of all demand.
pub(super) fn gap(game: &SearchGame, bound: f64, oracle: &dyn Oracle, run: &Run) -> f64 {
    (oracle.cutoff(run) - bound) / game.total
}

impl<'a> Balance<'a> {
    pub fn new(
        tables: &'a mut dyn ReplyTables,
        node: &'a mut Node,
        positions: Vec<Vec<Site>>,
        oracle: &'a mut dyn Oracle,
    ) -> Self {
        let best_table = node.table.clone();
        let known_before = positions.len();
        Self { tables, node, oracle, positions, known_before, best_table, best_value: -1, bound: 0.0 }
    }

    pub fn new_positions(&self) -> &[Vec<Site>] {
        &self.positions[self.known_before..]
    }

    pub fn search(&mut self, rounds: usize, report: BoundSink, run: &mut Run) -> Running<Ending> {
        for round in 0..rounds {
            if !self.ascend(EACH_ROUND, self.least_seen(), run)? {
                return Ok(Ending::Dead);
            }
            self.bound = self.bound.max(self.tables.scale().demand(self.node.bound));
            report(self.bound.min(self.oracle.cutoff(run)), run)?;
            self.probe_best_position(run)?;
            let has_choice = self.node.sites.candidates.len() > self.node.sites.to_open;
            if self.oracle.family().len() == 1 || !has_choice || run.is_optimal() {
                return Ok(Ending::Unchanged);
            }
            let Some(mixture) = best_mixture(self.tables, self.oracle.family(), &self.positions, run)? else {
                break;
            };
            let least_gap = self.gap(mixture.demand, run);
            if round >= ROUNDS_TO_COME_CLOSE && (least_gap > CLOSE || self.gap(self.bound, run) > HOPELESS) {
                return Ok(Ending::Unchanged);
            }
            let best_gap = self.gap(self.tables.scale().demand(self.best_value), run);
            if round >= ROUNDS_TO_CONVERGE && least_gap > CONVERGED * best_gap {
                break;
            }
            self.move_towards(mixture, run)?;
        }
        Ok(Ending::Converged)
    }

    /// Bounds the node thoroughly on the best table. Returns whether it lives.
    pub fn take_best_table(&mut self, report: BoundSink, run: &mut Run) -> Running<bool> {
        self.node.change_table(self.best_table.clone());
        let is_alive = self.ascend(AT_ROOT, self.best_value, run)?;
        if is_alive {
            report(self.tables.scale().demand(self.node.bound).min(self.oracle.cutoff(run)), run)?;
        }
        Ok(is_alive)
    }

    fn gap(&self, bound: f64, run: &Run) -> f64 {
        gap(self.tables.game(), bound, self.oracle, run)
    }

    fn ascend(&mut self, effort: Effort, known: i64, run: &mut Run) -> Running<bool> {
        self.node.ascend(self.tables.scale().limit(self.oracle.cutoff(run)), effort, known, run)
    }

    /// The least value of the known positions on the node's table.
    fn least_seen(&self) -> i64 {
        let table = &self.node.table;
        let held = self.positions.iter().filter(|position| table.holds(position));
        held.map(|position| table.value(position)).min().unwrap_or(i64::MAX)
    }

    /// Has the oracle reply to the table's best position, and rates the table by it.
    fn probe_best_position(&mut self, run: &mut Run) -> Running {
        let Node { table, sites, chosen, .. } = &*self.node;
        let mut free = chosen.clone();
        swap::improve(table, &sites.open, &sites.candidates, &mut free, sites.to_open, run)?;
        let position = sites.position_with(&free);
        self.oracle.probe(&position, run)?;
        // The new position may show that the best table was overrated.
        self.best_value = self.best_value.min(self.best_table.value(&position));
        let value = table.value(&position).min(self.least_seen());
        if value > self.best_value {
            self.best_table = table.clone();
            self.best_value = value;
        }
        if !self.positions.contains(&position) {
            self.positions.push(position);
        }
        Ok(())
    }

    fn move_towards(&mut self, mut mixture: Mixture, run: &mut Run) -> Running {
        for (reply, weight) in &mut mixture.replies {
            self.oracle.family().learn(self.tables.game(), &reply.sites);
            *weight *= DAMPING;
        }
        let sites = self.node.sites.position_with(&self.node.sites.candidates);
        let table = self.tables.mix(&self.best_table, &sites, &mixture.replies, run)?;
        self.node.change_table(Rc::new(table));
        Ok(())
    }
}
