//! The search for good sites as a method of its own, with the bounds that need no tree.

use super::bounds;
use super::good_sites::SiteSearch;
use crate::model::SearchGame;
use crate::run::{MILLISECOND, Run, Running};
use crate::search::PreparedGame;

/// The limits on rounds and on work at which `local` ends. Later rounds seldom find better sites.
const DESCENTS: u64 = 60;
const COOLINGS: u64 = 10;
const BUDGET: u64 = 20_000 * MILLISECOND;
/// Where annealing follows, it does better than a first descent that takes longer than this.
const BEFORE_ANNEALING: u64 = 50 * MILLISECOND;

pub(super) fn solve(game: &SearchGame, run: &mut Run) -> Running {
    let prepared = PreparedGame::new(game, run)?;
    bounds::by_copying(game, run)?;
    let mut oracle = prepared.oracle();
    let mut search = prepared.search();
    let mut sites = SiteSearch::new(&prepared, &mut oracle, &mut *search, 0);
    let until = run.work() + BUDGET;
    let start = sites.start(run)?;
    let falls_into_parts = prepared.bound_by_parts(run)?;
    let anneals = prepared.for_annealing(run)?.is_some();
    let descent_ends = if anneals { run.work() + BEFORE_ANNEALING } else { until };
    sites.descend_from(start, descent_ends, run)?;
    if !falls_into_parts {
        prepared.bound_by_mixed_reply(run)?;
    }
    for round in 0..if anneals { COOLINGS } else { DESCENTS } {
        if run.is_optimal() || run.work() >= until {
            break;
        }
        sites.search_again(round, until, run)?;
    }
    bounds::by_family(&prepared, &mut oracle.family, run)
}
