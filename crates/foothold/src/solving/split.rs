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
//! let mut proof = Proof::start(&game, &mut Unwatched);
//! let mut prover = Prover::new(&game);
//! while let Some(task) = proof.next_task() {
//!     proof.complete(prover.work(task, &mut Unwatched));
//! }
//! assert_eq!(proof.outcome().status, Status::Optimal);
//! # Ok::<(), foothold::Error>(())
//! ```

use serde::{Deserialize, Serialize};

use super::observer::Observer;
use super::outcome::Outcome;
use super::restore::Restorer;
use crate::lp::Microlp;
use crate::methods::{Core, Handback, SharedJob, SharedProof, only_reply};
use crate::model::Game;
use crate::run::Status;

/// The state of a proof: the best result so far and the parts still open.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Proof {
    outcome: Outcome,
    /// Nothing if no part was ever open, or if a result has failed its check.
    shared: Option<SharedProof>,
}

/// Some tens of milliseconds of work for a [`Prover`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Task(SharedJob);

/// What a [`Prover`] made of a [`Task`].
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Report {
    handback: Handback,
    /// Any better position that the prover found. A proof holds no game, so the prover restores and checks it.
    improved: Option<Outcome>,
}

impl Proof {
    /// Finds a good position and bounds the root, which may already finish the proof.
    pub fn start(game: &Game, observer: &mut dyn Observer) -> Self {
        let mut shared = None;
        let outcome = game.run(&game.openings, observer, |game, run| {
            if game.p == 0 {
                return only_reply(game, Microlp::ABSENT, run);
            }
            shared = SharedProof::start(game, run)?;
            Ok(())
        });
        if outcome.fault.is_some() {
            shared = None;
        }
        Self { outcome, shared }
    }

    /// The best so far, with valid bounds. Its `seconds` are for the caller to keep.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// Whether no task will ever come again.
    pub fn is_finished(&self) -> bool {
        self.outcome.status == Status::Optimal || self.shared.as_ref().is_none_or(SharedProof::is_finished)
    }

    /// A guess at the share of the tree that is closed, from 0 to 1. It runs low, often by several times.
    pub fn explored(&self) -> f64 {
        self.shared.as_ref().map_or(0.0, SharedProof::explored)
    }

    /// Nothing if the proof is finished, or if all its open parts are out with provers.
    pub fn next_task(&mut self) -> Option<Task> {
        self.shared.as_mut()?.next_assignment().map(Task)
    }

    /// Takes in the report on one of this proof's tasks. Each task is to be reported once.
    pub fn complete(&mut self, report: Report) {
        let Some(shared) = &mut self.shared else { return };
        let is_best = shared.complete(report.handback);
        if let Some(improved) = report.improved
            && (is_best || improved.fault.is_some())
        {
            self.outcome = improved;
        }
        if self.outcome.fault.is_some() {
            self.shared = None;
        } else {
            self.outcome.take_figures(&shared.best);
        }
    }
}

/// One core's part in a proof. It keeps the replies that it has learnt from task to task.
pub struct Prover {
    game: Game,
    /// Made for the first task.
    core: Option<Core>,
}

// Programs rely on these. The core's cells are caches, which are filled whole or not at all.
impl std::panic::UnwindSafe for Prover {}
impl std::panic::RefUnwindSafe for Prover {}

impl Prover {
    /// A prover for the game that the proof was started with.
    pub fn new(game: &Game) -> Self {
        Self { game: game.clone(), core: None }
    }

    /// Works on the task. If the observer stops it, the report hands the whole task back.
    pub fn work(&mut self, task: Task, observer: &mut dyn Observer) -> Report {
        let Task(assignment) = task;
        let game = &self.game;
        let restorer = Restorer { game, openings: &game.openings };
        let core = self.core.get_or_insert_with(|| Core::new(game.prepare(&game.openings)));
        let before = assignment.best.follower_demand;
        let handback = core.work(assignment, &mut restorer.relay(observer));
        let improved = (handback.best.follower_demand < before).then(|| restorer.outcome(&handback.best));
        Report { handback, improved }
    }
}
