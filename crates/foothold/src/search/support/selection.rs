//! The best few of many values.

/// Fills `best` with the `count` best values and their indices, the best first. Of equals, the earlier is better.
/// There must be `count` values, and at least one.
#[inline]
pub(crate) fn select<T: Copy>(
    values: &[T],
    count: usize,
    is_better: impl Fn(T, T) -> bool,
    best: &mut Vec<(T, usize)>,
) {
    let insert = |best: &mut [(T, usize)], value: T, index: usize| {
        let mut place = best.len() - 1;
        while place > 0 && is_better(value, best[place - 1].0) {
            best[place] = best[place - 1];
            place -= 1;
        }
        best[place] = (value, index);
    };
    best.clear();
    for (index, &value) in values[..count].iter().enumerate() {
        best.push((value, index));
        insert(best, value, index);
    }
    let mut worst = best[count - 1].0;
    for (index, &value) in values.iter().enumerate().skip(count) {
        if is_better(value, worst) {
            insert(best, value, index);
            worst = best[count - 1].0;
        }
    }
}

/// The `count` largest values, the largest first.
pub(crate) fn largest(values: &[f64], count: usize) -> Vec<f64> {
    let mut best = Vec::with_capacity(count);
    select(values, count, |value, than| value > than, &mut best);
    best.into_iter().map(|(value, _)| value).collect()
}
