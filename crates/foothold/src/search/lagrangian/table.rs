//! One table of costs, for each site and customer, however it is stored.

use super::costs::sum;
use super::dense::DenseTable;
use super::sparse::SparseTable;
use crate::model::Site;
use crate::search::support::line::Line;

pub(crate) enum CostTable {
    Dense(DenseTable),
    Sparse(SparseTable),
}

/// Calls a method that both kinds have.
macro_rules! either {
    ($table:ident.$method:ident($($argument:expr),*)) => {
        match $table {
            CostTable::Dense(table) => table.$method($($argument),*),
            CostTable::Sparse(table) => table.$method($($argument),*),
        }
    };
}

impl CostTable {
    /// The sites in all, with a row or not.
    pub fn sites(&self) -> usize {
        match self {
            Self::Dense(table) => table.sites(),
            Self::Sparse(table) => table.near.site_count(),
        }
    }

    pub fn holds(&self, sites: &[Site]) -> bool {
        match self {
            Self::Dense(table) => table.holds(sites),
            Self::Sparse(_) => true,
        }
    }

    /// Each customer's cost with these sites open. With none it is at least any cost.
    pub fn least_costs(&self, open: &[Site]) -> Vec<Line> {
        let mut costs = match self {
            Self::Dense(table) => vec![Line([i32::MAX as u32; 16]); table.width],
            Self::Sparse(table) => table.far.clone(),
        };
        self.lower_to_rows(&mut costs, open);
        costs
    }

    /// For each customer, a cost that none of these sites passes.
    pub(super) fn highest_costs(&self, sites: &[Site]) -> Vec<Line> {
        match self {
            Self::Dense(table) => {
                let mut costs = vec![Line::ZERO; table.width];
                table.raise_to_rows(&mut costs, sites);
                costs
            }
            Self::Sparse(table) => table.far.clone(),
        }
    }

    /// The cost of a position with at least one site.
    pub fn value(&self, open: &[Site]) -> i64 {
        sum(&self.least_costs(open))
    }

    /// For each site, the sum over customers of the lesser of multiplier and cost.
    pub(super) fn capped_sums(&self, sites: &[Site], multipliers: &[Line], sums: &mut Vec<u32>) {
        either!(self.capped_sums(sites, multipliers, sums))
    }

    pub(super) fn lower_to_rows(&self, costs: &mut [Line], sites: &[Site]) {
        either!(self.lower_to_rows(costs, sites))
    }

    pub(super) fn count_below(&self, sites: &[Site], multipliers: &[Line], slopes: &mut [[f32; 16]]) {
        either!(self.count_below(sites, multipliers, slopes))
    }

    /// The work of one pass over this many rows.
    pub fn work(&self, rows: usize) -> usize {
        either!(self.work(rows))
    }
}
