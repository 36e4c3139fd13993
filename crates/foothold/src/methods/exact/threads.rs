//! An exact proof on several threads. The calling thread only hands out tasks and talks to the observer.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use super::schedule::Schedule;
use super::split::{Proof, Prover, Report, Task};
use crate::run::{Event, Observer, Outcome, Position, Run, Running};

/// How long the coordinator waits for a report before it looks at the clock and the observer.
const POLL: Duration = Duration::from_millis(10);

/// What a thread does with a task: [`Prover::work`].
pub(super) type Work = fn(&mut Prover, Task, &mut dyn Observer) -> Report;

pub(super) fn finish(schedule: Schedule, work: Work, run: &mut Run) -> Running {
    let game = run.whole_game();
    let mut proof = Proof::resume(game, run.outcome.clone(), schedule);
    let done = AtomicBool::new(false);
    let mut until_done = |_: &Event, _: &Outcome| match done.load(Ordering::Relaxed) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    std::thread::scope(|scope| {
        let (report_to, reports) = mpsc::channel();
        let spawn = |thread: usize| {
            let report_to = report_to.clone();
            let (task_to, tasks) = mpsc::channel::<Task>();
            scope.spawn(move || {
                let mut prover = Prover::new(game);
                for task in tasks {
                    let report = catch_unwind(AssertUnwindSafe(|| work(&mut prover, task, &mut until_done)));
                    if report_to.send((thread, report)).is_err() {
                        break;
                    }
                }
            });
            task_to
        };
        let threads: Vec<_> = (0..game.settings().threads).map(spawn).collect();
        let finished = coordinate(&mut proof, &threads, &reports, run);
        done.store(true, Ordering::Relaxed);
        finished
    })
}

fn coordinate(
    proof: &mut Proof,
    threads: &[mpsc::Sender<Task>],
    reports: &mpsc::Receiver<(usize, std::thread::Result<Report>)>,
    run: &mut Run,
) -> Running {
    let mut idle: Vec<usize> = (0..threads.len()).collect();
    while !proof.is_finished() {
        while let Some(&thread) = idle.last()
            && let Some(task) = proof.next_task()
        {
            threads[thread].send(task).expect("a prover lives as long as its channel");
            idle.pop();
        }
        if let Ok((thread, report)) = reports.recv_timeout(POLL) {
            idle.push(thread);
            // A thread's failure ends the run as it would on one thread. Its branch is lost, so no proof can follow.
            proof.complete(report.unwrap_or_else(|cause| resume_unwind(cause)));
            let best = proof.outcome();
            run.outcome.iterations = best.iterations;
            run.explored = Some(proof.explored());
            let leader = best.leader_sites.clone();
            let follower = best.follower_sites.clone();
            run.offer(&Position {
                leader,
                follower,
                demand: best.follower_demand,
                ceiling: best.upper_bound,
                proven: true,
            })?;
            run.take_bound(best.lower_bound)?;
        }
        run.poll()?;
    }
    Ok(())
}
