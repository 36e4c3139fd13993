//! An exact proof on several threads. The calling thread only hands out assignments and talks to the listener.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use super::schedule::Schedule;
use super::shared::{Core, Handback, SharedJob, SharedProof};
use crate::model::SearchGame;
use crate::run::{Event, Findings, Listener, Position, Run, Running};

/// How long the coordinator waits for a thread before it looks at the clock and the listener.
const POLL: Duration = Duration::from_millis(10);

/// What a thread does with an assignment: [`Core::work`].
pub(super) type Work = fn(&mut Core, SharedJob, Listener) -> Handback;

/// Finishes the proof that `run` has begun on `game`.
pub(super) fn finish(game: &SearchGame, schedule: Schedule, work: Work, run: &mut Run) -> Running {
    let mut proof = SharedProof::resume(game, run.best.clone(), schedule);
    let done = AtomicBool::new(false);
    let mut until_done = |_: &Event, _: &Findings| {
        if done.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    std::thread::scope(|scope| {
        let (to_coordinator, handbacks) = mpsc::channel();
        let spawn = |thread: usize| {
            let to_coordinator = to_coordinator.clone();
            let (to_thread, assignments) = mpsc::channel::<SharedJob>();
            scope.spawn(move || {
                let mut core = Core::new(game.clone());
                for assignment in assignments {
                    let handback =
                        catch_unwind(AssertUnwindSafe(|| work(&mut core, assignment, &mut until_done)));
                    if to_coordinator.send((thread, handback)).is_err() {
                        break;
                    }
                }
            });
            to_thread
        };
        let threads: Vec<_> = (0..game.options.threads).map(spawn).collect();
        let finished = coordinate(&mut proof, &threads, &handbacks, run);
        done.store(true, Ordering::Relaxed);
        finished
    })
}

fn coordinate(
    proof: &mut SharedProof,
    threads: &[mpsc::Sender<SharedJob>],
    handbacks: &mpsc::Receiver<(usize, std::thread::Result<Handback>)>,
    run: &mut Run,
) -> Running {
    let mut idle: Vec<usize> = (0..threads.len()).collect();
    while !proof.is_finished() {
        while let Some(&thread) = idle.last()
            && let Some(assignment) = proof.next_assignment()
        {
            threads[thread].send(assignment).expect("a thread lives as long as its channel");
            idle.pop();
        }
        if let Ok((thread, handback)) = handbacks.recv_timeout(POLL) {
            idle.push(thread);
            // A thread's failure ends the run as it would on one thread. Its branch is lost, so no proof can follow.
            proof.complete(handback.unwrap_or_else(|cause| resume_unwind(cause)));
            catch_up(proof, run)?;
        }
        run.poll()?;
    }
    Ok(())
}

/// Gives the run what the threads have found.
fn catch_up(proof: &SharedProof, run: &mut Run) -> Running {
    let best = &proof.best;
    run.best.iterations = best.iterations;
    run.explored = Some(proof.explored());
    run.offer(&Position {
        leader: best.leader.clone(),
        follower: best.follower.clone(),
        demand: best.follower_demand,
        ceiling: best.upper_bound,
        proven: true,
    })?;
    run.take_bound(best.lower_bound)
}
