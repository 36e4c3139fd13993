//! Sorting by a number.

/// A stable sort by a number, in the order of [`f64::total_cmp`]. Each item's number is worked out once.
pub fn sort_by_value<T: Copy>(items: &mut [T], mut value: impl FnMut(T) -> f64) {
    items.sort_by_cached_key(|&item| rank_among_floats(value(item)));
}

/// The bits of negative numbers order the wrong way round, so all but their sign is flipped.
fn rank_among_floats(value: f64) -> i64 {
    let bits = value.to_bits().cast_signed();
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

#[test]
fn it_is_stable_and_orders_as_total_cmp_does() {
    let values = [2.0, -0.0, f64::INFINITY, -3.5, 0.0, 2.0, f64::NAN, -1e-300, f64::NEG_INFINITY, -3.5];
    let mut sorted: Vec<usize> = (0..values.len()).collect();
    sort_by_value(&mut sorted, |index| values[index]);
    assert_eq!(sorted, [8, 3, 9, 7, 1, 4, 0, 5, 2, 6]);
}
