//! A small zero-sum game, by the simplex method on a dense tableau. With this the exact search needs no microlp,
//! which keeps it out of the page's first load.

const ZERO: f64 = 1e-11;

/// The mix of the rows that wins most against the best column, and what it wins. Payoffs lie between 0 and 1.
///
/// With 1 added to each payoff, the columns' player maximises Σy subject to Ay ≤ 1, and the duals are the rows' mix.
pub(super) fn best_mix(payoffs: &[Vec<f64>]) -> Option<(Vec<f64>, f64)> {
    let rows = payoffs.len();
    let columns = payoffs.first()?.len();
    let last = columns + rows;
    let constraint = |(row, payoffs): (usize, &Vec<f64>)| {
        let slacks = (0..rows).map(move |slack| f64::from(u8::from(slack == row)));
        payoffs.iter().map(|payoff| payoff + 1.0).chain(slacks).chain([1.0]).collect()
    };
    let mut tableau: Vec<Vec<f64>> = payoffs.iter().enumerate().map(constraint).collect();
    tableau.push((0..=last).map(|column| if column < columns { -1.0 } else { 0.0 }).collect());
    // The limit ends a cycle, should there ever be one.
    for _ in 0..20 * rows {
        let costs = &tableau[rows];
        let entering = (0..last).min_by(|&a, &b| costs[a].total_cmp(&costs[b]))?;
        if costs[entering] > -ZERO {
            let duals = costs[columns..last].iter().map(|dual| dual.max(0.0));
            let sum: f64 = duals.clone().sum();
            return (sum > 0.0).then(|| (duals.map(|dual| dual / sum).collect(), 1.0 / sum - 1.0));
        }
        let ratio = |row: usize| tableau[row][last] / tableau[row][entering];
        let leaving = (0..rows)
            .filter(|&row| tableau[row][entering] > 1e-9)
            .min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))?;
        let pivot: Vec<f64> =
            tableau[leaving].iter().map(|entry| entry / tableau[leaving][entering]).collect();
        for row in &mut tableau {
            let factor = row[entering];
            for (entry, pivot) in row.iter_mut().zip(&pivot) {
                *entry -= factor * pivot;
            }
        }
        tableau[leaving] = pivot;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::best_mix;
    use crate::support::random::{Random, Stream};

    /// By the minimax theorem, both mixes are best exactly if they hold each other to the same value.
    #[test]
    fn the_two_players_mixes_meet() {
        for seed in 0..200 {
            let mut random = Random::new(seed, Stream::Search);
            let rows = 1 + random.below(32);
            let columns = 1 + random.below(60);
            let steps = [2, 1_000][seed as usize % 2];
            let mut row = || (0..columns).map(|_| random.below(steps + 1) as f64 / steps as f64).collect();
            let payoffs: Vec<Vec<f64>> = (0..rows).map(|_| row()).collect();
            let others: Vec<Vec<f64>> =
                (0..columns).map(|column| payoffs.iter().map(|row| 1.0 - row[column]).collect()).collect();
            let [ours, theirs] = [payoffs, others].map(|payoffs| {
                let (mix, value) = best_mix(&payoffs).unwrap();
                let against = |column: usize| {
                    mix.iter().zip(&payoffs).map(|(weight, row)| weight * row[column]).sum::<f64>()
                };
                assert!((0..payoffs[0].len()).all(|column| against(column) > value - 1e-7), "{seed}");
                value
            });
            assert!((ours + theirs - 1.0).abs() < 1e-7, "{seed}");
        }
    }
}
