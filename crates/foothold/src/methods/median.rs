//! The leader who ignores the follower.

use super::bounds;
use super::engine::Subproblems;
use crate::lp::Microlp;
use crate::model::{Firm, SearchGame};
use crate::run::{Event, MILLISECOND, Position, Run, Running};
use crate::search::Family;

/// The most work for proving a p-median. It is only a start or a yardstick, so an unproven one will do.
pub(super) const BUDGET: u64 = 1_000 * MILLISECOND;

pub(super) fn solve(game: &SearchGame, microlp: Microlp, run: &mut Run) -> Running {
    let mut problems = Subproblems::new(game, microlp, run)?;
    bounds::by_copying(game, run)?;
    let position = start(&mut problems, run)?;
    let mut family = Family::complete();
    family.learn(game, &position.follower);
    bounds::by_family(&problems.prepared, &mut family, run)
}

/// The p-median with the follower's best reply to it.
pub(super) fn start(problems: &mut Subproblems, run: &mut Run) -> Running<Position> {
    // A stop during the median's proof should still find a sensible position.
    let by_swaps = problems.prepared.median(Firm::Leader, 0, run)?.sites;
    let mut first = problems.follower.good_reply(&by_swaps, &[], run)?;
    problems.follower.offer_unproven(&mut first, run)?;
    bounds::by_one_reply(&problems.prepared, &first, run)?;

    if !problems.prepared.game.is_empty_map() {
        bounds::of_the_market(&problems.prepared, &first.follower, run)?;
    }
    let found = problems.prepared.median(Firm::Leader, BUDGET, run)?;
    if !found.proven {
        run.note("the p-median is the best found within its budget, and is not proven".into());
    }
    let position = problems.best_reply(&found.sites, &[], run)?;
    run.emit(Event::start(&position))?;
    Ok(position)
}
