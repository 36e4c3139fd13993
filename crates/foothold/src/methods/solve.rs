//! The functions that run the methods.

use super::engine::Subproblems;
use super::{alternating, exact, iterative, local, median};
use crate::error::Result;
use crate::lp::Microlp;
use crate::model::{Firm, Game, Instance, Method, Settings, Site};
use crate::run::{Observer, Outcome, Run, Running, Status, Unwatched};
use crate::search::{Family, bound_by_parts};

/// Chooses the leader's sites by the method of the settings.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome> {
    Ok(Game::new(instance, settings)?.solve(&mut Unwatched))
}

/// The follower's best reply to given sites. The bounds and the status are about that reply.
pub fn evaluate(instance: &Instance, settings: &Settings, leader: &[Site]) -> Result<Outcome> {
    Game::new(instance, &settings.for_reply_to(leader, instance))?.evaluate(leader, &mut Unwatched)
}

/// `replies` may do well against the game's positions.
pub(crate) fn by_its_method(game: &Game, microlp: Microlp, replies: &[Vec<Site>], run: &mut Run) -> Running {
    let method = game.settings().method;
    if method != Method::Exact {
        bound_by_parts(game, run)?;
    }
    match method {
        Method::Exact => exact::solve(game, replies, run),
        Method::Iterative | Method::Ks | Method::Rks => {
            iterative::solve(game, microlp, &mut Family::complete(), run)
        }
        Method::Local => local::solve(game, run),
        Method::Alternating => alternating::solve(game, microlp, run),
        Method::Median => median::solve(game, microlp, run),
    }
}

impl Game {
    /// Like [`solve`], with an observer.
    pub fn solve(&self, observer: &mut dyn Observer) -> Outcome {
        self.solve_with(Microlp::LINKED, observer)
    }

    /// The same, for a program that should stay small: microlp is linked only if [`Self::solve`] or [`Self::evaluate`] is used.
    /// Under settings that [need it](Settings::need_microlp), the tree search stands in and a note says so.
    #[doc(hidden)]
    pub fn solve_without_microlp(&self, observer: &mut dyn Observer) -> Outcome {
        self.solve_with(Microlp::ABSENT, observer)
    }

    fn solve_with(&self, microlp: Microlp, observer: &mut dyn Observer) -> Outcome {
        let mut outcome = self.run(microlp, observer, |game, run| by_its_method(game, microlp, &[], run));
        if let Some(count) = self.settings().plans {
            self.list_plans(count, &mut outcome, observer);
        }
        if outcome.method == Method::Median {
            outcome.median_cost = Some(self.travel(Firm::Leader, &outcome.leader_sites));
        }
        outcome
    }

    /// Like [`evaluate`], with an observer. The game's p plays no part.
    pub fn evaluate(&self, leader: &[Site], observer: &mut dyn Observer) -> Result<Outcome> {
        self.evaluate_with(Microlp::LINKED, leader, observer)
    }

    /// The same, as [`Self::solve_without_microlp`] is.
    #[doc(hidden)]
    pub fn evaluate_without_microlp(&self, leader: &[Site], observer: &mut dyn Observer) -> Result<Outcome> {
        self.evaluate_with(Microlp::ABSENT, leader, observer)
    }

    fn evaluate_with(
        &self,
        microlp: Microlp,
        leader: &[Site],
        observer: &mut dyn Observer,
    ) -> Result<Outcome> {
        let leader = self.checked_leader(leader)?;
        let mut run = Run::new(self, &leader, self.clock(), observer);
        let _ = Subproblems::new(self.reduced(), microlp, &mut run)
            .and_then(|mut problems| problems.best_reply(&leader, &[], &mut run));
        let found = run.outcome.follower_demand;
        run.outcome.settle(found, self.precision);
        if self.precision.meet(found, run.outcome.upper_bound) {
            run.outcome.status = Status::Optimal;
        }
        Ok(run.finish())
    }

    /// Runs `iterative`, and returns its final family too.
    pub(crate) fn solve_for_family(&self, observer: &mut dyn Observer) -> (Outcome, Family) {
        let mut family = Family::complete();
        (
            self.run(Microlp::LINKED, observer, |game, run| {
                iterative::solve(game, Microlp::LINKED, &mut family, run)
            }),
            family,
        )
    }
}
