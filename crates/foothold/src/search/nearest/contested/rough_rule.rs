//! The nearest-store rules in `f32`. A distance becomes a *key*, so that a share takes only a few operations.

use crate::model::Choice;

/// Stands for an infinite key. The sum of two is still finite.
const FARTHEST_KEY: f64 = 1e35;
/// The range of a logit's exponent that `f32` can hold.
const EXPONENTS: f64 = 80.0;
/// The exponent at the nearer open store. Few distances past that store matter, so most of the range lies before it.
const EXPONENT_AT_STORE: f64 = 60.0;

#[derive(Clone, Copy)]
pub(super) enum RoughRule {
    /// A key is a rank, which distances that tie share.
    Step { on_a_tie: f32 },
    /// A key is a distance in widths of the customer's curve.
    Curve,
    /// The firms share in inverse proportion to their keys.
    Ratio,
}

impl RoughRule {
    pub fn of(choice: &Choice) -> Self {
        match choice {
            Choice::Binary { mu, .. } => Self::Step { on_a_tie: *mu as f32 },
            Choice::Curves(_) => Self::Curve,
            Choice::Inverse | Choice::Logit { .. } => Self::Ratio,
        }
    }

    /// The follower's share of a customer.
    #[inline(always)]
    pub fn share(self, leader: f32, follower: f32) -> f32 {
        match self {
            Self::Step { on_a_tie } => {
                let short_of_a_win = if follower == leader { on_a_tie } else { 0.0 };
                if follower < leader { 1.0 } else { short_of_a_win }
            }
            Self::Curve => {
                let from_middle = (leader - follower).clamp(-0.5, 0.5);
                0.5 + 2.0 * from_middle * (1.0 - from_middle.abs())
            }
            Self::Ratio => leader / (leader + follower),
        }
    }

    /// Adds `weight` times the follower's share to a sum for each of its keys, which must rise. Returns the work done.
    #[inline]
    pub fn add_shares(self, weight: f32, leader: f32, followers: &[f32], sums: &mut [f32]) -> usize {
        let winning = &followers[..followers.partition_point(|&follower| self.share(leader, follower) > 0.0)];
        let mut add = |rule: Self| {
            for (sum, &follower) in sums.iter_mut().zip(winning) {
                *sum += weight * rule.share(leader, follower);
            }
        };
        // Each arm gets a loop of its own, which the compiler can turn into vector code.
        match self {
            Self::Step { on_a_tie } => add(Self::Step { on_a_tie }),
            Self::Curve => add(Self::Curve),
            Self::Ratio => add(Self::Ratio),
        }
        40 + winning.len() / 2
    }
}

/// One customer's keys.
pub(super) struct CustomerKeys {
    pub keys: Vec<f32>,
    /// What is added to each key for the leader, as a curve need not be centred on a tie.
    pub leaders_offset: f32,
}

impl CustomerKeys {
    /// A key for each of the `distances`. `to_store` is the distance to the nearest open store of either firm.
    pub fn new(choice: &Choice, customer: usize, distances: &[f64], to_store: f64) -> Self {
        let farthest = distances.iter().copied().filter(|distance| distance.is_finite()).fold(0.0, f64::max);
        let keys_by = |key: &dyn Fn(f64) -> f64| {
            distances.iter().map(|&distance| key(distance).min(FARTHEST_KEY) as f32).collect()
        };
        let mut leaders_offset = 0.0;
        let keys = match choice {
            Choice::Binary { .. } => {
                let mut levels = distances.to_vec();
                levels.sort_by(f64::total_cmp);
                levels.dedup_by(|far, near| choice.ties(*near, *far));
                keys_by(&|distance| levels.partition_point(|&level| level <= distance) as f64)
            }
            Choice::Curves(ends) => {
                let (start, end) = ends[customer];
                let width = (end - start).max(f64::MIN_POSITIVE);
                leaders_offset = (-(start + end) / 2.0 / width) as f32;
                keys_by(&|distance| distance.min(farthest + 2.0 * width) / width)
            }
            Choice::Inverse => keys_by(&|distance| distance + 1.0),
            Choice::Logit { beta } => {
                let exponent = |distance: f64| beta * (distance - to_store.min(farthest)) + EXPONENT_AT_STORE;
                keys_by(&|distance| libm::exp(exponent(distance).clamp(-EXPONENTS, EXPONENTS)))
            }
        };
        Self { keys, leaders_offset }
    }
}
