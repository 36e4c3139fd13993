//! The Lagrangian bound on one table.
//!
//! Give each customer a multiplier at or below its cost with the sites open so far, and let a site's gain be
//! the sum of `max(0, multiplier − cost)`. A customer's final cost is at least its multiplier less the gains
//! it gives the new sites. So with t sites to open, the sum of the multipliers less the t largest gains is a
//! lower bound, whatever the multipliers. Subgradient steps raise it towards the LP bound.

use std::rc::Rc;

use super::ascent::{Effort, LagrangianSolution, Stride, Usage};
use super::heading::Heading;
use super::table::CostTable;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::open_or_ban::Subproblem;
use crate::search::support::line::Line;

/// The part of its last direction that a step keeps. More zigzags less, but turns later.
const MOMENTUM: f32 = 0.8;
/// A direction whose squared length is below this leads nowhere.
const FLAT: f32 = 1e-12;
/// Brings a span in units near 1, so that squares stay within f32.
const SPAN_SCALE: f32 = 1e-9;

/// A node of the search on one table.
#[derive(Clone)]
pub(crate) struct Node {
    pub table: Rc<CostTable>,
    pub sites: Subproblem,
    /// The multipliers that gave `bound`. Children start from them.
    pub multipliers: Vec<Line>,
    pub bound: i64,
    /// The `to_open` candidates with the largest gains at those multipliers, best first.
    pub chosen: Vec<Site>,
    /// The site to branch on: one that the last ascent chose often, but not always.
    pub doubtful: Site,
    /// How far each customer's costs range, which scales its steps.
    pub spans: Rc<[[f32; 16]]>,
}

impl Node {
    /// A root, with the multipliers of the position `start`.
    pub fn new(table: Rc<CostTable>, candidates: Vec<Site>, start: &[Site]) -> Self {
        let highest = table.highest_costs(&candidates);
        let span =
            |(high, low): (&Line, &Line)| std::array::from_fn(|i| (high.0[i] - low.0[i]) as f32 * SPAN_SCALE);
        let spans = highest.iter().zip(&table.least_costs(&candidates)).map(span).collect();
        let multipliers = table.least_costs(start);
        Self {
            table,
            sites: Subproblem::root(candidates, start.len()),
            multipliers,
            bound: 0,
            chosen: Vec::new(),
            doubtful: start[0],
            spans,
        }
    }

    /// Changes to another table. A good multiplier moves with the customer's cost at the chosen sites.
    pub fn change_table(&mut self, table: Rc<CostTable>) {
        let sites = self.sites.position_with(&self.chosen);
        let old = self.table.least_costs(&sites);
        let new = table.least_costs(&sites);
        for (multipliers, (old, new)) in self.multipliers.iter_mut().zip(old.iter().zip(&new)) {
            multipliers.0 = std::array::from_fn(|i| {
                (multipliers.0[i] + new.0[i]).saturating_sub(old.0[i]).min(i32::MAX as u32)
            });
        }
        self.table = table;
    }

    /// The child that opens the doubtful site. The node itself then bans it.
    pub fn split(&mut self) -> Self {
        self.sites.candidates.retain(|&other| other != self.doubtful);
        let mut child = self.clone();
        child.sites.open_site(self.doubtful);
        child
    }

    /// The highest valid multipliers.
    fn caps(&self) -> Vec<Line> {
        if !self.sites.open.is_empty() {
            return self.table.least_costs(&self.sites.open);
        }
        self.table.highest_costs(&self.sites.candidates)
    }

    /// Raises the bound, and drops each candidate that would take it past `limit`.
    /// Returns whether a position within the limit may remain. Needs `to_open` candidates, and at least 1.
    /// `known` is the value of some position, or anything higher: the bound can't pass it.
    pub fn ascend(&mut self, limit: i64, effort: Effort, known: i64, run: &mut Run) -> Running<bool> {
        let caps = self.caps();
        let spans = self.spans.clone();
        let mut heading = Heading {
            direction: vec![[0.0; 16]; caps.len()],
            slopes: Vec::new(),
            spans: &spans,
            caps: &caps,
        };
        let mut relaxed = LagrangianSolution::at(self.multipliers.clone());
        heading.clamp(&mut relaxed.multipliers);
        let mut stride = Stride::new(effort);
        let mut usage = Usage::new(self.table.sites());
        self.bound = i64::MIN;
        for _ in 0..effort.steps {
            run.spend(100 + self.table.work(self.sites.candidates.len() + 2 * self.sites.to_open + 8))?;
            relaxed.solve(&self.table, &self.sites);
            usage.count(&relaxed.chosen);
            let has_risen = relaxed.bound > self.bound;
            if has_risen {
                self.keep(&relaxed);
                if self.bound > limit {
                    return Ok(false);
                }
                relaxed.drop_past(limit, &mut self.sites.candidates);
            }
            stride.adapt(has_risen);
            let squared_length = heading.turn(&self.table, &relaxed.chosen, &relaxed.multipliers, MOMENTUM);
            let has_choice = self.sites.candidates.len() > self.sites.to_open;
            if squared_length < FLAT || stride.has_vanished() || !has_choice {
                break;
            }
            // Aim past the limit: steps aimed at it only ever get near.
            let aim = limit.min(known);
            let target = aim + 1 + (aim - self.bound) / 2;
            heading.step(
                &mut relaxed.multipliers,
                stride.factor * (target - relaxed.bound) as f32 / squared_length,
            );
        }
        self.doubtful = usage.most_doubtful(&self.sites.candidates).unwrap_or(self.chosen[0]);
        Ok(true)
    }

    /// Opens each chosen site that the bound can't do without. Returns whether there was any.
    pub fn open_forced(&mut self, limit: i64, run: &mut Run) -> Running<bool> {
        run.spend(self.table.work(self.sites.candidates.len()))?;
        let mut relaxed = LagrangianSolution::at(self.multipliers.clone());
        relaxed.solve(&self.table, &self.sites);
        let forced = relaxed.forced(limit);
        self.sites.candidates.retain(|site| !forced.contains(site));
        self.chosen.retain(|site| !forced.contains(site));
        for &site in &forced {
            self.sites.open_site(site);
        }
        Ok(!forced.is_empty())
    }

    fn keep(&mut self, relaxed: &LagrangianSolution) {
        self.bound = relaxed.bound;
        self.multipliers.clone_from(&relaxed.multipliers);
        self.chosen.clone_from(&relaxed.chosen);
    }
}
