//! One game solved again and again, with other sites required and forbidden each time.

use std::ops::ControlFlow;
use std::time::Duration;

use web_time::Instant;

use crate::error::Error;
use crate::lp::Microlp;
use crate::methods;
use crate::model::{Game, Recount, SearchGame, Site};
use crate::run::{Event, Findings, Run, Running};
use crate::solving::{Outcome, Plan, Restorer};

/// The number of earlier runs whose best replies the next run starts with. More cost more to try than they save.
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
    recount: Recount<'a>,
    pub is_stopped: bool,
    /// Why a plan failed its check, if one has. That stops all later runs.
    pub fault: Option<Error>,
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
            recount: Recount::new(game),
            is_stopped: best.stopped || best.fault.is_some(),
            fault: best.fault.clone(),
        }
    }

    /// Nothing if no position is left. `tick` is called many times a second, and can stop this run and all later ones.
    pub fn solve(
        &mut self,
        required: &[Site],
        forbidden: &[Site],
        tick: &mut dyn FnMut() -> ControlFlow<()>,
    ) -> Option<Plan> {
        let openings = self.game.openings.narrowed(required, forbidden)?;
        let game = self.game.prepare(&openings);
        let mut listener = |event: &Event, _: &Findings| {
            if matches!(event, Event::Tick { .. }) { tick() } else { ControlFlow::Continue(()) }
        };
        let mut run = Run::new(&game, self.started, Some(&mut listener));
        // A stopped run has its best so far in its findings, like any other.
        let _ = self.search(&game, &mut run);
        self.is_stopped |= run.best.stopped;
        let found = run.finish();
        self.hand_on(&found.follower);
        match (Restorer { game: self.game, openings: &openings }).plan(&found, &mut self.recount) {
            Ok(plan) => Some(plan),
            Err(fault) => {
                self.is_stopped = true;
                self.fault = Some(fault);
                None
            }
        }
    }

    fn search(&self, game: &SearchGame, run: &mut Run) -> Running {
        run.needs_proven_reply = true;
        run.poll()?;
        run.take_bound(self.floor)?;
        methods::solve(game, self.microlp, &self.replies, run)
    }

    fn hand_on(&mut self, reply: &[Site]) {
        self.replies.retain(|known| known != reply);
        self.replies.push(reply.to_vec());
        self.replies.drain(..self.replies.len().saturating_sub(HANDED_ON));
    }
}
