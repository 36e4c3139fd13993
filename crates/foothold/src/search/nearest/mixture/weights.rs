//! The weights of the replies in a mean table: the follower's best mixed strategy against the positions seen.

use std::rc::Rc;

use super::matrix_game::best_mix;
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::family::{Family, Reply};
use crate::search::nearest::quantised::Sides;
use crate::search::nearest::ranked::RankedGame;

/// Replies that are weighed, the most recently useful first. More give better means, and a dearer matrix game.
const CONTENDERS: usize = 32;
/// A reply with less weight is left out of the mean, as mixing it in costs a whole table.
const LEAST_WEIGHT: f64 = 1e-3;

pub(super) struct Mixture {
    /// Their weights sum to 1.
    pub replies: Vec<(Rc<Reply>, f64)>,
    /// The least that it wins against any of the positions. No mean of these replies bounds higher.
    pub demand: f64,
}

/// Solves the matrix game, or returns nothing if that fails. Only speed depends on the answer.
pub(super) fn best_mixture(
    ranked: &RankedGame,
    family: &Family,
    positions: &[Vec<Site>],
    run: &mut Run,
) -> Running<Option<Mixture>> {
    let RankedGame { game, quantised, .. } = ranked;
    let replies: Vec<_> = family
        .iter()
        .take(CONTENDERS)
        .map(|reply| (reply, quantised.row(Firm::Follower, &reply.sites)))
        .collect();
    let mut payoffs = vec![Vec::new(); replies.len()];
    for position in positions {
        run.spend(quantised.passes(replies.len()) + quantised.copies(game.p) + 300 * replies.len())?;
        let leader = quantised.row(Firm::Leader, position);
        for (payoffs, (_, follower)) in payoffs.iter_mut().zip(&replies) {
            payoffs.push(
                quantised.scale.demand(quantised.won(Sides { leader: &leader, follower }).into())
                    / game.total,
            );
        }
    }
    let Some((weights, share)) = best_mix(&payoffs) else { return Ok(None) };
    let weighted = replies.iter().zip(weights).map(|((reply, _), weight)| (Rc::clone(reply), weight));
    let replies = weighted.filter(|(_, weight)| *weight > LEAST_WEIGHT).collect();
    Ok(Some(Mixture { replies, demand: share * game.total }))
}
