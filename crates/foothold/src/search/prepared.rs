//! A game made ready for searching. This is the one place that picks the searches for the rule's kind.

use std::rc::Rc;

use super::common::cut::Cut;
use super::common::family::Family;
use super::common::follower::Follower;
use super::common::leader::LeaderSearch;
use super::common::oracle::TrueJudge;
use super::lagrangian::median::{Median, median};
use super::nearest::cuts;
use super::nearest::follower::NearestFollower;
use super::nearest::leader::Trees;
use super::nearest::ranked::Arena;
use super::proportional::{self, Field, PullFollower, PullSearch};
use super::support::cluster_tree::Atlas;
use crate::model::{Firm, Game, Site};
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

    /// A firm's p-median: swap search, then branch and bound for up to `budget` work.
    pub fn median(&self, firm: Firm, budget: u64, run: &mut Run) -> Running<Median> {
        median(&self.game, &self.sites, firm, budget, run)
    }

    /// A cut on the leader's positions, with a gain for every site, from the reply that does best against fractional sites.
    pub fn tightest_cut(&self, family: &Family, x: &[f64], run: &mut Run) -> Running<Cut> {
        match &self.layout {
            Layout::Nearest(arena) => cuts::tightest_cut(arena, family, x, run),
            Layout::Pulls(field) => proportional::tightest_cut(field, family, x, run),
        }
    }
}
