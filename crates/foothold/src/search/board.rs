//! A game made ready for searching. This is the one place that picks the searches for the rule's kind.

use std::rc::Rc;

use super::arena::Arena;
use super::atlas::Atlas;
use super::cut::Cut;
use super::family::Family;
use super::filling;
use super::follower::Follower;
use super::judge::TrueJudge;
use super::leader::LeaderSearch;
use super::pulls::{self, Field, PullFollower, PullSearch};
use super::replies::NearestFollower;
use super::trees::Trees;
use crate::model::{Game, Site};
use crate::run::{Run, Running};

#[derive(Clone)]
pub(crate) struct Board {
    pub game: Game,
    /// The sites worth trying.
    pub sites: Vec<Site>,
    pub atlas: Rc<Atlas>,
    layout: Layout,
}

#[derive(Clone)]
enum Layout {
    Nearest(Rc<Arena>),
    Pulls(Rc<Field>),
}

impl Board {
    pub fn new(game: &Game, run: &mut Run) -> Running<Self> {
        if !game.is_proportional() {
            return Ok(Self::of(&Rc::new(Arena::new(game, run)?)));
        }
        let atlas = Rc::new(Atlas::new(game, run)?);
        let layout = Layout::Pulls(Rc::new(Field::new(game, &atlas, run)?));
        Ok(Self { game: game.clone(), sites: game.sites(), atlas, layout })
    }

    pub(super) fn of(arena: &Rc<Arena>) -> Self {
        Self {
            game: arena.game.clone(),
            sites: arena.sites.clone(),
            atlas: arena.atlas.clone(),
            layout: Layout::Nearest(arena.clone()),
        }
    }

    pub fn follower(&self) -> Box<dyn Follower> {
        match &self.layout {
            Layout::Nearest(arena) => Box::new(NearestFollower::new(arena)),
            Layout::Pulls(field) => Box::new(PullFollower::new(field)),
        }
    }

    pub fn judge(&self) -> TrueJudge {
        TrueJudge::new(self.follower(), &self.sites[..self.game.r])
    }

    pub fn search(&self) -> Box<dyn LeaderSearch> {
        match &self.layout {
            Layout::Nearest(arena) => Box::new(Trees::new(arena)),
            Layout::Pulls(field) => Box::new(PullSearch::new(field)),
        }
    }

    /// A cut on the leader's positions, with a gain for every site, from the reply that does best against fractional sites.
    pub fn tightest_cut(&self, family: &Family, x: &[f64], run: &mut Run) -> Running<Cut> {
        match &self.layout {
            Layout::Nearest(arena) => filling::tightest_cut(arena, family, x, run),
            Layout::Pulls(field) => pulls::tightest_cut(field, family, x, run),
        }
    }
}
