//! Vector loops over pulls, with customers in the lanes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use super::rows::{NEGLIGIBLE, Rows};
use crate::model::Site;
use crate::search::support::line::Line;

/// The most of Newton's steps towards a tangent point. Any tangent point is valid.
const TANGENT_STEPS: usize = 16;
/// They end once a step keeps this part of every point, give or take the slack. A closer point tightens a cut little.
const SETTLED: f64 = 0.7;
const SETTLED_SLACK: f64 = 1e-3;
/// A site whose pull exceeds all others' by this factor takes the whole customer, as far as a tangent can tell.
const OVERWHELMING: f64 = 1e4;

/// Rows with their fractions. Those past the sites are each firm's open stores.
pub(super) type Stores<'a> = &'a [(usize, f64)];

/// The rival's pull on each customer. Where keys are logarithms, pulls are measured from `origin`.
#[derive(Default)]
pub(super) struct Facing {
    origin: Vec<Line>,
    pull: Vec<Line>,
}

/// Both firms' stores so far. For each customer: one over all their pull, and the demand that the rival keeps.
#[derive(Default)]
pub(super) struct Stand {
    lines: Vec<[Line; 2]>,
    /// Room for the mover's pull.
    pull: Vec<Line>,
    /// What the rival keeps in all.
    pub kept: f64,
    /// For each customer: the tangent point, what the rival would keep there, and the slope there.
    tangents: Vec<[Line; 3]>,
}

#[inline(always)]
fn load<S: Simd>(simd: S, line: &Line) -> f64x8<S> {
    f64x8::from_slice(simd, bytemuck::cast_slice(&line.0))
}

#[inline(always)]
fn line<S: Simd>(vector: f64x8<S>) -> Line {
    let mut line = Line::ZERO;
    vector.store_slice(bytemuck::cast_slice_mut(&mut line.0));
    line
}

#[inline(always)]
fn pull<S: Simd, const LOGARITHMS: bool>(simd: S, key: &Line, origin: &Line) -> f64x8<S> {
    if !LOGARITHMS {
        return load(simd, key);
    }
    // A series for a 64th of the exponent, squared six times, is good to 1e-13.
    let x = (load(simd, key) - load(simd, origin)).max(-NEGLIGIBLE).min(NEGLIGIBLE) * (1.0 / 64.0);
    let mut power = f64x8::splat(simd, 1.0);
    for term in (1..=13).rev() {
        power = power * (x * (1.0 / f64::from(term))) + 1.0;
    }
    for _ in 0..6 {
        power *= power;
    }
    power
}

/// Calls a kernel for the best vectors that there are, and for the rows' kind of keys.
macro_rules! run {
    ($rows:ident.$kernel:ident($($argument:expr),*)) => {
        dispatch!(Level::new(), simd => if $rows.are_logarithms {
            $rows.$kernel::<_, true>(simd, $($argument),*)
        } else {
            $rows.$kernel::<_, false>(simd, $($argument),*)
        })
    };
}

/// Runs the body for each line of a row. A macro, so that vector code in it stays inline.
macro_rules! for_each_line {
    (($index:ident, $key:ident) in $rows:ident[$row:expr] => $body:block) => {
        let (lines, keys) = $rows.row($row);
        for (&$index, $key) in lines.iter().zip(keys) {
            let $index = $index as usize;
            $body
        }
    };
}

impl Rows {
    pub fn face(&self, rival: Stores, facing: &mut Facing) {
        facing.origin.resize(self.weights.len(), Line::ZERO);
        run!(self.sum_rival(rival, facing));
    }

    #[inline(always)]
    fn sum_rival<S: Simd, const LOGARITHMS: bool>(&self, simd: S, rival: Stores, facing: &mut Facing) {
        if LOGARITHMS {
            facing.origin.fill(line(f64x8::splat(simd, f64::MIN)));
            for &(row, _) in rival {
                for_each_line!((index, key) in self[row] => {
                    facing.origin[index] = line(load(simd, &facing.origin[index]).max(load(simd, key)));
                });
            }
        }
        self.sum::<S, LOGARITHMS>(simd, rival, &facing.origin, &mut facing.pull);
    }

    #[inline(always)]
    fn sum<S: Simd, const LOGARITHMS: bool>(
        &self,
        simd: S,
        stores: Stores,
        origin: &[Line],
        sums: &mut Vec<Line>,
    ) {
        sums.clear();
        sums.resize(origin.len(), Line::ZERO);
        let sums = &mut sums[..origin.len()];
        for &(row, fraction) in stores {
            for_each_line!((index, key) in self[row] => {
                sums[index] = line(load(simd, &sums[index]) + pull::<S, LOGARITHMS>(simd, key, &origin[index]) * fraction);
            });
        }
    }

    pub fn stand(&self, facing: &Facing, mover: Stores, stand: &mut Stand) {
        stand.lines.resize(self.weights.len(), [Line::ZERO; 2]);
        run!(self.sum_mover(facing, mover, stand));
    }

    #[inline(always)]
    fn sum_mover<S: Simd, const LOGARITHMS: bool>(
        &self,
        simd: S,
        facing: &Facing,
        mover: Stores,
        stand: &mut Stand,
    ) {
        self.sum::<S, LOGARITHMS>(simd, mover, &facing.origin, &mut stand.pull);
        let mut kept = f64x8::splat(simd, 0.0);
        let pulls = facing.pull.iter().zip(&stand.pull);
        for (((rival, own), weights), lines) in pulls.zip(&self.weights).zip(&mut stand.lines) {
            let rival = load(simd, rival);
            let scale = f64x8::splat(simd, 1.0) / (rival + load(simd, own));
            let stake = rival * scale * load(simd, weights);
            *lines = [line(scale), line(stake)];
            kept += stake;
        }
        stand.kept = kept.reduce_sum();
    }

