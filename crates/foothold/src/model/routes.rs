//! Far distances where only near ones are given: the shortest routes through the pairs in reach.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::instance::Instance;

impl Instance {
    /// Each customer's routes to some evenly chosen customers, as shares of the longest. With no route it is 1.
    pub(super) fn routes_to_pivots(&self, pivots: usize) -> Vec<Vec<f64>> {
        let customers = self.customers().len();
        let width = self.destinations().len();
        let mut neighbours = vec![Vec::new(); customers + width];
        for row in 0..customers {
            for (column, distance) in self.metric().given_row(row, width) {
                neighbours[row].push((customers + column, distance));
                neighbours[customers + column].push((row, distance));
            }
        }
        let from_pivots: Vec<_> =
            (0..pivots).map(|pivot| shortest_paths(&neighbours, pivot * customers / pivots)).collect();
        let longest = from_pivots
            .iter()
            .flatten()
            .copied()
            .filter(|route| route.is_finite())
            .fold(f64::MIN_POSITIVE, f64::max);
        (0..customers)
            .map(|row| from_pivots.iter().map(|routes| routes[row].min(longest) / longest).collect())
            .collect()
    }
}

/// Dijkstra's algorithm, from each node's neighbours and the lengths to them.
pub(crate) fn shortest_paths(neighbours: &[Vec<(usize, f64)>], start: usize) -> Vec<f64> {
    let mut routes = vec![f64::INFINITY; neighbours.len()];
    routes[start] = 0.0;
    // Lengths that aren't negative are in the order of their bits.
    let mut queue = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((bits, node))) = queue.pop() {
        if f64::from_bits(bits) > routes[node] {
            continue;
        }
        for &(next, distance) in &neighbours[node] {
            if routes[node] + distance < routes[next] {
                routes[next] = routes[node] + distance;
                queue.push(Reverse((routes[next].to_bits(), next)));
            }
        }
    }
    routes
}
