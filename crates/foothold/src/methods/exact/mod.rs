//! One search tree over the leader's sites, which learns the follower's replies as it goes.

mod frontier;
mod schedule;
pub(super) mod shared;
#[cfg(test)]
mod tests;
mod threads;
mod worker;

use crate::model::{SearchGame, Site};
use crate::run::{Run, Running};
use schedule::Schedule;
use worker::Worker;

pub(super) fn solve(game: &SearchGame, replies: &[Vec<Site>], run: &mut Run) -> Running {
    let mut worker = Worker::new(game, run)?;
    for reply in replies {
        worker.remember(reply);
    }

    let Some(mut schedule) = worker.start(run)? else { return Ok(()) };
    let alone = game.options.threads == 1 || cfg!(target_arch = "wasm32");
    if !alone && game.options.skips_quick_proofs {
        return threads::finish(game, schedule, shared::Core::work, run);
    }
    while let Some(job) = schedule.next(run.best.lower_bound, run.cutoff()) {
        let before = run.work();
        let rest = worker.work(&job, &schedule.plan, run)?;
        let closed = schedule.complete(&job, rest, run.work() - before);
        record(&schedule, closed, run)?;
        if run.is_optimal() {
            break;
        }
        // Threads start only once the first slice has shown that there is work for them.
        if !alone {
            drop(worker);
            return threads::finish(game, schedule, shared::Core::work, run);
        }
    }
    Ok(())
}

/// Tells the run what a completed job has shown.
fn record(schedule: &Schedule, closed: Option<f64>, run: &mut Run) -> Running {
    run.explored = Some(schedule.explored());
    closed.map_or(Ok(()), |ceiling| run.raise_bound(ceiling.min(run.cutoff())))
}
