//! One game solved again and again, with other sites required and forbidden each time.

use std::ops::ControlFlow;
use std::time::Duration;

use web_time::Instant;

use crate::lp::Microlp;
use crate::methods::by_its_method;
use crate::model::{Game, Site};
use crate::run::{Event, Outcome, Plan, Run};

/// The best replies of so many runs are handed to the next. More cost more to try than they save.
const HANDED_ON: usize = 12;

pub(super) struct Variants<'a> {
    game: &'a Game,
    microlp: Microlp,
    /// The time limit is for all runs together.
    pub started: Instant,
    /// A bound on the whole game, and so on every variant.
    floor: f64,
    /// The latest last.
    replies: Vec<Vec<Site>>,
    pub is_stopped: bool,
}

impl<'a> Variants<'a> {
    /// `best` is the outcome of the whole game.
    pub fn new(game: &'a Game, microlp: Microlp, best: &Outcome) -> Self {
        let started =
            Instant::now().checked_sub(Duration::from_secs_f64(best.seconds)).unwrap_or_else(Instant::now);
        Self {
            game,
            microlp,
            started,
            floor: best.lower_bound,
            replies: vec![best.follower_sites.clone()],
            is_stopped: best.stopped,
        }
    }

    /// Nothing if no position is left. `tick` is called many times a second, and can stop this run and all later ones.
    pub fn solve(
        &mut self,
        required: &[Site],
        forbidden: &[Site],
        tick: &mut dyn FnMut() -> ControlFlow<()>,
    ) -> Option<Plan> {
        let game = self.game.deciding(required, forbidden)?;
        let mut observer = |event: &Event, _: &Outcome| {
            if matches!(event, Event::Tick { .. }) { tick() } else { ControlFlow::Continue(()) }
        };
        let mut run = Run::of_method(&game, self.started, &mut observer);
        if run.poll().and_then(|()| run.take_bound(self.floor)).is_ok() {
            game.search(self.microlp, &mut run, |game, run| {
                by_its_method(game, self.microlp, &self.replies, run)
            });
        }
        self.is_stopped |= run.outcome.stopped;
        let outcome = run.into_outcome();
        self.replies.retain(|reply| *reply != outcome.follower_sites);
        self.replies.push(outcome.follower_sites.clone());
        self.replies.drain(..self.replies.len().saturating_sub(HANDED_ON));
        Some(Plan::from(&outcome))
    }
}
