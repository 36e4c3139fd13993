//! The unit in which vector kernels read memory.

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;
use fearless_simd::{SimdIntElement, u16x32, u32x16};

/// One cache line: sixteen 32-bit or thirty-two 16-bit lanes.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Line(pub [u32; 16]);

impl Line {
    pub const ZERO: Self = Self([0; 16]);
}

pub(crate) fn lines_for<T>(count: usize) -> usize {
    (count * size_of::<T>()).div_ceil(size_of::<Line>())
}

/// The integer in a lane. Total demand fits in it, so a gain or a total never overflows.
pub(crate) trait Lane: SimdIntElement + Pod + Into<u32> + 'static {
    const PER_LINE: usize = size_of::<Line>() / size_of::<Self>();
    const RANGE: u32;
    type Vector<S: Simd>: SimdInt<S, Element = Self>;

    fn narrow(value: u32) -> Self;

    /// The sum across the lanes.
    fn total<S: Simd>(vector: Self::Vector<S>) -> u32;

    #[inline(always)]
    fn lanes(line: &Line) -> &[Self] {
        bytemuck::cast_slice(&line.0)
    }

    #[inline(always)]
    fn lanes_mut(line: &mut Line) -> &mut [Self] {
        bytemuck::cast_slice_mut(&mut line.0)
    }

    #[inline(always)]
    fn load<S: Simd>(simd: S, line: &Line) -> Self::Vector<S> {
        SimdBase::from_slice(simd, Self::lanes(line))
    }

    #[inline(always)]
    fn store<S: Simd>(vector: Self::Vector<S>, line: &mut Line) {
        vector.store_slice(Self::lanes_mut(line));
    }

    #[inline(always)]
    fn splat<S: Simd>(simd: S, value: u32) -> Self::Vector<S> {
        SimdBase::splat(simd, Self::narrow(value))
    }
}

impl Lane for u16 {
    const RANGE: u32 = u16::MAX as u32;
    type Vector<S: Simd> = u16x32<S>;

    #[inline(always)]
    fn narrow(value: u32) -> Self {
        value as u16
    }

    #[inline(always)]
    fn total<S: Simd>(vector: u16x32<S>) -> u32 {
        vector.pairwise_widening_add().reduce_sum()
    }
}

impl Lane for u32 {
    const RANGE: u32 = i32::MAX as u32;
    type Vector<S: Simd> = u32x16<S>;

    #[inline(always)]
    fn narrow(value: u32) -> Self {
        value
    }

    #[inline(always)]
    fn total<S: Simd>(vector: u32x16<S>) -> u32 {
        vector.reduce_sum()
    }
}
