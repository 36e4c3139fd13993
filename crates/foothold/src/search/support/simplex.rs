//! Fractional sites, which lie between 0 and 1 and add up to the number of stores.

use super::selection::largest;

/// Halvings in the projection. Any fractions give valid cuts, so it needn't be exact.
const BISECTIONS: usize = 16;

/// Lowers all fractions alike, until those between 0 and 1 add up to `stores`.
pub(crate) fn project(x: &mut [f64], stores: usize) {
    let top = largest(x, stores);
    let mut too_little = top[stores - 1] - 1.0;
    let mut enough = top[0];
    let near: Vec<f64> = x.iter().copied().filter(|x| *x > too_little).collect();
    for _ in 0..BISECTIONS {
        let middle = (too_little + enough) / 2.0;
        let sum: f64 = near.iter().map(|x| (x - middle).clamp(0.0, 1.0)).sum();
        if sum <= stores as f64 {
            enough = middle;
        } else {
            too_little = middle;
        }
    }
    for x in x.iter_mut() {
        *x = (*x - too_little).clamp(0.0, 1.0);
    }
}
