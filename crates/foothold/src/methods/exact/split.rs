//! An exact proof in parts, for cores that share no memory, such as a browser's workers.
//!
//! One [`Proof`] hands out [`Task`]s, and takes back the [`Report`]s of any number of [`Prover`]s of
//! the same game. All but the provers can be serialised, to be read by the same release. For native
//! threads, just set [`Settings::threads`](crate::Settings::threads).
//!
//! ```
//! use foothold::split::{Proof, Prover};
//! use foothold::{Game, Generator, Settings, Status, Unwatched};
//!
//! let game = Game::new(&Generator::default().generate()?, &Settings::new(4, 4))?;
//! let (mut proof, mut prover) = (Proof::start(&game, &mut Unwatched), Prover::new(&game));
//! while let Some(task) = proof.next_task() {
//!     proof.complete(prover.work(task, &mut Unwatched));
//! }
//! assert_eq!(proof.outcome().status, Status::Optimal);
//! # Ok::<(), foothold::Error>(())
//! ```

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::schedule::{Job, Schedule};
use super::worker::Worker;
use crate::lp::Microlp;
use crate::model::{Game, Precision};
use crate::run::{Observer, Outcome, Run, Status};
use crate::search::{Branch, Plan};

/// The state of a proof: the best result so far and the parts still open.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Proof {
    outcome: Outcome,
    precision: Precision,
    schedule: Option<Schedule>,
}

/// Some tens of milliseconds of work for a [`Prover`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Task {
    job: Job,
    plan: Plan,
    best: Outcome,
}

/// What a [`Prover`] made of a [`Task`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Report {
    job: Job,
    rest: Vec<Branch>,
    work: u64,
    best: Outcome,
}

impl Proof {
    /// Finds a good position and bounds the root, which may already finish the proof.
    pub fn start(game: &Game, observer: &mut dyn Observer) -> Self {
        let mut schedule = None;
        let outcome = game.run(Microlp::ABSENT, observer, |game, run| {
            schedule = Worker::new(game, run)?.start(run)?;
            Ok(())
        });
        Self { outcome, precision: game.precision, schedule }
    }

    pub(super) fn resume(game: &Game, outcome: Outcome, schedule: Schedule) -> Self {
        Self { outcome, precision: game.precision, schedule: Some(schedule) }
    }

    /// The best so far, with valid bounds. Its `seconds` are for the caller to keep.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// Whether no task will ever come again.
    pub fn is_finished(&self) -> bool {
        self.outcome.status == Status::Optimal || self.schedule.as_ref().is_none_or(Schedule::is_finished)
    }

    /// A guess at the share of the tree that is closed, from 0 to 1. It runs low, often by several times.
    pub fn explored(&self) -> f64 {
        self.schedule.as_ref().map_or(0.0, Schedule::explored)
    }

    /// Nothing if the proof is finished, or if all its open parts are out with provers.
    pub fn next_task(&mut self) -> Option<Task> {
        let finished = self.is_finished();
        let schedule = self.schedule.as_mut().filter(|_| !finished)?;
        let best = Outcome { iterations: 0, stores: Vec::new(), ..self.outcome.clone() };
        Some(Task { job: schedule.next(&best)?, plan: schedule.plan.clone(), best })
    }

    /// Takes in the report on one of this proof's tasks. Each task is to be reported once.
    pub fn complete(&mut self, report: Report) {
        let Some(schedule) = &mut self.schedule else { return };
        let Report { job, rest, work, best } = report;
        let iterations = self.outcome.iterations + best.iterations;
        let mut bound = self.outcome.lower_bound.max(best.lower_bound);
        if best.follower_demand < self.outcome.follower_demand {
            self.outcome = Outcome { iterations_to_best: iterations, stopped: false, ..best };
        }
        self.outcome.iterations = iterations;
        if let Some(ceiling) = schedule.complete(&job, rest, work) {
            let cutoff = self.precision.cutoff_below(self.outcome.follower_demand);
            bound = bound.max(self.precision.round_up(ceiling.min(cutoff)));
        }
        self.outcome.settle(bound, self.precision);
    }
}

/// One core's part in a proof. It keeps the replies that it has learnt from task to task.
pub struct Prover {
    game: Game,
    worker: Option<Worker>,
}

// Programs rely on these. The worker's cells are caches, which are filled whole or not at all.
impl std::panic::UnwindSafe for Prover {}
impl std::panic::RefUnwindSafe for Prover {}

impl Prover {
    /// A prover for the game that the proof was started with.
    pub fn new(game: &Game) -> Self {
        Self { game: game.clone(), worker: None }
    }

    /// Works on the task. If the observer stops it, the report hands the whole task back.
    pub fn work(&mut self, task: Task, observer: &mut dyn Observer) -> Report {
        let Task { job, plan, best } = task;
        let before = best.follower_demand;
        let mut run = Run::resume(&self.game, best, Instant::now(), observer);
        let worker = self.worker.take().map_or_else(|| Worker::new(self.game.searched(), &mut run), Ok);
        let rest = worker.and_then(|worker| self.worker.insert(worker).work(&job, &plan, &mut run));
        let rest = rest.unwrap_or_else(|_| match &job {
            Job::Search(piece) => vec![piece.branch.clone()],
            Job::Neighbourhood(_) => Vec::new(),
        });
        if run.outcome.follower_demand < before {
            run.describe();
        }
        Report { job, rest, work: run.work(), best: run.outcome }
    }
}
