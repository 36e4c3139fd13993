//! Lines of costs or multipliers, with customers in the lanes.

use fearless_simd::prelude::*;
use fearless_simd::u32x16;

use crate::search::support::line::Line;

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, line: &Line) -> u32x16<S> {
    u32x16::load_array_ref(simd, &line.0)
}

pub(super) fn sum(lines: &[Line]) -> i64 {
    // The scale keeps the cost of any position within 32 bits, and multipliers are at most such costs.
    bytemuck::cast_slice::<_, u32>(lines).iter().fold(0u32, |sum, &lane| sum.wrapping_add(lane)).into()
}
