//! Vector loops that move the multipliers, with customers in the lanes.
//!
//! They run as simd128 in a browser and on the widest unit the machine has natively. Sums are of
//! integers, and floats keep sixteen lanes and never fuse, so every machine gets the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, i32x16};

use super::costs::load;
use super::table::CostTable;
use crate::model::Site;
use crate::search::support::line::Line;

/// The way in which the multipliers move: a subgradient with momentum, scaled for each customer.
pub(crate) struct Heading<'a> {
    pub direction: Vec<[f32; 16]>,
    /// Room for the subgradient.
    pub slopes: Vec<[f32; 16]>,
    pub spans: &'a [[f32; 16]],
    pub caps: &'a [Line],
}

impl Heading<'_> {
    /// Adds the subgradient, 1 less the number of chosen sites below the multiplier, to what `momentum`
    /// keeps of the direction. Returns its squared length.
    pub fn turn(&mut self, table: &CostTable, chosen: &[Site], multipliers: &[Line], momentum: f32) -> f32 {
        self.slopes.clear();
        self.slopes.resize(self.direction.len(), [1.0; 16]);
        table.count_below(chosen, multipliers, &mut self.slopes);
        let squares = dispatch!(Level::new(), simd => {
            let zero = f32x16::splat(simd, 0.0);
            let mut squares = zero;
            for (index, direction) in self.direction.iter_mut().enumerate() {
                let multiplier = load(simd, &multipliers[index]);
                let slope = f32x16::load_array_ref(simd, &self.slopes[index]);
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
            let zero = f32x16::splat(simd, 0.0);
            let most = f32x16::splat(simd, 1e9);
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
