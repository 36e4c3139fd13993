//! The methods, and the functions that run them.

mod alternating;
mod bounds;
mod engine;
mod exact;
mod hints;
mod iterative;
mod kernel_search;
mod local;
mod median;
mod ruled_out;
#[cfg(test)]
mod tests;

use web_time::Instant;

use crate::error::Result;
use crate::model::{Game, Instance, Site};
use crate::run::{Event, Method, Observer, Outcome, Run, Running, Settings, Status, Unwatched};
use crate::search::Family;
use engine::Subproblems;
pub use exact::split;
pub use ruled_out::RuledOut;

/// Chooses the leader's sites by the method of the settings.
pub fn solve(instance: &Instance, settings: &Settings) -> Result<Outcome> {
    Ok(Game::new(instance, settings)?.solve(&mut Unwatched))
}

/// The follower's best reply to given sites. The bounds and the status are about that reply.
pub fn evaluate(instance: &Instance, settings: &Settings, leader: &[Site]) -> Result<Outcome> {
    Game::new(instance, &settings.for_reply_to(leader, instance))?.evaluate(leader, &mut Unwatched)
}

impl Game {
    /// Like [`solve`], with an observer.
    pub fn solve(&self, observer: &mut dyn Observer) -> Outcome {
        let mut outcome = self.run(observer, |run| match self.settings().method {
            Method::Exact => exact::solve(self, run),
            Method::Iterative | Method::Ks | Method::Rks => {
                iterative::solve(self, &mut Family::complete(), run)
            }
            Method::Local => local::solve(self, run),
            Method::Alternating => alternating::solve(self, run),
            Method::Median => median::solve(self, run),
        });
        if outcome.method == Method::Median {
            outcome.median_cost = Some(self.travel(&outcome.leader_sites, &self.leader_stores));
        }
        outcome
    }

    /// Like [`evaluate`], with an observer. The game's p plays no part.
    pub fn evaluate(&self, leader: &[Site], observer: &mut dyn Observer) -> Result<Outcome> {
        let leader = self.checked_leader(leader)?;
        let mut run = Run::new(self, &leader, self.clock(), observer);
        let _ = Subproblems::new(self, &mut run)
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
        (self.run(observer, |run| iterative::solve(self, &mut family, run)), family)
    }

    fn run(&self, observer: &mut dyn Observer, method: impl FnOnce(&mut Run) -> Running) -> Outcome {
        let mut run = Run::of_method(self, self.clock(), observer);
        // A stopped run has its best so far in the outcome, like any other.
        let _ = if self.p == 0 { self.only_reply(&mut run) } else { method(&mut run) };
        run.finish()
    }

    /// A leader who opens nothing has one position, whatever the method, so any reply to it is a lower bound.
    fn only_reply(&self, run: &mut Run) -> Running {
        let found = Subproblems::new(self, run).and_then(|mut problems| problems.best_reply(&[], &[], run));
        let started = found.and_then(|position| run.emit(Event::start(&position)));
        run.take_bound(run.outcome.follower_demand).and(started)
    }

    /// A run's time includes what it took to set the game up.
    fn clock(&self) -> Instant {
        Instant::now().checked_sub(self.set_up).unwrap_or_else(Instant::now)
    }
}
