//! One run of a method, from the user's game to its outcome.

use super::observer::Observer;
use super::outcome::Outcome;
use super::restore::Restorer;
use crate::model::{Game, Openings, SearchGame};
use crate::run::{Run, Running};

impl Game {
    /// Runs `method` on the positions of `openings`.
    pub(crate) fn run(
        &self,
        openings: &Openings,
        observer: &mut dyn Observer,
        method: impl FnOnce(&SearchGame, &mut Run) -> Running,
    ) -> Outcome {
        let started = self.start_of_run();
        let search_game = self.prepare(openings);
        let restorer = Restorer { game: self, openings };
        let mut relay = restorer.relay(observer);
        let mut run = Run::new(&search_game, started, Some(&mut relay));
        if self.is_unfinished {
            run.best.stopped = true;
        } else {
            // A stopped run has its best so far in its findings, like any other.
            let _ = method(&search_game, &mut run);
        }
        let mut outcome = restorer.outcome(&run.finish());
        outcome.seconds = started.elapsed().as_secs_f64();
        outcome
    }
}
