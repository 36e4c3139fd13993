//! The procedure of Santos-Peñate, Campos-Rodríguez and Moreno-Pérez, "Using a kernel search heuristic to
//! solve a sequential competitive location problem in a discrete space". The step numbers are theirs.
//!
//! `iterative`, `ks` and `rks` share this loop, and differ only in step 2.2.

use super::engine::{Restricted, Subproblems};
use super::kernel_search::KernelSearch;
use super::{alternating, bounds, median};
use crate::lp::Microlp;
use crate::model::{Firm, Method, SearchGame};
use crate::run::{Event, Run, Running};
use crate::search::Family;

/// The talk's limit for its heuristics.
const HEURISTIC_ITERATIONS: usize = 100;
/// On a large instance the alternating start might not repeat a position for hours.
const START_TURNS: usize = 100;

/// The talk's loop doesn't know the bound of copying, so that is added only once it has ended, for whatever reason.
pub(crate) fn solve(game: &SearchGame, microlp: Microlp, family: &mut Family, run: &mut Run) -> Running {
    let copying = bounds::of_copying(game, run)?;
    let finished = iterate(game, microlp, family, run);
    run.raise_bound(copying).and(finished)
}

fn iterate(game: &SearchGame, microlp: Microlp, family: &mut Family, run: &mut Run) -> Running {
    let settings = &game.options;
    let sites = game.sites_of(Firm::Leader);
    let mut problems = Subproblems::new(game, microlp, run)?;
    initialise(&mut problems, family, run)?;

    let mut search = problems.prepared.search();
    let mut kernel_search = (settings.method != Method::Iterative).then(|| KernelSearch::new(game));
    let limit = settings.max_iterations.unwrap_or(if kernel_search.is_some() {
        HEURISTIC_ITERATIONS
    } else {
        usize::MAX
    });

    // 2. Iterations, until a stop rule holds.
    for _ in 0..limit {
        // A reduced game has a bound of its own, which kernel search may have met.
        if kernel_search.is_some() && game.near().is_some() && run.is_optimal() {
            break;
        }
        // 2.1 The next iteration.
        run.best.iterations += 1;

        // 2.2 The leader's problem against the family: X and its value S_F(X).
        let (leader, demand) = match &mut kernel_search {
            Some(kernel_search) => kernel_search.solve(&problems, family, &mut *search, run)?,
            None => {
                let start = run.leader();
                let problem = Restricted { sites: &sites, bucket: &[], start: &start };
                let (leader, demand) = problems.restricted(&problem, family, &mut *search, run)?;
                // 2.2.1 Solved over all sites, and only then, S_F(X) is a lower bound.
                run.await_cause();
                run.raise_bound(game.precision.cutoff_below(demand))?;
                (leader, demand)
            }
        };
        run.emit(Event::Restricted { leader: leader.clone(), demand, replies: family.len() })?;
        // 2.2.2 Stop once S_F(X) reaches the upper bound.
        if demand >= run.to_beat() {
            break;
        }

        // 2.3 The follower's problem for X. 2.3.1 The run keeps X if S(X) is below the upper bound.
        let (known, _) = family.strongest(game, &leader, f64::INFINITY, run)?;
        run.await_cause();
        let position = problems.best_reply(&leader, &known.sites, run)?;
        // The reply joins the family, also when the loop ends: the family is then the proof.
        family.learn(game, &position.follower);
        run.emit(Event::reply(&position))?;
        // 2.3.2 Stop if the bounds now meet.
        if demand >= run.to_beat() && (kernel_search.is_some() || run.is_optimal()) {
            break;
        }
    }
    Ok(())
}

/// 1. Initialisation.
fn initialise(problems: &mut Subproblems, family: &mut Family, run: &mut Run) -> Running {
    let game = problems.prepared.game.clone();
    // 1.1 The starting positions: the p-median, and the alternating heuristic's.
    // 1.2 The follower's problem for each. 1.3 and 1.4 The run keeps the better, and its upper bound.
    let from_median = median::start(problems, run)?;
    family.learn(&game, &from_median.follower);
    let median_sites = from_median.leader.clone();
    run.await_cause();
    let from_turns = alternating::alternate(problems, from_median, START_TURNS, &mut Family::recent(), run)?;
    if from_turns.leader != median_sites {
        run.emit(Event::start(&from_turns))?;
    }
    // 1.5 The family: the two replies, and the r-median.
    family.learn(&game, &from_turns.follower);
    family.learn(&game, &problems.prepared.median(Firm::Follower, median::BUDGET, run)?.sites);
    // 1.6 The lower bound starts at 0.
    Ok(())
}
