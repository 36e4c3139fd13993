//! The weights of the replies in a mean table: the follower's best mixed strategy against the positions seen.

use std::rc::Rc;

use microlp::ComparisonOp::{Eq, Ge};
use microlp::{OptimizationDirection, Problem};

use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::arena::Arena;
use crate::search::family::{Family, Reply};
use crate::search::sketch::Sides;

/// Replies that are weighed, the most recently useful first.
const CONTENDERS: usize = 32;

pub(super) struct Mixture {
    /// Their weights sum to 1.
    pub replies: Vec<(Rc<Reply>, f64)>,
    /// The least that it wins against any of the positions. No mean of these replies bounds higher.
    pub demand: f64,
}

/// Solves the matrix game, or returns nothing if microlp fails. Only speed depends on the answer.
pub(super) fn best_mixture(
    arena: &Arena,
    family: &Family,
    positions: &[Vec<Site>],
    run: &mut Run,
) -> Running<Option<Mixture>> {
    let Arena { game, sketch, .. } = arena;
    let replies: Vec<_> = family
        .iter()
        .take(CONTENDERS)
        .map(|reply| (reply, sketch.row(Firm::Follower, &reply.sites)))
        .collect();
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let weights: Vec<_> = replies.iter().map(|_| problem.add_var(0.0, (0.0, 1.0))).collect();
    let percent = problem.add_var(1.0, (0.0, 200.0));
    problem.add_constraint(weights.iter().map(|&weight| (weight, 1.0)), Eq, 1.0);
    for position in positions {
        run.spend(sketch.passes(replies.len()) + sketch.copies(game.p) + 300 * replies.len())?;
        let leader = sketch.row(Firm::Leader, position);
        let won = |follower| sketch.scale.demand(sketch.won(Sides { leader: &leader, follower }).into());
        let terms =
            weights.iter().zip(&replies).map(|(&weight, (_, row))| (weight, 100.0 * won(row) / game.total));
        problem.add_constraint(terms.chain([(percent, -1.0)]), Ge, 0.0);
    }
    let Some(solution) = problem.solve().ok().and_then(|solved| solved.into_solution().ok()) else {
        return Ok(None);
    };
    let weighted = replies
        .iter()
        .zip(weights)
        .map(|((reply, _), weight)| (Rc::clone(reply), solution.var_value(weight).min(1.0)));
    let replies = weighted.filter(|(_, weight)| *weight > 1e-3).collect();
    Ok(Some(Mixture { replies, demand: solution.objective() / 100.0 * game.total }))
}
