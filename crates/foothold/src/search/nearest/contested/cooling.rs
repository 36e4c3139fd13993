//! How long one round of annealing takes, and how its temperature falls.

use super::rough_game::RoughGame;
use crate::run::MILLISECOND;

// Temperatures are shares of the largest catchment. A hot start leaves the best sites behind, and a warm one
// keeps most of them. At the cold end, hardly a worse move is accepted.
const HOT: f64 = 0.05;
const WARM: f64 = 0.02;
const COLD: f64 = 0.005;
/// With more stores than this, their errors add up, so the end must be colder in proportion.
const FEW_STORES: f64 = 15.0;

/// The work of the first cooling, for each of the leader's stores and each pair, and at most.
const FIRST_PER_STORE_AND_PAIR: u64 = 100;
const LONGEST_FIRST: u64 = 60 * MILLISECOND;
/// Short coolings give good sites early, and long ones find the best. Each is this much longer than the one before.
const GROWTH: f64 = 1.5;
/// After this many, they stop growing: several coolings then do better than a single longer one.
const GROWING_ROUNDS: u64 = 7;

pub(super) struct Cooling {
    /// Its length in work.
    pub length: u64,
    first_temperature: f64,
    last_temperature: f64,
}

impl Cooling {
    /// The cooling of a round, which counts from 0.
    pub fn of_round(rough: &RoughGame, round: u64) -> Self {
        let stores = rough.exact.game.p;
        let first_length = LONGEST_FIRST.min(FIRST_PER_STORE_AND_PAIR * (stores * rough.pairs()) as u64);
        let growth = libm::pow(GROWTH, round.min(GROWING_ROUNDS) as f64);
        let largest_catchment = f64::from(rough.catchments.iter().copied().fold(0.0, f32::max));
        let start = if round.is_multiple_of(2) { WARM } else { HOT };
        Self {
            length: (first_length as f64 * growth) as u64,
            first_temperature: largest_catchment * start,
            last_temperature: largest_catchment * COLD * (FEW_STORES / stores as f64).min(1.0),
        }
    }

    /// The temperature after this much work, in the rough game's units.
    pub fn temperature(&self, spent: u64) -> f64 {
        let progress = spent as f64 / self.length as f64;
        libm::pow(self.first_temperature, 1.0 - progress) * libm::pow(self.last_temperature, progress)
    }
}
