//! A table of all pairs: a row for each site, padded with zeros to whole vectors.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, u32x16};

use super::costs::load;
use crate::model::Site;
use crate::search::support::line::{Line, lines_for};

pub(crate) struct DenseTable {
    /// Lines in a row.
    pub width: usize,
    lines: Vec<Line>,
    /// Each site's row. A table deep in a tree holds only the sites still in play.
    slots: Vec<u16>,
}

impl DenseTable {
    /// Zeros for `sites`, out of `m` in all, and `n` customers.
    pub fn new(n: usize, m: usize, sites: impl Iterator<Item = Site>) -> Self {
        let mut slots = vec![u16::MAX; m];
        let mut rows = 0;
        for site in sites {
            slots[site.index()] = rows;
            rows += 1;
        }
        let width = lines_for::<u32>(n);
        Self { width, lines: vec![Line::ZERO; width * usize::from(rows)], slots }
    }

    /// The sites in all, with a row or not.
    pub fn sites(&self) -> usize {
        self.slots.len()
    }

    pub fn holds(&self, sites: &[Site]) -> bool {
        sites.iter().all(|site| self.slots[site.index()] != u16::MAX)
    }

    #[inline(always)]
    pub fn row(&self, site: Site) -> &[Line] {
        &self.lines[usize::from(self.slots[site.index()]) * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn costs(&self, site: Site) -> &[u32] {
        bytemuck::cast_slice(self.row(site))
    }

    #[inline(always)]
    pub fn costs_mut(&mut self, site: Site) -> &mut [u32] {
        let start = usize::from(self.slots[site.index()]) * self.width;
        bytemuck::cast_slice_mut(&mut self.lines[start..][..self.width])
    }

    /// The work of one pass over this many rows.
    pub fn work(&self, rows: usize) -> usize {
        rows * (self.width + 4)
    }

    /// For each site, the sum over customers of the lesser of multiplier and cost. This is the hot loop.
    pub(super) fn capped_sums(&self, sites: &[Site], multipliers: &[Line], sums: &mut Vec<u32>) {
        sums.resize(sites.len(), 0);
        dispatch!(Level::new(), simd => {
            // Two rows at a time share each load of the multipliers.
            for (pair, sums) in sites.chunks(2).zip(sums.chunks_mut(2)) {
                let rows = self.row(pair[0]).iter().zip(self.row(pair[pair.len() - 1]));
                let mut first = u32x16::splat(simd, 0);
                let mut last = u32x16::splat(simd, 0);
                for (multiplier, (a, b)) in multipliers.iter().zip(rows) {
                    let multiplier = load(simd, multiplier);
                    first += multiplier.min(load(simd, a));
                    last += multiplier.min(load(simd, b));
                }
                sums[0] = first.reduce_sum();
                sums[pair.len() - 1] = last.reduce_sum();
            }
        });
    }

    pub(super) fn lower_to_rows(&self, costs: &mut [Line], sites: &[Site]) {
        dispatch!(Level::new(), simd => {
            for &site in sites {
                for (cost, other) in costs.iter_mut().zip(self.row(site)) {
                    cost.0 = load(simd, cost).min(load(simd, other)).to_array();
                }
            }
        });
    }

    pub(super) fn raise_to_rows(&self, costs: &mut [Line], sites: &[Site]) {
        dispatch!(Level::new(), simd => {
            for &site in sites {
                for (cost, other) in costs.iter_mut().zip(self.row(site)) {
                    cost.0 = load(simd, cost).max(load(simd, other)).to_array();
                }
            }
        });
    }

    /// Takes 1 off each customer's slope for each of `sites` that is below its multiplier.
    pub(super) fn count_below(&self, sites: &[Site], multipliers: &[Line], slopes: &mut [[f32; 16]]) {
        dispatch!(Level::new(), simd => {
            let zero = f32x16::splat(simd, 0.0);
            let one = f32x16::splat(simd, 1.0);
            for (index, (slopes, multiplier)) in slopes.iter_mut().zip(multipliers).enumerate() {
                let multiplier = load(simd, multiplier);
                let mut slope = f32x16::load_array_ref(simd, slopes);
                for &site in sites {
                    slope -= load(simd, &self.row(site)[index]).simd_lt(multiplier).select(one, zero);
                }
                *slopes = slope.to_array();
            }
        });
    }
}
