//! The Lagrangian bound on one table.
//!
//! Give each customer a multiplier at or below its cost with the sites open so far, and let a site's gain be
//! the sum of `max(0, multiplier − cost)`. A customer's final cost is at least its multiplier less the gains
//! it gives the new sites. So with t sites to open, the sum of the multipliers less the t largest gains is a
//! lower bound, whatever the multipliers. Subgradient steps raise it towards the LP bound.

use std::rc::Rc;

use super::kernels::{self, Heading};
use super::table::Table;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::open_or_ban::Subproblem;
use crate::search::support::line::Line;
use crate::search::support::selection::select;

/// The part of its last direction that a step keeps.
const MOMENTUM: f32 = 0.8;

/// A node of the search on one table.
#[derive(Clone)]
pub(crate) struct Node {
    pub table: Rc<Table>,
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

/// How hard one ascent tries.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub steps: usize,
    /// Steps without a better bound after which they are halved.
    pub patience: usize,
    pub first_step: f32,
}

impl Node {
    /// A root, with the multipliers of the position `start`.
    pub fn new(table: Rc<Table>, candidates: Vec<Site>, start: &[Site]) -> Self {
        let mut highest = vec![Line::ZERO; table.width];
        kernels::raise_to_rows(&mut highest, &table, &candidates);
        let span =
            |(high, low): (&Line, &Line)| std::array::from_fn(|i| (high.0[i] - low.0[i]) as f32 * 1e-9);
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

    /// Changes to another table. A good multiplier moves with the customer's cost at the sites `near` the best.
    pub fn change_table(&mut self, table: Rc<Table>, near: &[Site]) {
        let sites = self.sites.position_with(near);
        let (old, new) = (self.table.least_costs(&sites), table.least_costs(&sites));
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
        let mut caps = vec![Line::ZERO; self.table.width];
        kernels::raise_to_rows(&mut caps, &self.table, &self.sites.candidates);
        caps
    }

    /// Raises the bound, and drops each candidate that would take it past `limit`.
    /// Returns whether a position within the limit may remain. Needs `to_open` candidates, and at least 1.
    /// `known` is the value of some position, or anything higher: the bound can't pass it.
    pub fn ascend(&mut self, limit: i64, effort: Effort, known: i64, run: &mut Run) -> Running<bool> {
        let (caps, spans) = (self.caps(), self.spans.clone());
        let mut heading = Heading { direction: vec![[0.0; 16]; caps.len()], spans: &spans, caps: &caps };
        let mut multipliers = self.multipliers.clone();
        heading.step(&mut multipliers, 0.0);
        let (mut sums, mut ranking, mut chosen) = (Vec::new(), Vec::new(), Vec::new());
        let (mut factor, mut idle) = (effort.first_step, 0);
        let (mut usage, mut steps) = (vec![0u32; self.table.sites()], 0);
        self.bound = i64::MIN;
        for step in 0..effort.steps {
            run.spend(100 + self.table.work(self.sites.candidates.len() + 2 * self.sites.to_open + 8))?;
            kernels::capped_sums(&self.table, &self.sites.candidates, &multipliers, &mut sums);
            select(&sums, self.sites.to_open, |sum, than| sum < than, &mut ranking);
            chosen.clear();
            chosen.extend(ranking.iter().map(|&(_, index)| self.sites.candidates[index]));
            let total = kernels::sum(&multipliers);
            let bound = total - ranking.iter().map(|&(sum, _)| total - i64::from(sum)).sum::<i64>();
            // Later steps say more about the LP's solution, so they count for more.
            steps += step as u32 + 1;
            chosen.iter().for_each(|site| usage[site.index()] += step as u32 + 1);

            idle += 1;
            if bound > self.bound {
                (self.bound, idle) = (bound, 0);
                self.multipliers.clone_from(&multipliers);
                self.chosen.clone_from(&chosen);
                if bound > limit {
                    return Ok(false);
                }
                // Opening another candidate puts its gain in the place of the smallest chosen one.
                let worst_sum = i64::from(ranking[self.sites.to_open - 1].0) + limit - bound;
                let mut sums = sums.iter();
                self.sites.candidates.retain(|_| sums.next().is_some_and(|&sum| i64::from(sum) <= worst_sum));
            } else if idle >= effort.patience {
                (factor, idle) = (factor / 2.0, 0);
            }
            let squared_length = heading.turn(&self.table, &chosen, &multipliers, MOMENTUM);
            if squared_length < 1e-12 || factor < 1e-3 || self.sites.candidates.len() == self.sites.to_open {
                break;
            }
            // Aim past the limit: steps aimed at it only ever get near.
            let aim = limit.min(known);
            let target = aim + 1 + (aim - self.bound) / 2;
            heading.step(&mut multipliers, factor * (target - bound) as f32 / squared_length);
        }
        let aim = steps * 3 / 4;
        let doubt = |site: &&Site| usage[site.index()].abs_diff(aim);
        self.doubtful = *self.sites.candidates.iter().min_by_key(doubt).unwrap_or(&self.chosen[0]);
        Ok(true)
    }
}
