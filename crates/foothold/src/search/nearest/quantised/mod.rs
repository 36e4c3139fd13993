//! The game in vector lanes, where any two positions are valued in one pass and with no table.
//!
//! A firm is a row of keys, one for each customer: the least among its stores. What the quantised game says the
//! follower wins is never above the truth, so it can rule a leader's position out, and never in.
//! Customers are in the cluster tree's order, so that a change in one place touches few lines.

mod kernels;
mod keys;
mod rules;
#[cfg(test)]
mod tests;

use std::ops::Deref;

use crate::model::{Firm, Site};
use crate::search::support::line::Line;
use crate::search::support::scale::Scale;
use kernels::Kernels;
pub(crate) use kernels::Sides;

pub(crate) type RemotenessRow = Vec<Line>;

pub(crate) struct QuantisedGame {
    kernels: Box<dyn Kernels>,
    pub scale: Scale,
    /// Each firm's row before it opens anything.
    stores: [RemotenessRow; 2],
    /// The keys of no store at all.
    far: Line,
    width: usize,
    work_per_line: usize,
}

impl Deref for QuantisedGame {
    type Target = dyn Kernels;

    fn deref(&self) -> &Self::Target {
        &*self.kernels
    }
}

impl QuantisedGame {
    pub fn stores(&self, firm: Firm) -> &RemotenessRow {
        &self.stores[firm as usize]
    }

    /// A firm's row with these new stores.
    pub fn row(&self, firm: Firm, sites: &[Site]) -> RemotenessRow {
        let mut row = self.stores(firm).clone();
        self.open(&mut row, sites);
        row
    }

    /// The row of some sites alone.
    pub fn row_of(&self, sites: &[Site]) -> RemotenessRow {
        let mut row = vec![self.far; self.width];
        self.open(&mut row, sites);
        row
    }

    /// The work of valuing `lines` lines, `times` times over.
    pub fn work(&self, lines: usize, times: usize) -> usize {
        (lines * self.work_per_line + 6) * times + 45
    }

    /// The work of copying or joining `rows` rows.
    pub fn copies(&self, rows: usize) -> usize {
        (self.width * 2 / 3 + 14) * rows
    }

    /// The work of `times` passes over a whole row.
    pub fn passes(&self, times: usize) -> usize {
        self.work(self.width, times)
    }
}
