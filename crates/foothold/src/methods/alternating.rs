//! The firms take turns replying, from the p-median, until a position repeats.

use std::collections::HashSet;

use super::engine::{Restricted, Subproblems};
use super::{bounds, median};
use crate::lp::Microlp;
use crate::model::{Firm, Method, SearchGame};
use crate::run::{Event, Position, Run, Running};
use crate::search::Family;

pub(super) fn solve(game: &SearchGame, microlp: Microlp, run: &mut Run) -> Running {
    let mut problems = Subproblems::new(game, microlp, run)?;
    bounds::by_copying(game, run)?;
    let start = median::start(&mut problems, run)?;
    let mut family = Family::recent();
    alternate(&mut problems, start, game.options.max_iterations.unwrap_or(usize::MAX), &mut family, run)?;
    bounds::by_family(&problems.prepared, &mut family, run)
}

/// Returns the best position seen, and leaves the replies in `met`. Only as a method of its own
/// does it count and report its turns.
pub(super) fn alternate(
    problems: &mut Subproblems,
    start: Position,
    turns: usize,
    met: &mut Family,
    run: &mut Run,
) -> Running<Position> {
    let game = problems.prepared.game.clone();
    let sites = game.sites_of(Firm::Leader);
    let reported = game.options.method == Method::Alternating;
    let mut best = start.clone();
    let mut current = start;
    let mut seen = HashSet::from([current.leader.clone()]);
    met.learn(&game, &current.follower);
    for _ in 0..turns {
        let mut last_reply = Family::complete();
        last_reply.learn(&game, &current.follower);
        let problem = Restricted { sites: &sites, bucket: &[], start: &current.leader };
        let (leader, demand) =
            problems.restricted(&problem, &mut last_reply, &mut *problems.prepared.search(), run)?;
        if reported {
            run.best.iterations += 1;
            run.emit(Event::Restricted { leader: leader.clone(), demand, replies: 1 })?;
        }
        if !seen.insert(leader.clone()) {
            break;
        }
        run.await_cause();
        current = problems.best_reply(&leader, &[], run)?;
        met.learn(&game, &current.follower);
        if reported {
            run.emit(Event::reply(&current))?;
        }
        if current.demand < best.demand {
            best = current.clone();
        }
    }
    Ok(best)
}
