//! A game in both its forms, and ways to run it.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Deref;

use web_time::Instant;

use crate::error::Result;
use crate::model::{Forcing, Game, Instance, Market, SearchGame, Settings, Site};
use crate::run::{Event, Run};
use crate::solving::{Observer, Outcome};

/// It stands for its search game in full: every customer, every pair, and no required site opened beforehand.
/// Enumeration works on that.
#[derive(Debug, Clone)]
pub(crate) struct TestGame {
    pub asked: Game,
    in_full: SearchGame,
}

impl Deref for TestGame {
    type Target = SearchGame;

    fn deref(&self) -> &SearchGame {
        &self.in_full
    }
}

impl TestGame {
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self> {
        Self::forced(instance, settings, Forcing::default())
    }

    pub fn forced(instance: &Instance, settings: &Settings, forcing: Forcing) -> Result<Self> {
        let asked = Game::forced(instance, settings, forcing)?;
        Ok(Self { in_full: asked.prepare_for_given_sites().unreduced(), asked })
    }

    /// The game that a method would get.
    pub fn searched(&self) -> SearchGame {
        self.asked.prepare(&self.asked.openings)
    }

    pub fn instance(&self) -> &Instance {
        self.asked.instance()
    }

    pub fn settings(&self) -> &Settings {
        self.asked.settings()
    }

    pub fn solve(&self, observer: &mut dyn Observer) -> Outcome {
        self.asked.solve(observer)
    }

    pub fn market(&self, leader: &[Site], follower: &[Site]) -> Result<Market> {
        self.asked.market(leader, follower)
    }
}

/// The same game with only the pairs that matter, however small it is.
pub fn listed(game: &TestGame) -> TestGame {
    TestGame::forced(game.instance(), game.settings(), Forcing { sparse: true, long_proof: false }).unwrap()
}

pub fn with(game: &TestGame, change: impl FnOnce(&mut Settings)) -> TestGame {
    let mut settings = game.settings().clone();
    change(&mut settings);
    TestGame::new(game.instance(), &settings).unwrap()
}

pub fn unwatched_run(game: &SearchGame) -> Run<'static> {
    Run::new(game, Instant::now(), None)
}

pub fn stop_after(mut events: usize) -> impl Observer {
    move |_: &Event, _: &Outcome| {
        events = events.saturating_sub(1);
        if events == 0 { Break(()) } else { Continue(()) }
    }
}
