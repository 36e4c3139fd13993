//! The markets in which annealing and the bound of a mixed reply do better than the other searches.

use super::rough_game::RoughGame;
use crate::model::SearchGame;

/// The most pairs that a rough game lists. Past this, too few steps fit in a second to be of use.
pub(crate) const MOST_ROUGH_PAIRS: usize = 2_000_000;
/// The follower's swaps keep a number for each of its stores and each site.
const MOST_SWAPS: usize = 4_000_000;
/// Annealing lives on moves that touch few customers. Where more than this share of all pairs matter, descents
/// on the vector kernels find good sites sooner.
const MOST_DENSITY: f64 = 0.2;

impl RoughGame {
    /// Whether a game is worth a rough copy. On an empty map, copying the leader gives as good a bound for nothing.
    pub fn may_serve(game: &SearchGame) -> bool {
        game.p > 0 && game.r > 0 && !game.is_empty_map() && game.r * game.m <= MOST_SWAPS
    }

    /// Whether annealing finds good sites sooner than descents do.
    pub fn suits_annealing(&self) -> bool {
        let game = &self.exact.game;
        game.is_sparse() || self.pairs() as f64 <= MOST_DENSITY * (game.n() * game.m) as f64
    }
}
