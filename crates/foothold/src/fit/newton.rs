//! The log-likelihood with its derivatives, and Newton's method to its maximum.

use fearless_simd::{Level, dispatch};

use super::choices::{ChoiceSet, Choices, Visitor};
use crate::error::{Result, refuse};
use crate::support::elementary::exp;

pub(super) const DECAY: usize = 0;
pub(super) const SIZE_POWER: usize = 1;

/// The limit on Newton's steps, of which twenty are usual. A likelihood that still rises then has no maximum.
const MOST_STEPS: usize = 100;
const MOST_HALVINGS: usize = 60;
/// The search ends when a step would change the logarithm of a usual pull by less.
const SMALLEST_STEP: f64 = 1e-8;
/// A step may lose this part of the likelihood to rounding.
const ROUNDING: f64 = 1e-12;
/// An estimate whose variance has grown by this factor from its variance at 0 is on its way to infinity.
const RUNAWAY: f64 = 1e11;

/// The log-likelihood at a decay and a size power.
#[derive(Clone, Default)]
pub(super) struct Likelihood {
    pub estimates: [f64; 2],
    pub value: f64,
    gradient: [f64; 2],
    /// Minus the Hessian.
    pub information: [[f64; 2]; 2],
}

pub(super) struct Maximum {
    pub likelihood: Likelihood,
    pub decay_error: f64,
    pub size_power_error: Option<f64>,
}

/// What the decay and the size power multiply in the logarithm of each pull. They are measured from the means
/// of the customer's own visits, which leaves those visits out of every sum.
fn features<'a>(
    choices: &'a Choices,
    visitor: &'a Visitor,
    set: &'a ChoiceSet,
) -> impl Iterator<Item = [f64; 2]> {
    set.stores.iter().zip(&set.remoteness).map(|(&store, remoteness)| {
        [visitor.mean_remoteness - remoteness, choices.log_sizes[store as usize] - visitor.mean_log_size]
    })
}

/// Each store's share of a customer's pulls, and the logarithm of their sum.
pub(super) fn shares(
    choices: &Choices,
    visitor: &Visitor,
    set: &ChoiceSet,
    estimates: [f64; 2],
) -> (Vec<f64>, f64) {
    let log_pull = |[nearness, size]: [f64; 2]| estimates[DECAY] * nearness + estimates[SIZE_POWER] * size;
    let mut pulls: Vec<f64> = features(choices, visitor, set).map(log_pull).collect();
    let largest = pulls.iter().fold(f64::MIN, |largest, &pull| if pull > largest { pull } else { largest });
    dispatch!(Level::new(), _simd => {
        for pull in &mut pulls {
            *pull = exp(*pull - largest);
        }
    });
    let sum: f64 = pulls.iter().sum();
    for pull in &mut pulls {
        *pull /= sum;
    }
    (pulls, largest + libm::log(sum))
}

impl Likelihood {
    pub fn at(choices: &Choices, estimates: [f64; 2]) -> Self {
        let mut likelihood = Self { estimates, ..Self::default() };
        for visitor in &choices.visitors {
            let set = choices.set_of(visitor);
            let (shares, log_sum) = shares(choices, visitor, &set, estimates);
            let mut mean = [0.0; 2];
            let mut products = [[0.0; 2]; 2];
            for (feature, share) in features(choices, visitor, &set).zip(shares) {
                for row in [DECAY, SIZE_POWER] {
                    mean[row] += share * feature[row];
                    products[row][DECAY] += share * feature[row] * feature[DECAY];
                    products[row][SIZE_POWER] += share * feature[row] * feature[SIZE_POWER];
                }
            }
            likelihood.value -= visitor.visits * log_sum;
            for row in [DECAY, SIZE_POWER] {
                likelihood.gradient[row] -= visitor.visits * mean[row];
                for column in [DECAY, SIZE_POWER] {
                    let covariance = products[row][column] - mean[row] * mean[column];
                    likelihood.information[row][column] += visitor.visits * covariance;
                }
            }
        }
        likelihood
    }

    pub fn determinant(&self) -> f64 {
        let [[a, b], [c, d]] = self.information;
        a * d - b * c
    }

    /// The inverse of the information. A size power that is held has no variance.
    fn covariance(&self, holds_size: bool) -> [[f64; 2]; 2] {
        let [[a, b], [c, d]] = self.information;
        if holds_size {
            return [[1.0 / a, 0.0], [0.0, 0.0]];
        }
        [[d, -b], [-c, a]].map(|row| row.map(|entry| entry / self.determinant()))
    }

    /// The first of a step and its halves that loses nothing.
    fn after(&self, choices: &Choices, step: [f64; 2]) -> Option<Self> {
        let lengths = std::iter::successors(Some(1.0), |length| Some(length / 2.0)).take(MOST_HALVINGS);
        lengths
            .map(|length| {
                Self::at(choices, [DECAY, SIZE_POWER].map(|k| self.estimates[k] + length * step[k]))
            })
            .find(|next| next.value >= self.value - ROUNDING * self.value.abs())
    }
}

/// `chance` is the likelihood at 0, where every store is as likely as any other. It gives the features' scales.
pub(super) fn maximise(
    choices: &Choices,
    chance: &Likelihood,
    decay: f64,
    held_power: Option<f64>,
) -> Result<Maximum> {
    // A start that is far too steep leaves no curvature to go by.
    let flat = held_power.map_or_else(|| chance.clone(), |power| Likelihood::at(choices, [0.0, power]));
    let started = Likelihood::at(choices, [decay, held_power.unwrap_or(1.0)]);
    let mut current = if started.value > flat.value { started } else { flat };
    let visits: f64 = choices.visitors.iter().map(|visitor| visitor.visits).sum();
    for _ in 0..MOST_STEPS {
        let covariance = current.covariance(held_power.is_some());
        let is_tame =
            |k: usize| covariance[k][k] >= 0.0 && covariance[k][k] * chance.information[k][k] < RUNAWAY;
        if !is_tame(DECAY) || !is_tame(SIZE_POWER) {
            break;
        }
        let step = covariance.map(|row| row[0] * current.gradient[0] + row[1] * current.gradient[1]);
        let is_small =
            |k: usize| step[k] * step[k] * chance.information[k][k] < SMALLEST_STEP * SMALLEST_STEP * visits;
        if is_small(DECAY) && is_small(SIZE_POWER) {
            let [decay_error, error] = [DECAY, SIZE_POWER].map(|k| covariance[k][k].sqrt());
            let size_power_error = held_power.is_none().then_some(error);
            return Ok(Maximum { likelihood: current, decay_error, size_power_error });
        }
        let Some(next) = current.after(choices, step) else { break };
        current = next;
    }
    refuse!(
        "the estimates grow without end, as they do when size and distance foretell every visit: \
         add more visits, or hold the size power with --size-power"
    )
}
