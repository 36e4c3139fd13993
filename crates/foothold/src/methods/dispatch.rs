//! Which method runs on a game.

use super::engine::Subproblems;
use super::{alternating, exact, iterative, local, median};
use crate::lp::Microlp;
use crate::model::{Method, SearchGame, Site};
use crate::run::{Event, Run, Running};
use crate::search::Family;

/// Runs the method that the game's options name. `replies` may do well against its positions.
pub(crate) fn solve(game: &SearchGame, microlp: Microlp, replies: &[Vec<Site>], run: &mut Run) -> Running {
    if game.p == 0 {
        return only_reply(game, microlp, run);
    }
    match game.options.method {
        Method::Exact => exact::solve(game, replies, run),
        Method::Iterative | Method::Ks | Method::Rks => {
            iterative::solve(game, microlp, &mut Family::complete(), run)
        }
        Method::Local => local::solve(game, run),
        Method::Alternating => alternating::solve(game, microlp, run),
        Method::Median => median::solve(game, microlp, run),
    }
}

/// A leader with nothing to place has one position, whatever the method, so any reply to it is a lower bound.
pub(crate) fn only_reply(game: &SearchGame, microlp: Microlp, run: &mut Run) -> Running {
    let started = Subproblems::new(game, microlp, run).and_then(|mut problems| {
        let slack = run.slack_for_reply();
        let mut position = problems.good_reply(&[], &[], run)?;
        if slack > 0.0 {
            run.take_bound(position.demand)?;
            problems.follower.offer_within(&mut position, slack, run)?;
            run.take_bound(position.demand)?;
        }
        problems.prove(&mut position, run)?;
        run.emit(Event::start(&position))
    });
    run.take_bound(run.best.follower_demand).and(started)
}
