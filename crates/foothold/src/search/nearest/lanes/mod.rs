//! The leader's tree where the LP bound is weak: a cheap bound against dozens of replies at once.
//!
//! Each table must come down by its need: its total less the limit. Gains only shrink as sites open, so
//! with t sites to open a node is dead if, in some table, the t largest gains fall short of the need; and
//! a candidate is dead if its gain and the t − 1 largest do. In any one table, some site of a position
//! gains at least a t-th of the need: those sites are the children, the largest gain first.

mod fallbacks;
mod kernels;
mod store;
#[cfg(test)]
mod tests;
mod tree;

use std::rc::Rc;

use super::ranked::RankedGame;
use crate::model::SearchGame;
use crate::search::common::mean_costs::MeanCosts;
use crate::search::common::tree::Tree;
use crate::search::support::line::{Lane, Line};
use crate::search::support::scale::Scale;
use kernels::MAX_TO_OPEN;
use tree::LaneTree;

/// Replies that the lane tree holds. Fresh ones matter more than many: twice as many is slower.
const LANES: usize = 32;
/// The most memory for their tables. A game that needs more goes to another tree.
const LANE_BYTES: usize = 200 << 20;
/// Each customer's cost can lose a unit. With more customers than this, 16 bits lose too much.
const NARROW_CUSTOMERS: usize = 160;
/// A customer whose demand is the total divided by this is worth a hundred units in 16 bits, and so loses at most 1%.
const NARROW_PARTS: f64 = 650.0;

/// Whether the lane tree can take the game.
pub(super) fn fits(game: &SearchGame) -> bool {
    game.p <= MAX_TO_OPEN && blocks::<u32>(game) > 0
}

/// A lane tree, on 16-bit lanes where they lose little.
pub(super) fn new(
    ranked: &Rc<RankedGame>,
    steps_aside: bool,
    mixed_reply: Option<&[MeanCosts]>,
) -> Box<dyn Tree> {
    let game = &ranked.game;
    let lossless = game.precision.step().is_some() && Scale::of(game, game.total, u16::RANGE).aligned;
    if lossless || (game.n() <= NARROW_CUSTOMERS && has_even_weights(game)) {
        Box::new(LaneTree::<u16>::new(ranked, blocks::<u16>(game), steps_aside).with_mixed_reply(mixed_reply))
    } else {
        Box::new(LaneTree::<u32>::new(ranked, blocks::<u32>(game), steps_aside).with_mixed_reply(mixed_reply))
    }
}

fn blocks<L: Lane>(game: &SearchGame) -> usize {
    // A reduced game has a line for each pair that matters, and one more for each customer.
    let lines = game.pairs() + if game.is_sparse() { game.n() } else { 0 };
    (LANE_BYTES / size_of::<Line>() / lines).min(LANES / L::PER_LINE)
}

/// Whether the median customer loses little in 16 bits.
fn has_even_weights(game: &SearchGame) -> bool {
    2 * game.weights().iter().filter(|&&weight| NARROW_PARTS * weight >= game.total).count() >= game.n()
}