    /// Each site's gain at the tangent points of some fractional sites, or at 0 if there are none. Returns the cut's total.
    pub fn gains(
        &self,
        facing: &Facing,
        stand: &mut Stand,
        fractional: Stores,
        sites: &[Site],
        gains: &mut Vec<f64>,
    ) -> f64 {
        gains.clear();
        if fractional.is_empty() {
            run!(self.gains_alone(facing, stand, sites, gains));
            return stand.kept;
        }
        stand.tangents.resize(self.weights.len(), [Line::ZERO; 3]);
        let total = run!(self.find_tangents(facing, stand, fractional));
        run!(self.gains_at_tangents(facing, stand, sites, gains));
        total
    }

    #[inline(always)]
    fn gains_alone<S: Simd, const LOGARITHMS: bool>(
        &self,
        simd: S,
        facing: &Facing,
        stand: &Stand,
        sites: &[Site],
        gains: &mut Vec<f64>,
    ) {
        let origin = &facing.origin[..stand.lines.len()];
        for site in sites {
            let mut gain = f64x8::splat(simd, 0.0);
            for_each_line!((index, key) in self[site.index()] => {
                let [scale, stake] = &stand.lines[index];
                let x = pull::<S, LOGARITHMS>(simd, key, &origin[index]) * load(simd, scale);
                gain += load(simd, stake) - load(simd, stake) / (x + 1.0);
            });
            gains.push(gain.reduce_sum());
        }
    }

    /// Returns the total of the cut at those tangents.
    #[inline(always)]
    fn find_tangents<S: Simd, const LOGARITHMS: bool>(
        &self,
        simd: S,
        facing: &Facing,
        stand: &mut Stand,
        fractional: Stores,
    ) -> f64 {
        let mut rows: Vec<_> = fractional.iter().map(|&(row, fraction)| (self.row(row), fraction)).collect();
        let mut total = f64x8::splat(simd, 0.0);
        let mut pulls = Vec::with_capacity(fractional.len());
        for (index, ([scale, stake], tangents)) in stand.lines.iter().zip(&mut stand.tangents).enumerate() {
            pulls.clear();
            for ((lines, keys), fraction) in &mut rows {
                if lines.first() == Some(&(index as u32)) {
                    let x = pull::<S, LOGARITHMS>(simd, &keys[0], &facing.origin[index]) * load(simd, scale);
                    pulls.push((x.min(OVERWHELMING), *fraction));
                    *lines = &lines[1..];
                    *keys = &keys[1..];
                }
            }
            let point = tangent_point(simd, &pulls);
            let rest = f64x8::splat(simd, 1.0) / (point + 1.0);
            let kept = load(simd, stake) * rest;
            *tangents = [line(point), line(kept), line(kept * rest)];
            total += kept * (point * rest + 1.0);
        }
        total.reduce_sum()
    }

    #[inline(always)]
    fn gains_at_tangents<S: Simd, const LOGARITHMS: bool>(
        &self,
        simd: S,
        facing: &Facing,
        stand: &Stand,
        sites: &[Site],
        gains: &mut Vec<f64>,
    ) {
        let origin = &facing.origin[..stand.lines.len()];
        let tangents = &stand.tangents[..stand.lines.len()];
        for site in sites {
            let mut gain = f64x8::splat(simd, 0.0);
            for_each_line!((index, key) in self[site.index()] => {
                let [scale, stake] = &stand.lines[index];
                let [point, kept, slope] = &tangents[index];
                let x = pull::<S, LOGARITHMS>(simd, key, &origin[index]) * load(simd, scale);
                let point = load(simd, point);
                gain += load(simd, kept) - load(simd, stake) / (x.max(point) + 1.0) + load(simd, slope) * x.min(point);
            });
            gains.push(gain.reduce_sum());
        }
    }

    /// The demand that one of the rival's stores has now.
    pub fn share(&self, facing: &Facing, stand: &Stand, site: Site) -> f64 {
        run!(self.sum_share(facing, stand, site))
    }

    #[inline(always)]
    fn sum_share<S: Simd, const LOGARITHMS: bool>(
        &self,
        simd: S,
        facing: &Facing,
        stand: &Stand,
        site: Site,
    ) -> f64 {
        let mut share = f64x8::splat(simd, 0.0);
        for_each_line!((index, key) in self[site.index()] => {
            let fraction = pull::<S, LOGARITHMS>(simd, key, &facing.origin[index]) * load(simd, &stand.lines[index][0]);
            share += fraction * load(simd, &self.weights[index]);
        });
        share.reduce_sum()
    }
}

/// The best tangent point is what fractional sites pull together, if none counts for more than that point.
#[inline(always)]
fn tangent_point<S: Simd>(simd: S, pulls: &[(f64x8<S>, f64)]) -> f64x8<S> {
    let zero = f64x8::splat(simd, 0.0);
    let mut point = zero;
    for &(x, fraction) in pulls {
        point += x * fraction;
    }
    for _ in 0..TANGENT_STEPS {
        let mut below = zero;
        let mut room = f64x8::splat(simd, 1.0);
        for &(x, fraction) in pulls {
            let is_above = x.simd_gt(point);
            below += is_above.select(zero, x) * fraction;
            room -= is_above.select(f64x8::splat(simd, fraction), zero);
        }
        let before = point;
        point = point.min(below / room.max(1e-9));
        if (point + SETTLED_SLACK).simd_gt(before * SETTLED).all_true() {
            break;
        }
    }
    point
}
