//! The functions that solve a game, or reply to given sites.

use crate::analysis::list_plans;
use crate::error::Result;
use crate::lp::Microlp;
use crate::methods;
use crate::model::{Game, Instance, Method, Settings, Site};
use crate::solving::{Observer, Outcome, Unwatched};

/// Chooses the leader's sites by the method of the settings.
///
/// # Errors
/// As [`Game::new`], or with a fault that the result's own check has found.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome> {
    Game::new(instance, settings)?.solve(&mut Unwatched).checked()
}

/// The follower's best reply to given sites. The bounds and the status are about that reply.
///
/// # Errors
/// If the sites don't fit the instance or the settings.
pub fn evaluate(instance: &Instance, settings: &Settings, leader: &[Site]) -> Result<Outcome> {
    Game::for_reply_to(instance, settings, leader)?.evaluate(leader, &mut Unwatched)
}

impl Game {
    /// Like [`solve`], with an observer. [`Outcome::checked`] gives the error that `solve` would.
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
        let mut outcome = self.run(&self.openings, observer, |game, run| {
            run.needs_proven_reply = self.settings().plans.is_some();
            methods::solve(game, microlp, &[], run)
        });
        if outcome.method == Method::Median {
            outcome.median_cost = Some(self.median_cost(&outcome.leader_sites));
        }
        match self.settings().plans {
            Some(count) => list_plans(self, count, outcome, observer),
            None => outcome,
        }
    }

    /// Like [`evaluate`], with an observer. The game's p and its required sites play no part.
    ///
    /// # Errors
    /// If the sites don't fit the instance or the settings.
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
        let openings = self.openings_at(leader)?;
        self.run(&openings, observer, |game, run| methods::only_reply(game, microlp, run)).checked()
    }
}
