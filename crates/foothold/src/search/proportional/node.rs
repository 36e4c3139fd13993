//! A set of the mover's positions, with fractional sites that lead its cuts to good tangent points.

use crate::model::Site;
use crate::search::common::cut::Cut;
use crate::search::common::open_or_ban::Subproblem;
use crate::search::support::simplex::project;

/// Smaller fractions only cost time.
const LEAST: f64 = 0.02;
/// The range of a stride, in those that move the best site by a whole store. A child that inherits a shorter
/// one would spend its few steps growing it.
const LEAST_STRIDE: f64 = 0.003;
const MOST_STRIDE: f64 = 1e4;
/// The most that a stride grows or shrinks in a step. More follows the curvature sooner, and its noise too.
const MOST_CHANGE: f64 = 4.0;
/// How a stride grows where the last step showed no curvature.
const GROWTH_WHERE_FLAT: f64 = 1.5;

#[derive(Clone)]
pub(super) struct FractionalNode {
    pub sites: Subproblem,
    /// A fraction for each candidate.
    pub x: Vec<f64>,
    /// The mean of its cuts and its parent's, once there has been one.
    pub mean: Option<Cut>,
    pub bound: f64,
    /// How far a step moves a fraction, for each unit of gain.
    stride: f64,
    last: Option<Iterate>,
}

impl FractionalNode {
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
            .chain(self.last.iter_mut().flat_map(|last| [&mut last.x, &mut last.gains]));
        for list in numbers {
            of(list, keep);
        }
    }

    /// The child that opens a candidate. The node itself then bans it.
    pub fn split(&mut self, index: usize) -> Self {
        let site = self.sites.candidates[index];
        let gain = self.mean.as_ref().map_or(0.0, |mean| mean.gains[index]);
        self.last = None;
        self.retain(&self.sites.candidates.iter().map(|&other| other != site).collect::<Vec<_>>());
        let mut child = self.clone();
        child.sites.open_site(site);
        if let Some(mean) = &mut child.mean {
            mean.total -= gain;
        }
        child
    }

    /// Makes the fractions add up to the number of sites to open again, after a split.
    pub fn restart(&mut self) {
        for x in self.x.iter_mut().filter(|x| **x < LEAST) {
            *x = 0.0;
        }
        let scale = self.sites.to_open as f64 / self.x.iter().sum::<f64>().max(LEAST);
        for x in &mut self.x {
            *x = (*x * scale).min(1.0);
        }
        self.last = None;
        self.bound = f64::NEG_INFINITY;
    }

    /// Moves the fractions towards the larger gains: a projected gradient step.
    pub fn step(&mut self, gains: &[f64], keep: &[bool]) {
        self.stride = self.next_stride(gains);
        self.last = Some(Iterate { x: self.x.clone(), gains: gains.to_vec() });
        for ((x, gain), &keep) in self.x.iter_mut().zip(gains).zip(keep) {
            *x = if keep { *x + self.stride * gain } else { f64::MIN };
        }
        project(&mut self.x, self.sites.to_open);
    }

    fn next_stride(&self, gains: &[f64]) -> f64 {
        let whole_store = 1.0 / gains.iter().copied().fold(1e-200, f64::max);
        let Some(last) = &self.last else {
            let is_first = self.stride == 0.0;
            return if is_first { whole_store } else { self.stride.max(LEAST_STRIDE * whole_store) };
        };
        let fitting = last.fitting_stride(&self.x, gains).unwrap_or(GROWTH_WHERE_FLAT * self.stride);
        fitting.clamp(self.stride / MOST_CHANGE, self.stride * MOST_CHANGE).min(MOST_STRIDE * whole_store)
    }
}

/// The fractions and the gains before a step.
#[derive(Clone)]
struct Iterate {
    x: Vec<f64>,
    gains: Vec<f64>,
}

impl Iterate {
    /// The geometric mean of Barzilai and Borwein's two strides, from how the gains fell where the fractions
    /// moved. Nothing if they didn't fall.
    fn fitting_stride(&self, x: &[f64], gains: &[f64]) -> Option<f64> {
        let mut count = 0.0;
        let mut squared_moves = 0.0;
        let mut curvature = 0.0;
        let mut falls = 0.0;
        let mut squared_falls = 0.0;
        for index in (0..gains.len()).filter(|&index| x[index] != self.x[index]) {
            let moved = x[index] - self.x[index];
            let fall = self.gains[index] - gains[index];
            count += 1.0;
            squared_moves += moved * moved;
            curvature += moved * fall;
            falls += fall;
            squared_falls += fall * fall;
        }
        // The projection undoes a fall that all gains share.
        let spread = squared_falls - falls * falls / count;
        (curvature > 0.0).then(|| (squared_moves / spread.max(1e-300)).sqrt())
    }
}
