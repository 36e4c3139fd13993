//! A proof that several cores share. One [`SharedProof`] hands out assignments, and each [`Core`] hands them back.
//!
//! They pass only data, so the cores may be threads or a browser's workers. All must have the same search game.

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::schedule::{Job, Schedule};
use super::worker::Worker;
use crate::model::{Precision, SearchGame};
use crate::run::{Findings, Listener, Run, Running, Status};
use crate::search::{Branch, RootFindings};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct SharedProof {
    pub best: Findings,
    precision: Precision,
    schedule: Schedule,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct SharedJob {
    job: Job,
    plan: RootFindings,
    /// It counts no iterations, so that those of a handback are the core's own.
    pub best: Findings,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Handback {
    job: Job,
    /// The branches of the job that are still open.
    rest: Vec<Branch>,
    work: u64,
    pub best: Findings,
}

impl SharedProof {
    /// Finds a good position and bounds the root. Returns nothing if that is already a proof.
    pub fn start(game: &SearchGame, run: &mut Run) -> Running<Option<Self>> {
        let schedule = Worker::new(game, run)?.start(run)?;
        Ok(schedule.map(|schedule| Self::resume(game, run.best.clone(), schedule)))
    }

    pub(super) fn resume(game: &SearchGame, best: Findings, schedule: Schedule) -> Self {
        Self { best, precision: game.precision, schedule }
    }

    pub fn is_finished(&self) -> bool {
        let is_within_gap = self.precision.is_within_gap(self.best.lower_bound, self.best.upper_bound);
        self.best.status == Status::Optimal || is_within_gap || self.schedule.is_finished()
    }

    fn cutoff(&self) -> f64 {
        self.precision.proof_cutoff(self.best.follower_demand)
    }

    /// The estimated share of the tree that is closed.
    pub fn explored(&self) -> f64 {
        self.schedule.explored()
    }

    /// Nothing if the proof is finished, or if all its open parts are out.
    pub fn next_assignment(&mut self) -> Option<SharedJob> {
        if self.is_finished() {
            return None;
        }
        let job = self.schedule.next(self.best.lower_bound, self.cutoff())?;
        let best = Findings { iterations: 0, ..self.best.clone() };
        Some(SharedJob { job, plan: self.schedule.plan.clone(), best })
    }

    /// Returns whether the core's position is the new best.
    pub fn complete(&mut self, handback: Handback) -> bool {
        let Handback { job, rest, work, best } = handback;
        let iterations = self.best.iterations + best.iterations;
        let mut bound = self.best.lower_bound.max(best.lower_bound);
        let is_better = best.follower_demand < self.best.follower_demand;
        if is_better {
            self.best = Findings { iterations_to_best: iterations, stopped: false, ..best };
        }
        self.best.iterations = iterations;
        if let Some(ceiling) = self.schedule.complete(&job, rest, work) {
            bound = bound.max(self.precision.round_up(ceiling.min(self.cutoff())));
        }
        self.best.settle(bound, self.precision);
        is_better
    }
}

/// One core's part in a shared proof.
pub(crate) struct Core {
    game: SearchGame,
    /// Made within the first assignment, so that making it can be stopped.
    worker: Option<Worker>,
}

impl Core {
    pub fn new(game: SearchGame) -> Self {
        Self { game, worker: None }
    }

    /// If the listener stops it, the whole job is handed back.
    pub fn work(&mut self, assignment: SharedJob, listener: Listener) -> Handback {
        let SharedJob { job, plan, best } = assignment;
        let mut run = Run::resume(&self.game, best, Instant::now(), Some(listener));
        let rest = self.try_job(&job, &plan, &mut run).unwrap_or_else(|_| match &job {
            Job::Search(piece) => vec![piece.branch.clone()],
            Job::Neighbourhood(_) => Vec::new(),
        });
        Handback { job, rest, work: run.work(), best: run.best }
    }

    fn try_job(&mut self, job: &Job, plan: &RootFindings, run: &mut Run) -> Running<Vec<Branch>> {
        let worker = match &mut self.worker {
            Some(worker) => worker,
            None => self.worker.insert(Worker::new(&self.game, run)?),
        };
        worker.work(job, plan, run)
    }
}
