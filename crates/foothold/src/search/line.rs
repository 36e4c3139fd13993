//! The unit in which vector kernels read memory.

use bytemuck::{Pod, Zeroable};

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
