//! What every method's run starts and ends with.

use web_time::Instant;

use super::engine::Subproblems;
use crate::lp::Microlp;
use crate::model::Game;
use crate::run::{Event, Observer, Outcome, Run, Running};

impl Game {
    /// The method gets the game that is searched.
    pub(crate) fn run(
        &self,
        microlp: Microlp,
        observer: &mut dyn Observer,
        method: impl FnOnce(&Self, &mut Run) -> Running,
    ) -> Outcome {
        let mut run = Run::of_method(self, self.clock(), observer);
        self.search(microlp, &mut run, method);
        run.finish()
    }

    pub(crate) fn search(
        &self,
        microlp: Microlp,
        run: &mut Run,
        method: impl FnOnce(&Self, &mut Run) -> Running,
    ) {
        let game = self.searched();
        // A stopped run has its best so far in the outcome, like any other.
        let _ = if game.p == 0 { game.only_reply(microlp, run) } else { method(game, run) };
    }

    /// A leader with nothing left to place has one position, whatever the method, so any reply to it is a lower bound.
    fn only_reply(&self, microlp: Microlp, run: &mut Run) -> Running {
        let found =
            Subproblems::new(self, microlp, run).and_then(|mut problems| problems.best_reply(&[], &[], run));
        let started = found.and_then(|position| run.emit(Event::start(&position)));
        run.take_bound(run.outcome.follower_demand).and(started)
    }

    /// A run's time includes what it took to set the game up.
    pub(crate) fn clock(&self) -> Instant {
        Instant::now().checked_sub(self.set_up).unwrap_or_else(Instant::now)
    }
}
