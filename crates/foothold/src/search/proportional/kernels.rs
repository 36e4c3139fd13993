//! Vector loops over pulls, with customers in the lanes.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use crate::model::Site;
use crate::search::support::line::Line;

/// A pull this many powers of e below another is nothing beside it.
pub(super) const NEGLIGIBLE: f64 = 40.0;
/// The most of Newton's steps towards a tangent point. Any tangent point is valid.
const TANGENT_STEPS: usize = 16;
/// They end once a step keeps this part of every point, give or take the slack. A closer point tightens a cut little.
const SETTLED: f64 = 0.7;
const SETTLED_SLACK: f64 = 1e-3;
/// A site that pulls so many times more than all others takes the whole customer, as far as a tangent can tell.
const OVERWHELMING: f64 = 1e4;

/// A row of keys for each site. A key is a pull, or where those would underflow, its logarithm.
pub(super) struct Rows {
    pub keys: Vec<Line>,
    pub weights: Vec<Line>,
    pub are_logarithms: bool,
}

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
    /// What the rival keeps in all.
    pub kept: f64,
    /// For each customer: the tangent point, what the rival keeps, and the slope at the tangent point.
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
        dispatch!(Level::new(), simd => match $rows.are_logarithms {
            true => $rows.$kernel::<_, true>(simd, $($argument),*),
            false => $rows.$kernel::<_, false>(simd, $($argument),*),
        })
    };
}

impl Rows {
    #[inline(always)]
    fn row(&self, row: usize) -> &[Line] {
        &self.keys[row * self.weights.len()..][..self.weights.len()]
    }

    pub fn face(&self, rival: Stores, facing: &mut Facing) {
        facing.origin.resize(self.weights.len(), Line::ZERO);
        facing.pull.resize(self.weights.len(), Line::ZERO);
        run!(self.sum_rival(rival, facing));
    }

    #[inline(always)]
    fn sum_rival<S: Simd, const LOGARITHMS: bool>(&self, simd: S, rival: Stores, facing: &mut Facing) {
        let width = self.weights.len();
        for index in 0..width {
            if LOGARITHMS {
                let mut origin = f64x8::splat(simd, f64::MIN);
                for &(row, _) in rival {
                    origin = origin.max(load(simd, &self.keys[row * width + index]));
                }
                facing.origin[index] = line(origin);
            }
            facing.pull[index] = line(self.sum::<S, LOGARITHMS>(simd, rival, index, facing));
        }
    }

    #[inline(always)]
    fn sum<S: Simd, const LOGARITHMS: bool>(
        &self,
        simd: S,
        stores: Stores,
        index: usize,
        facing: &Facing,
    ) -> f64x8<S> {
        let mut sum = f64x8::splat(simd, 0.0);
        for &(row, fraction) in stores {
            sum += pull::<S, LOGARITHMS>(
                simd,
                &self.keys[row * self.weights.len() + index],
                &facing.origin[index],
            ) * fraction;
        }
        sum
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
        let mut kept = f64x8::splat(simd, 0.0);
        for index in 0..self.weights.len() {
            let rival = load(simd, &facing.pull[index]);
            let scale =
                f64x8::splat(simd, 1.0) / (rival + self.sum::<S, LOGARITHMS>(simd, mover, index, facing));
            let stake = rival * scale * load(simd, &self.weights[index]);
            stand.lines[index] = [line(scale), line(stake)];
            kept += stake;
        }
        stand.kept = kept.reduce_sum();
    }

    /// Each site's gain at the tangent points of some fractional sites, or at tangent point 0 if there are none. Returns the cut's total.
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
        run!(self.gains_at_tangents(facing, stand, fractional, sites, gains))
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
        for site in sites {
            let mut kept = f64x8::splat(simd, 0.0);
            for ((key, origin), [scale, stake]) in
                self.row(site.index()).iter().zip(&facing.origin).zip(&stand.lines)
            {
                kept +=
                    load(simd, stake) / (pull::<S, LOGARITHMS>(simd, key, origin) * load(simd, scale) + 1.0);
            }
            gains.push(stand.kept - kept.reduce_sum());
        }
    }

    #[inline(always)]
    fn gains_at_tangents<S: Simd, const LOGARITHMS: bool>(
        &self,
        simd: S,
        facing: &Facing,
        stand: &mut Stand,
        fractional: Stores,
        sites: &[Site],
        gains: &mut Vec<f64>,
    ) -> f64 {
        let (width, zero, one) = (self.weights.len(), f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0));
        let (mut total, mut at_tangent, mut pulls) = (zero, zero, vec![Line::ZERO; fractional.len()]);
        for index in 0..width {
            let (scale, stake, mut tangent) =
                (load(simd, &stand.lines[index][0]), load(simd, &stand.lines[index][1]), zero);
            for (x, &(row, fraction)) in pulls.iter_mut().zip(fractional) {
                let capped =
                    (pull::<S, LOGARITHMS>(simd, &self.keys[row * width + index], &facing.origin[index])
                        * scale)
                        .min(OVERWHELMING);
                (*x, tangent) = (line(capped), tangent + capped * fraction);
            }
            // The best tangent point is what the fractional sites pull together, if none counts for more than the tangent point.
            for _ in 0..TANGENT_STEPS {
                let (mut below, mut room) = (zero, one);
                for (x, &(_, fraction)) in pulls.iter().zip(fractional) {
                    let (x, is_above) = (load(simd, x), load(simd, x).simd_gt(tangent));
                    below += is_above.select(zero, x) * fraction;
                    room -= is_above.select(f64x8::splat(simd, fraction), zero);
                }
                let before = tangent;
                tangent = tangent.min(below / room.max(1e-9));
                if (tangent + SETTLED_SLACK).simd_gt(before * SETTLED).all_true() {
                    break;
                }
            }
            let rest = one / (tangent + 1.0);
            stand.tangents[index] = [line(tangent), line(stake), line(stake * rest * rest)];
            at_tangent += stake * rest;
            total += stake * rest * (tangent * rest + 1.0);
        }
        for site in sites {
            let mut kept = zero;
            let terms = stand.lines.iter().zip(&stand.tangents);
            for ((key, origin), ([scale, _], [tangent, stake, slope])) in
                self.row(site.index()).iter().zip(&facing.origin).zip(terms)
            {
                let (x, tangent) =
                    (pull::<S, LOGARITHMS>(simd, key, origin) * load(simd, scale), load(simd, tangent));
                kept += load(simd, stake) / (x.max(tangent) + 1.0) - load(simd, slope) * x.min(tangent);
            }
            gains.push((at_tangent - kept).reduce_sum());
        }
        total.reduce_sum()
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
        for (index, key) in self.row(site.index()).iter().enumerate() {
            let fraction =
                pull::<S, LOGARITHMS>(simd, key, &facing.origin[index]) * load(simd, &stand.lines[index][0]);
            share += fraction * load(simd, &self.weights[index]);
        }
        share.reduce_sum()
    }
}
