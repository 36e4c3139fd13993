//! The parts of a subgradient ascent: the relaxed problem, the length of the steps, and the record of its choices.

use super::costs::sum;
use super::table::CostTable;
use crate::model::Site;
use crate::search::common::open_or_ban::Subproblem;
use crate::search::support::line::Line;
use crate::search::support::selection::select;

/// Steps this much shorter than a full one no longer raise the bound.
const SHORTEST_STRIDE: f32 = 1e-3;
/// A site to branch on is chosen in about this many quarters of the steps. Its child is then likely to hold
/// good positions, and banning it still raises the bound.
const DOUBTFUL_QUARTERS: u32 = 3;

/// How hard one ascent tries.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub steps: usize,
    /// Steps without a better bound after which they are halved.
    pub patience: usize,
    pub first_step: f32,
}

/// The relaxed problem at some multipliers.
pub(super) struct LagrangianSolution {
    pub multipliers: Vec<Line>,
    pub bound: i64,
    /// The candidates with the largest gains, best first.
    pub chosen: Vec<Site>,
    /// For each candidate, the sum of the multipliers less its gain.
    sums: Vec<u32>,
    /// The sums of the chosen, with their indices.
    least: Vec<(u32, usize)>,
}

impl LagrangianSolution {
    pub fn at(multipliers: Vec<Line>) -> Self {
        Self { multipliers, bound: 0, chosen: Vec::new(), sums: Vec::new(), least: Vec::new() }
    }

    pub fn solve(&mut self, table: &CostTable, sites: &Subproblem) {
        table.capped_sums(&sites.candidates, &self.multipliers, &mut self.sums);
        select(&self.sums, sites.to_open, |sum, than| sum < than, &mut self.least);
        self.chosen.clear();
        self.chosen.extend(self.least.iter().map(|&(_, index)| sites.candidates[index]));
        let total = sum(&self.multipliers);
        let gains: i64 = self.least.iter().map(|&(sum, _)| total - i64::from(sum)).sum();
        self.bound = total - gains;
    }

    /// The chosen sites whose ban would take the bound past the limit. It puts the best other gain in their place.
    pub fn forced(&mut self, limit: i64) -> Vec<Site> {
        for &(_, index) in &self.least {
            self.sums[index] = u32::MAX;
        }
        let best_other = i64::from(self.sums.iter().copied().min().unwrap_or(u32::MAX));
        let chosen = self.chosen.iter().zip(&self.least);
        chosen
            .filter(|(_, (sum, _))| self.bound + best_other - i64::from(*sum) > limit)
            .map(|(&site, _)| site)
            .collect()
    }

    /// Opening another candidate puts its gain in the place of the smallest chosen one.
    pub fn drop_past(&self, limit: i64, candidates: &mut Vec<Site>) {
        let (last_chosen, _) = self.least[self.least.len() - 1];
        let worst_sum = i64::from(last_chosen) + limit - self.bound;
        let mut sums = self.sums.iter();
        candidates.retain(|_| sums.next().is_some_and(|&sum| i64::from(sum) <= worst_sum));
    }
}

/// The part of Polyak's step that is taken.
pub(super) struct Stride {
    pub factor: f32,
    idle: usize,
    patience: usize,
}

impl Stride {
    pub fn new(effort: Effort) -> Self {
        Self { factor: effort.first_step, idle: 0, patience: effort.patience }
    }

    pub fn adapt(&mut self, bound_has_risen: bool) {
        self.idle = if bound_has_risen { 0 } else { self.idle + 1 };
        if self.idle >= self.patience {
            self.factor /= 2.0;
            self.idle = 0;
        }
    }

    pub fn has_vanished(&self) -> bool {
        self.factor < SHORTEST_STRIDE
    }
}

/// How often each site was chosen, which estimates its value in the LP. Later steps count for more.
pub(super) struct Usage {
    by_site: Vec<u32>,
    steps: u32,
    /// What a site has that was always chosen.
    whole: u32,
}

impl Usage {
    pub fn new(sites: usize) -> Self {
        Self { by_site: vec![0; sites], steps: 0, whole: 0 }
    }

    pub fn count(&mut self, chosen: &[Site]) {
        self.steps += 1;
        self.whole += self.steps;
        for site in chosen {
            self.by_site[site.index()] += self.steps;
        }
    }

    pub fn most_doubtful(&self, candidates: &[Site]) -> Option<Site> {
        let aim = self.whole * DOUBTFUL_QUARTERS / 4;
        candidates.iter().copied().min_by_key(|site| self.by_site[site.index()].abs_diff(aim))
    }
}
