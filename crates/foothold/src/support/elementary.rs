//! exp, ln and asin with no branch and no table, so that a loop over them runs in vector lanes.
//!
//! They use only the four operations, never fused, so every machine gets the same bits. Each is good to about 2e-16.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// Added to a small number, it leaves that number rounded in the low bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
/// ln 2 in two parts, of which the first is short enough for its multiples to be exact.
const LN_2_HIGH: f64 = 0.693_147_180_369_123_8;
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
/// Below this, exp would leave the normal numbers.
const UNDERFLOW: f64 = -708.0;
/// The most that [`small_asin`] takes.
pub(crate) const SMALL_SINE: f64 = 0.25;

/// Taylor's coefficients, from 1, of which the i-th is the one before times a ratio.
macro_rules! series {
    ($terms:literal, |$i:ident| $ratio:expr) => {
        const {
            let mut coefficients = [1.0; $terms];
            let mut index = 1;
            while index < $terms {
                let $i = index as f64;
                coefficients[index] = coefficients[index - 1] * $ratio;
                index += 1;
            }
            coefficients
        }
    };
}

#[inline(always)]
fn polynomial<const TERMS: usize>(coefficients: [f64; TERMS], x: f64) -> f64 {
    let mut sum = coefficients[TERMS - 1];
    for index in (0..TERMS - 1).rev() {
        sum = sum * x + coefficients[index];
    }
    sum
}

/// For x up to 0. It is 0 where it would underflow, and for NaN, which is what ∞ − ∞ should give a pull.
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    let rounded = x * LOG2_E + ROUNDER;
    let twos = rounded - ROUNDER;
    let rest = x - twos * LN_2_HIGH - twos * LN_2_LOW;
    let power = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    let value = polynomial(series!(14, |i| 1.0 / i), rest) * power;
    if x > UNDERFLOW { value } else { 0.0 }
}

/// For a normal x above 0, or infinity.
#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    // Splits x into a power of two and a rest between √½ and √2.
    let shifted = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let twos = f64::from_bits(ROUNDER.to_bits() | shifted >> 52) - (ROUNDER + 1023.0);
    let rest = f64::from_bits((shifted & ((1 << 52) - 1)) + FRAC_1_SQRT_2.to_bits());
    let s = (rest - 1.0) / (rest + 1.0);
    let atanh = s * polynomial(series!(11, |i| (2.0 * i - 1.0) / (2.0 * i + 1.0)), s * s);
    let value = twos * LN_2_HIGH + (2.0 * atanh + twos * LN_2_LOW);
    if x < f64::INFINITY { value } else { x }
}

/// For x from 0 to [`SMALL_SINE`].
#[inline(always)]
pub(crate) fn small_asin(x: f64) -> f64 {
    x * polynomial(series!(13, |i| (2.0 * i - 1.0) * (2.0 * i - 1.0) / (2.0 * i * (2.0 * i + 1.0))), x * x)
}

/// `f64::min` minds NaN, and is slower for it.
#[inline(always)]
pub(crate) fn lesser(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

/// A sum in eight lanes, in an order that is the same everywhere.
#[inline(always)]
pub(crate) fn sum(values: &[f64]) -> f64 {
    let (lines, rest) = values.as_chunks::<8>();
    let mut lanes = [0.0; 8];
    for line in lines {
        lanes = std::array::from_fn(|lane| lanes[lane] + line[lane]);
    }
    lanes.iter().chain(rest).sum()
}

#[cfg(test)]
mod tests {
    use crate::support::random::{Random, Stream};

    #[test]
    fn each_agrees_with_libm() {
        let mut random = Random::new(1, Stream::Search);
        let agrees = |ours: f64, theirs: f64| {
            assert!((ours - theirs).abs() <= 5e-16 * theirs.abs(), "{ours} {theirs}")
        };
        for _ in 0..100_000 {
            let x = 700.0 * random.unit().powi(4);
            agrees(super::exp(-x), libm::exp(-x));
            for x in [libm::exp(x), libm::exp(-x)] {
                agrees(super::ln(x), libm::log(x));
            }
            let sine = super::SMALL_SINE * random.unit();
            agrees(super::small_asin(sine), libm::asin(sine));
        }
        assert_eq!([0.0, -800.0, f64::NEG_INFINITY, f64::NAN].map(super::exp), [1.0, 0.0, 0.0, 0.0]);
        assert_eq!([1.0, f64::INFINITY].map(super::ln), [0.0, f64::INFINITY]);
    }
}
