//! Numbers as short as people write them. They go through text, so that 0.002 isn't 0.0020000000000000005.

/// Rounded to `digits` significant digits, which must be at least one.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value)
}

/// The largest of 1, 2 or 5 times a power of ten that is at most `limit`.
pub(crate) fn round_below(limit: f64) -> f64 {
    let exponent = libm::log10(limit).floor();
    let mut lengths = [5, 2, 1].into_iter().filter_map(|digit| format!("{digit}e{exponent}").parse().ok());
    lengths.find(|&length| length <= limit).unwrap_or(limit)
}
