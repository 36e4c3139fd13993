//! Vector loops over one table, with customers in the lanes.
//!
//! They run as simd128 in a browser and on the widest unit the machine has natively. Sums are of
//! integers, and floats keep sixteen lanes and never fuse, so every machine gets the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, i32x16, u32x16};

use super::table::Table;
use crate::model::Site;
use crate::search::support::line::Line;

impl Table {
    /// Each customer's cost with these sites open. With none it is above any cost.
    pub fn least_costs(&self, open: &[Site]) -> Vec<Line> {
        let mut multipliers = vec![Line([i32::MAX as u32; 16]); self.width];
        lower_to_rows(&mut multipliers, self, open);
        multipliers
    }

    /// The cost of a position with at least one site.
    pub fn value(&self, open: &[Site]) -> i64 {
        sum(&self.least_costs(open))
    }
}

pub(crate) fn sum(lines: &[Line]) -> i64 {
    bytemuck::cast_slice::<_, u32>(lines).iter().map(|&lane| i64::from(lane)).sum()
}

#[inline(always)]
fn load<S: Simd>(simd: S, line: &Line) -> u32x16<S> {
    u32x16::load_array_ref(simd, &line.0)
}

/// For each site, the sum over customers of the lesser of multiplier and cost. This is the hot loop.
pub(crate) fn capped_sums(table: &Table, sites: &[Site], multipliers: &[Line], sums: &mut Vec<u32>) {
    sums.resize(sites.len(), 0);
    dispatch!(Level::new(), simd => {
        // Two rows at a time share each load of the multipliers.
        for (pair, sums) in sites.chunks(2).zip(sums.chunks_mut(2)) {
            let rows = table.row(pair[0]).iter().zip(table.row(pair[pair.len() - 1]));
            let (mut first, mut last) = (u32x16::splat(simd, 0), u32x16::splat(simd, 0));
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

pub(crate) fn lower_to_rows(multipliers: &mut [Line], table: &Table, sites: &[Site]) {
    dispatch!(Level::new(), simd => {
        for &site in sites {
            for (multiplier, cost) in multipliers.iter_mut().zip(table.row(site)) {
                multiplier.0 = load(simd, multiplier).min(load(simd, cost)).to_array();
            }
        }
    });
}

pub(crate) fn raise_to_rows(multipliers: &mut [Line], table: &Table, sites: &[Site]) {
    dispatch!(Level::new(), simd => {
        for &site in sites {
            for (multiplier, cost) in multipliers.iter_mut().zip(table.row(site)) {
                multiplier.0 = load(simd, multiplier).max(load(simd, cost)).to_array();
            }
        }
    });
}

/// The way in which the multipliers move: a subgradient with momentum, scaled for each customer.
pub(crate) struct Heading<'a> {
    pub direction: Vec<[f32; 16]>,
    pub spans: &'a [[f32; 16]],
    pub caps: &'a [Line],
}

impl Heading<'_> {
    /// Adds the subgradient, 1 less the number of chosen sites below the multiplier, to what `momentum`
    /// keeps of the direction. Returns its squared length.
    pub fn turn(&mut self, table: &Table, chosen: &[Site], multipliers: &[Line], momentum: f32) -> f32 {
        let squares = dispatch!(Level::new(), simd => {
            let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
            let mut squares = zero;
            for (index, direction) in self.direction.iter_mut().enumerate() {
                let multiplier = load(simd, &multipliers[index]);
                let mut slope = one;
                for &site in chosen {
                    slope -= load(simd, &table.row(site)[index]).simd_lt(multiplier).select(one, zero);
                }
                let turned = f32x16::load_array_ref(simd, direction) * momentum + slope;
                let blocked = multiplier.simd_ge(load(simd, &self.caps[index])) & turned.simd_gt(zero);
                let turned = blocked.select(zero, turned);
                squares += turned * turned * f32x16::load_array_ref(simd, &self.spans[index]);
                *direction = turned.to_array();
            }
            squares.to_array()
        });
        squares.iter().sum()
    }

    pub fn clamp(&self, multipliers: &mut [Line]) {
        self.step(multipliers, 0.0);
    }

    /// Moves the multipliers, keeping each between 0 and its cap.
    pub fn step(&self, multipliers: &mut [Line], length: f32) {
        dispatch!(Level::new(), simd => {
            let (zero, most) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1e9));
            for (index, multiplier) in multipliers.iter_mut().enumerate() {
                let span = f32x16::load_array_ref(simd, &self.spans[index]);
                let change = f32x16::load_array_ref(simd, &self.direction[index]) * span * length;
                let size = change.abs().min(most).to_int::<i32x16<_>>().cast_unsigned();
                let old = load(simd, multiplier);
                let moved = change.simd_gt(zero).select(old + size, old.saturating_sub(size));
                multiplier.0 = moved.min(load(simd, &self.caps[index])).to_array();
            }
        });
    }
}
