//! A set of the mover's positions, with fractional sites that lead its cuts to good tangent points.

use crate::model::Site;
use crate::search::common::cut::Cut;
use crate::search::common::open_or_ban::Subproblem;
use crate::search::support::selection::largest;

/// Smaller fractions only cost time.
const LEAST: f64 = 0.02;

#[derive(Clone)]
pub(super) struct Node {
    pub sites: Subproblem,
    /// A fraction for each candidate.
    pub x: Vec<f64>,
    /// The mean of its cuts and its parent's, once there has been one.
    pub mean: Option<Cut>,
    pub bound: f64,
    /// How far a step moves a fraction, for each unit of gain.
    stride: f64,
    /// The fractions and the gains before the last step.
    last: Option<[Vec<f64>; 2]>,
}

impl Node {
    /// `start` are sites that a good position may hold.
    pub fn new(sites: Subproblem, start: &[Site]) -> Self {
        let x = sites.candidates.iter().map(|site| f64::from(u8::from(start.contains(site)))).collect();
        Self { sites, x, mean: None, bound: f64::NEG_INFINITY, stride: 0.0, last: None }
    }

    /// Its fractional sites. With one site left to open there are none, as tangent point 0 is then exact.
    pub fn fractional(&self) -> impl Iterator<Item = (Site, f64)> + Clone {
        let count = if self.sites.to_open > 1 { self.x.len() } else { 0 };
        self.sites
            .candidates
            .iter()
            .copied()
            .zip(self.x.iter().copied())
            .take(count)
            .filter(|&(_, x)| x > 0.0)
    }

    /// The index of the candidate that it likes best: by fraction, and then by gain.
    pub fn favourite(&self) -> usize {
        let liking = |index: usize| {
            (
                if self.sites.to_open > 1 { self.x[index] } else { 0.0 },
                self.mean.as_ref().map_or(self.x[index], |mean| mean.gains[index]),
            )
        };
        (1..self.x.len()).fold(0, |best, index| if liking(index) > liking(best) { index } else { best })
    }

    pub fn retain(&mut self, keep: &[bool]) {
        fn of<T>(list: &mut Vec<T>, keep: &[bool]) {
            let mut keep = keep.iter();
            list.retain(|_| keep.next() == Some(&true));
        }
        of(&mut self.sites.candidates, keep);
        let numbers = [&mut self.x]
            .into_iter()
            .chain(self.mean.iter_mut().map(|mean| &mut mean.gains))
            .chain(self.last.iter_mut().flatten());
        numbers.for_each(|list| of(list, keep));
    }

    /// The child that opens a candidate. The node itself then bans it.
    pub fn split(&mut self, index: usize) -> Self {
        let (site, gain) =
            (self.sites.candidates[index], self.mean.as_ref().map_or(0.0, |mean| mean.gains[index]));
        self.last = None;
        self.retain(&self.sites.candidates.iter().map(|&other| other != site).collect::<Vec<_>>());
        let mut child = self.clone();
        child.sites.open_site(site);
        child.mean.iter_mut().for_each(|mean| mean.total -= gain);
        child
    }

    /// Makes the fractions add up to the number of sites to open again, after a split.
    pub fn restart(&mut self) {
        self.x.iter_mut().filter(|x| **x < LEAST).for_each(|x| *x = 0.0);
        let scale = self.sites.to_open as f64 / self.x.iter().sum::<f64>().max(LEAST);
        self.x.iter_mut().for_each(|x| *x = (*x * scale).min(1.0));
        (self.last, self.bound) = (None, f64::NEG_INFINITY);
    }

    /// Moves the fractions towards the larger gains: a projected gradient step. Its length is the geometric
    /// mean of Barzilai and Borwein's two, from how the gains changed in the last step.
    pub fn step(&mut self, gains: &[f64], keep: &[bool]) {
        let whole_store = 1.0 / gains.iter().copied().fold(1e-200, f64::max);
        self.stride = match &self.last {
            None if self.stride == 0.0 => whole_store,
            None => self.stride.max(0.003 * whole_store),
            Some([old_x, old_gains]) => {
                let moves = (0..gains.len())
                    .map(|index| (self.x[index] - old_x[index], old_gains[index] - gains[index]))
                    .filter(|(moved, _)| *moved != 0.0);
                let [count, moved, bent, shift, turned] = moves.fold([0.0; 5], |sums, (x, gain)| {
                    [
                        sums[0] + 1.0,
                        sums[1] + x * x,
                        sums[2] + x * gain,
                        sums[3] + gain,
                        sums[4] + gain * gain,
                    ]
                });
                let fitting = if bent > 0.0 {
                    (moved / (turned - shift * shift / count).max(1e-300)).sqrt()
                } else {
                    1.5 * self.stride
                };
                fitting.clamp(self.stride / 4.0, self.stride * 4.0).min(1e4 * whole_store)
            }
        };
        self.last = Some([self.x.clone(), gains.to_vec()]);
        for ((x, gain), &keep) in self.x.iter_mut().zip(gains).zip(keep) {
            *x = if keep { *x + self.stride * gain } else { f64::MIN };
        }
        // Lowers them all alike, until those between 0 and 1 add up.
        let top = largest(&self.x, self.sites.to_open);
        let mut range = [top[self.sites.to_open - 1] - 1.0, top[0]];
        let near: Vec<f64> = self.x.iter().copied().filter(|x| *x > range[0]).collect();
        for _ in 0..16 {
            let middle = (range[0] + range[1]) / 2.0;
            range[usize::from(
                near.iter().map(|x| (x - middle).clamp(0.0, 1.0)).sum::<f64>() <= self.sites.to_open as f64,
            )] = middle;
        }
        self.x.iter_mut().for_each(|x| *x = (*x - range[0]).clamp(0.0, 1.0));
    }
}
