//! The weights of the replies in a mean table: the follower's best mixed strategy against the positions seen.

use std::rc::Rc;

use super::matrix_game::best_mix;
use super::tables::ReplyTables;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::family::{Family, Reply};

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
    tables: &mut dyn ReplyTables,
    family: &Family,
    positions: &[Vec<Site>],
    run: &mut Run,
) -> Running<Option<Mixture>> {
    let replies: Vec<_> = family.iter().take(CONTENDERS).cloned().collect();
    let Some((weights, share)) = best_mix(&tables.payoffs(&replies, positions, run)?) else {
        return Ok(None);
    };
    let replies = replies.into_iter().zip(weights).filter(|(_, weight)| *weight > LEAST_WEIGHT).collect();
    Ok(Some(Mixture { replies, demand: share * tables.game().total }))
}
