//! One sort for every key. The standard one is compiled anew for each closure, which adds 2 kB a time to the page.

/// A stable sort by a whole number.
pub(crate) fn by_key<T: Copy>(items: &mut [T], mut key: impl FnMut(T) -> i64) {
    let mut keys: Vec<i128> =
        items.iter().zip(0..).map(|(&item, place)| i128::from(key(item)) << 64 | place).collect();
    keys.sort_unstable();
    let sorted: Vec<T> = keys.iter().map(|&key| items[key as usize]).collect();
    items.copy_from_slice(&sorted);
}

/// A stable sort by a number, in the order of [`f64::total_cmp`].
pub fn by_value<T: Copy>(items: &mut [T], mut value: impl FnMut(T) -> f64) {
    by_key(items, |item| {
        let bits = value(item).to_bits() as i64;
        if bits < 0 { bits ^ i64::MAX } else { bits }
    });
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_sorts_as_the_standard_one_does() {
        let values =
            [3.5, -0.0, f64::INFINITY, -2.0, 0.0, 3.5, -1e-300, -7.0, f64::NEG_INFINITY, 1e-300, -2.0];
        let [mut ours, mut theirs] = [(); 2].map(|()| (0..values.len()).collect::<Vec<_>>());
        super::by_value(&mut ours, |index| values[index]);
        theirs.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
        assert_eq!(ours, theirs);
    }
}
