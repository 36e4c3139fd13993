//! A game made ready for searching. This is the one place that picks the searches for the rule's kind.

use std::rc::Rc;

use super::common::cut::Cut;
use super::common::family::Family;
use super::common::follower::Follower;
use super::common::leader::LeaderSearch;
use super::common::oracle::BestReplyOracle;
use super::lagrangian::median::{Median, median};
use super::nearest::cuts;
use super::nearest::follower::NearestFollower;
use super::nearest::leader::NearestSearch;
use super::nearest::ranked::RankedGame;
use super::proportional::{self, PullFollower, PullMatrix, PullSearch};
use super::support::cluster_tree::ClusterTree;
use crate::model::{Firm, Game, Site};
use crate::run::{Run, Running};

#[derive(Clone)]
pub(crate) struct PreparedGame {
    pub game: Game,
    /// The sites worth trying.
    pub sites: Vec<Site>,
    pub clusters: Rc<ClusterTree>,
    layout: Layout,
}

#[derive(Clone)]
enum Layout {
    Nearest(Rc<RankedGame>),
    Pulls(Rc<PullMatrix>),
}

impl PreparedGame {
    pub fn new(game: &Game, run: &mut Run) -> Running<Self> {
        if !game.is_proportional() {
            return Ok(Self::of(&Rc::new(RankedGame::new(game, run)?)));
        }
        let clusters = Rc::new(ClusterTree::new(game, run)?);
        let layout = Layout::Pulls(Rc::new(PullMatrix::new(game, &clusters, run)?));
        Ok(Self { game: game.clone(), sites: game.sites(), clusters, layout })
    }

    pub(super) fn of(ranked: &Rc<RankedGame>) -> Self {
        Self {
            game: ranked.game.clone(),
            sites: ranked.sites.clone(),
            clusters: ranked.clusters.clone(),
            layout: Layout::Nearest(ranked.clone()),
        }
    }

    pub fn follower(&self) -> Box<dyn Follower> {
        match &self.layout {
            Layout::Nearest(ranked) => Box::new(NearestFollower::new(ranked)),
            Layout::Pulls(matrix) => Box::new(PullFollower::new(matrix)),
        }
    }

    pub fn oracle(&self) -> BestReplyOracle {
        BestReplyOracle::new(self.follower(), &self.sites[..self.game.r])
    }

    pub fn search(&self) -> Box<dyn LeaderSearch> {
        match &self.layout {
            Layout::Nearest(ranked) => Box::new(NearestSearch::new(ranked)),
            Layout::Pulls(matrix) => Box::new(PullSearch::new(matrix)),
        }
    }

    /// A firm's p-median: swap search, then branch and bound for up to `budget` work.
    pub fn median(&self, firm: Firm, budget: u64, run: &mut Run) -> Running<Median> {
        median(&self.game, &self.sites, firm, budget, run)
    }

    /// A cut on the leader's positions, with a gain for every site, from the reply that does best against fractional sites.
    pub fn tightest_cut(&self, family: &Family, x: &[f64], run: &mut Run) -> Running<Cut> {
        match &self.layout {
            Layout::Nearest(ranked) => cuts::tightest_cut(ranked, family, x, run),
            Layout::Pulls(matrix) => proportional::tightest_cut(matrix, family, x, run),
        }
    }
}
