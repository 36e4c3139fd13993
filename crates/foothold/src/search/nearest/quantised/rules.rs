//! Each rule in vector lanes: what a line of customers gives the follower, never above the truth.
//!
//! A key stands for a distance, and orders as an integer. The binary rule's keys are ranks.
//! The others' are the bits of an f32, and their weights are lowered by more than f32 can err.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};

use crate::search::support::line::{Lane, Line};

/// Makes the follower farther by more than the rounding of both keys. It takes a clamped key to infinity.
const FARTHER: f32 = 1.0 + 4.0 * f32::EPSILON;

pub(super) type KeyVector<G, S> = <<G as LaneRule>::Lane as Lane>::Vector<S>;

pub(super) trait LaneRule {
    type Lane: Lane;

    /// Adds what the follower wins to `sum`. `terms` are the customers' weights, and one more number each.
    fn add<S: Simd>(
        simd: S,
        sum: KeyVector<Self, S>,
        leader: KeyVector<Self, S>,
        follower: KeyVector<Self, S>,
        terms: &[Line; 2],
    ) -> KeyVector<Self, S>;
}

/// The terms are what a win adds to a tie, and what a tie gives.
pub(super) struct Ranks<L>(L);

impl<L: Lane> LaneRule for Ranks<L> {
    type Lane = L;

    #[inline(always)]
    fn add<S: Simd>(
        simd: S,
        sum: L::Vector<S>,
        leader: L::Vector<S>,
        follower: L::Vector<S>,
        terms: &[Line; 2],
    ) -> L::Vector<S> {
        let zero = L::splat(simd, 0);
        sum + follower.simd_lt(leader).select(L::load(simd, &terms[0]), zero)
            + leader.simd_lt(follower).select(zero, L::load(simd, &terms[1]))
    }
}

/// A rule that gives a fraction.
pub(super) trait Smooth {
    /// How far the computed share of a weight may be above the true one, relative to it.
    const ERROR: f64;

    /// The key of what is out of reach: a finite one, so that it ties with its like, and so far
    /// past the customer's `farthest` key that it wins no unit against that.
    fn beyond(farthest: f64) -> f64 {
        2.0 * farthest + 41.0
    }

    fn fraction<S: Simd>(simd: S, leader: f32x16<S>, follower: f32x16<S>, term: f32x16<S>) -> f32x16<S>;
}

impl<G: Smooth> LaneRule for G {
    type Lane = u32;

    #[inline(always)]
    fn add<S: Simd>(
        simd: S,
        sum: u32x16<S>,
        leader: u32x16<S>,
        follower: u32x16<S>,
        terms: &[Line; 2],
    ) -> u32x16<S> {
        let weight: f32x16<S> = u32::load(simd, &terms[0]).bitcast();
        let term = u32::load(simd, &terms[1]).bitcast();
        let fraction = G::fraction(simd, leader.bitcast(), follower.bitcast::<f32x16<S>>() * FARTHER, term);
        sum + (weight * fraction).to_int::<i32x16<S>>().bitcast::<u32x16<S>>()
    }
}

#[inline(always)]
fn bits<S: Simd>(value: f32x16<S>) -> i32x16<S> {
    value.bitcast()
}

/// Keys are distances in widths of the S-curve, and the term is where on it a tie lies.
pub(super) struct Curve;

impl Smooth for Curve {
    const ERROR: f64 = 2e-7;

    #[inline(always)]
    fn fraction<S: Simd>(simd: S, leader: f32x16<S>, follower: f32x16<S>, tie: f32x16<S>) -> f32x16<S> {
        let one = f32x16::splat(simd, 1.0);
        // Floats from 0 order as their bits do, and WebAssembly's own float minimum takes eight instructions.
        let along: f32x16<S> = bits(leader - follower + tie).max(0).min(bits(one)).bitcast();
        let from_end: f32x16<S> = bits(along).min(bits(one - along)).bitcast();
        let tail = from_end * (from_end + from_end);
        along.simd_gt(from_end).select(one - tail, tail)
    }
}

/// Keys are distances plus 1, on any scale.
pub(super) struct Inverse;

impl Smooth for Inverse {
    const ERROR: f64 = 4e-7;

    fn beyond(farthest: f64) -> f64 {
        farthest * 1e12
    }

    #[inline(always)]
    fn fraction<S: Simd>(_: S, leader: f32x16<S>, follower: f32x16<S>, _: f32x16<S>) -> f32x16<S> {
        leader / (leader + follower)
    }
}

/// Keys are distances in the steps that halve a store's pull.
pub(super) struct Logit;

impl Smooth for Logit {
    const ERROR: f64 = 6e-6;

    #[inline(always)]
    fn fraction<S: Simd>(simd: S, leader: f32x16<S>, follower: f32x16<S>, _: f32x16<S>) -> f32x16<S> {
        // Past 40 halvings, the share of any weight is cut to 0 units.
        let halvings = (follower - leader).max(-40.0).min(40.0);
        let whole = halvings.round_ties_even();
        let x = (halvings - whole) * std::f32::consts::LN_2;
        let series = ((((x * (1.0 / 120.0) + 1.0 / 24.0) * x + 1.0 / 6.0) * x + 0.5) * x + 1.0) * x + 1.0;
        let power: f32x16<S> = ((whole.to_int::<i32x16<S>>() + 127) << 23).bitcast();
        f32x16::splat(simd, 1.0) / (series * power + 1.0)
    }
}
