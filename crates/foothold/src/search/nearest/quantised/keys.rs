//! Writes a game's distances and weights in the form that its rule's lanes takes.

use std::marker::PhantomData;

use super::QuantisedGame;
use super::kernels::{KeyRows, RUN};
use super::rules::{Curve, Inverse, LaneRule, Logit, Ranks, Smooth};
use crate::model::{Choice, Firm, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::support::cluster_tree::ClusterTree;
use crate::search::support::line::{Lane, Line, lines_for};
use crate::search::support::scale::Scale;
use crate::support::order::sort_by_value;

/// The share of all demand that 16-bit weights may lose to rounding.
const NARROW_LOSS: f64 = 5e-4;

struct Writer<'a> {
    game: &'a SearchGame,
    order: &'a [Site],
    customers: Vec<usize>,
}

impl QuantisedGame {
    /// `order` has each customer's sites, from nearest to farthest.
    pub fn new(game: &SearchGame, order: &[Site], clusters: &ClusterTree, run: &mut Run) -> Running<Self> {
        let mut customers: Vec<usize> = (0..game.n()).collect();
        sort_by_value(&mut customers, |k| clusters.place(order[k * game.m]) as f64);
        let writer = Writer { game, order, customers };
        match game.choice() {
            Choice::Binary { .. } => match writer.narrow_scale() {
                Some(scale) => writer.ranks::<u16>(scale, run),
                None => writer.ranks::<u32>(Scale::of(game, game.total, u32::RANGE), run),
            },
            Choice::Curves(ends) => {
                let width = |k: usize| ends[k].1 - ends[k].0;
                // Moving the tie down covers the rounding of the place on the curve.
                let tie = |k: usize| (-ends[k].0 / width(k) - 4e-7).max(-1.0);
                writer.smooth::<Curve>(4, |k, distance| distance / width(k), tie, run)
            }
            Choice::Inverse => writer.smooth::<Inverse>(3, |_, distance| distance + 1.0, |_| 0.0, run),
            Choice::Logit { beta } => writer.smooth::<Logit>(
                6,
                |_, distance| distance * beta * std::f64::consts::LOG2_E,
                |_| 0.0,
                run,
            ),
        }
    }
}

impl Writer<'_> {
    /// The finest scale on which no lane overflows in a run of lines, if that is fine enough.
    fn narrow_scale(&self) -> Option<Scale> {
        let game = self.game;
        let heaviest_run = |lane: usize| {
            let in_lane = self.customers.iter().skip(lane).step_by(u16::PER_LINE);
            let mut weights: Vec<f64> = in_lane.map(|&k| game.weights()[k]).collect();
            sort_by_value(&mut weights, |weight| -weight);
            weights.iter().take(RUN).sum::<f64>()
        };
        let scale = Scale::of(game, (0..u16::PER_LINE).map(heaviest_run).fold(0.0, f64::max), u16::RANGE);
        let kept = scale.demand(game.weights().iter().map(|&weight| i64::from(scale.units(weight))).sum());
        (kept >= (1.0 - NARROW_LOSS) * game.total).then_some(scale)
    }

    /// Distances that tie share a rank.
    fn ranks<L: Lane>(&self, scale: Scale, run: &mut Run) -> Running<QuantisedGame> {
        let game = self.game;
        let choice = self.game.choice();
        let mut sorted = Vec::new();
        self.write::<Ranks<L>>(scale, 1, L::RANGE, run, |k, distances, keys| {
            sorted.clear();
            sorted.extend(self.order[k * game.m..][..game.m].iter().map(|site| site.index()));
            for store in [game.m, game.m + 1] {
                sorted.insert(sorted.partition_point(|&other| distances[other] < distances[store]), store);
            }
            let mut rank = 0;
            let mut first = distances[sorted[0]];
            let mut previous = distances[sorted[0]];
            let mut ties_are_true = true;
            for &index in &sorted {
                let distance = distances[index];
                if !choice.ties(previous, distance) {
                    rank += 1;
                    first = distance;
                }
                // In a chain of near ties the ends may not tie, and the follower may then win nothing.
                ties_are_true &= choice.ties(first, distance);
                keys[index] = rank;
                previous = distance;
            }
            let on_a_tie =
                if ties_are_true { scale.units(game.weights()[k] * choice.fraction(k, 0.0, 0.0)) } else { 0 };
            [scale.units(game.weights()[k]) - on_a_tie, on_a_tie]
        })
    }

    fn smooth<G: Smooth + 'static>(
        &self,
        work_per_line: usize,
        key: impl Fn(usize, f64) -> f64,
        term: impl Fn(usize) -> f64,
        run: &mut Run,
    ) -> Running<QuantisedGame> {
        let game = self.game;
        let scale = Scale::new(self.game.total, None, u32::RANGE);
        self.write::<G>(scale, work_per_line, f32::MAX.to_bits(), run, |k, distances, keys| {
            let farthest =
                distances.iter().copied().filter(|distance| distance.is_finite()).fold(0.0, f64::max);
            let beyond = G::beyond(key(k, farthest));
            for (bits, &distance) in keys.iter_mut().zip(distances) {
                let key = if distance.is_finite() { key(k, distance).abs() } else { beyond };
                *bits = (key as f32).min(f32::MAX).to_bits();
            }
            let weight = f64::from(scale.units(game.weights()[k])) * (1.0 - G::ERROR - 6e-8);
            [(weight as f32).to_bits(), (term(k) as f32).to_bits()]
        })
    }

    /// `encode` gets a customer's distances to the sites and then to each firm's stores. It writes their
    /// keys, and returns the customer's terms. Lanes with no customer have no weight, and the `farthest` key.
    fn write<G: LaneRule + 'static>(
        &self,
        scale: Scale,
        work_per_line: usize,
        farthest: u32,
        run: &mut Run,
        mut encode: impl FnMut(usize, &[f64], &mut [u32]) -> [u32; 2],
    ) -> Running<QuantisedGame> {
        let game = self.game;
        let width = lines_for::<G::Lane>(self.game.n());
        let mut far = Line::ZERO;
        G::Lane::lanes_mut(&mut far).fill(G::Lane::narrow(farthest));
        let mut rows = vec![far; (game.m + 2) * width];
        let mut terms = vec![[Line::ZERO; 2]; width];
        let mut distances = Vec::new();
        let mut keys = vec![0; game.m + 2];
        let mut column = Vec::new();
        for (line, customers) in self.customers.chunks(G::Lane::PER_LINE).enumerate() {
            column.clear();
            column.resize(game.m + 2, far);
            for (lane, &k) in customers.iter().enumerate() {
                run.spend(6 * game.m)?;
                distances.clear();
                distances.extend_from_slice(game.row(k));
                distances
                    .extend([game.stores(Firm::Leader)[k].distance, game.stores(Firm::Follower)[k].distance]);
                let put = |(line, &value): (&mut Line, &u32)| {
                    G::Lane::lanes_mut(line)[lane] = G::Lane::narrow(value)
                };
                terms[line].iter_mut().zip(&encode(k, &distances, &mut keys)).for_each(put);
                column.iter_mut().zip(&keys).for_each(put);
            }
            for (row, keys) in rows.chunks_exact_mut(width).zip(&column) {
                row[line] = *keys;
            }
        }
        let follower = rows.split_off((game.m + 1) * width);
        let leader = rows.split_off(game.m * width);
        let kernels = Box::new(KeyRows::<G> { keys: rows, terms, rule: PhantomData });
        Ok(QuantisedGame { kernels, scale, stores: [leader, follower], far, width, work_per_line })
    }
}
