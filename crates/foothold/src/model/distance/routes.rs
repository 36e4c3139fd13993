//! The shortest routes through a network.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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
