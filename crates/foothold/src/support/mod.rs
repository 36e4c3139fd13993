//! Arithmetic that gives the same bits on every machine, and knows nothing of markets.

pub(crate) mod elementary;
pub(crate) mod order;
pub(crate) mod random;
pub(crate) mod rounding;
