//! A game made ready for searching. This is the one place that picks the searches for the rule's kind.

use std::rc::Rc;

use super::common::cut::Cut;
use super::common::family::Family;
use super::common::follower::Follower;
use super::common::leader::LeaderSearch;
use super::common::oracle::BestReplyOracle;
use super::lagrangian::median::{Median, median};
use super::nearest::follower::NearestFollower;
use super::nearest::leader::NearestSearch;
use super::nearest::parts::Patience;
use super::nearest::ranked::RankedGame;
use super::nearest::sparse::{SparseFollower, SparseGame, SparseSearch};
use super::nearest::{cuts, parts};
use super::proportional::{self, PullFollower, PullMatrix, PullSearch};
use super::support::cluster_tree::ClusterTree;
use crate::model::{Firm, Game, Site};
use crate::run::{Run, Running};

#[derive(Clone)]
pub(crate) struct PreparedGame {
    pub game: Game,
    /// Each firm's sites that are worth trying.
    pub leaders_sites: Vec<Site>,
    followers_sites: Vec<Site>,
    pub clusters: Rc<ClusterTree>,
    layout: Layout,
}

#[derive(Clone)]
enum Layout {
    Nearest(Rc<RankedGame>),
    Sparse(Rc<SparseGame>),
    Pulls(Rc<PullMatrix>),
}

impl PreparedGame {
    pub fn new(game: &Game, run: &mut Run) -> Running<Self> {
        if let Some(near) = &game.near {
            let sparse = Rc::new(SparseGame::new(game, near));
            let clusters = Rc::new(ClusterTree::new(game, run)?);
            return Ok(Self {
                game: game.clone(),
                leaders_sites: sparse.leaders_sites.clone(),
                followers_sites: sparse.followers_sites.clone(),
                clusters,
                layout: Layout::Sparse(sparse),
            });
        }
        if !game.is_proportional() {
            return Ok(Self::of(&Rc::new(RankedGame::new(game, run)?)));
        }
        let clusters = Rc::new(ClusterTree::new(game, run)?);
        let layout = Layout::Pulls(Rc::new(PullMatrix::new(game, &clusters, run)?));
        let [leaders_sites, followers_sites] = [Firm::Leader, Firm::Follower].map(|firm| game.sites_of(firm));
        Ok(Self { game: game.clone(), leaders_sites, followers_sites, clusters, layout })
    }

    pub(super) fn of(ranked: &Rc<RankedGame>) -> Self {
        Self {
            game: ranked.game.clone(),
            leaders_sites: ranked.leaders_sites.clone(),
            followers_sites: ranked.followers_sites.clone(),
            clusters: ranked.clusters.clone(),
            layout: Layout::Nearest(ranked.clone()),
        }
    }

    pub fn follower(&self) -> Box<dyn Follower> {
        match &self.layout {
            Layout::Nearest(ranked) => Box::new(NearestFollower::new(ranked)),
            Layout::Sparse(sparse) => Box::new(SparseFollower::new(sparse)),
            Layout::Pulls(matrix) => Box::new(PullFollower::new(matrix)),
        }
    }

    pub fn oracle(&self) -> BestReplyOracle {
        BestReplyOracle::new(self.follower(), &self.followers_sites[..self.game.r])
    }

    pub fn search(&self) -> Box<dyn LeaderSearch> {
        match &self.layout {
            Layout::Nearest(ranked) => Box::new(NearestSearch::new(ranked)),
            Layout::Sparse(sparse) => Box::new(SparseSearch::new(sparse)),
            Layout::Pulls(matrix) => Box::new(PullSearch::new(matrix)),
        }
    }

    /// A firm's p-median: swap search, then branch and bound for up to `budget` work.
    pub fn median(&self, firm: Firm, budget: u64, run: &mut Run) -> Running<Median> {
        // Trips are not the same in a reduced game, and a site that matters to no customer may still shorten some.
        let game = run.whole_game();
        let worth_trying = if firm == Firm::Leader { &self.leaders_sites } else { &self.followers_sites };
        median(
            game,
            &if game.is_sparse() { game.sites_of(firm) } else { worth_trying.clone() },
            firm,
            budget,
            run,
        )
    }

    /// Good sites for the leader, quickly: the best against the rival's open stores, or in an empty market the p-median.
    pub fn start(&self, run: &mut Run) -> Running<Vec<Site>> {
        match &self.layout {
            Layout::Sparse(sparse) => sparse.capture(run),
            Layout::Pulls(matrix) if self.game.has_stores(Firm::Follower) => {
                proportional::capture(matrix, run)
            }
            _ => Ok(self.median(Firm::Leader, 0, run)?.sites),
        }
    }

    /// Raises the bound, and finds better sites, as far as the market falls into parts.
    pub fn solve_by_parts(&self, patience: Patience, oracle: &mut BestReplyOracle, run: &mut Run) -> Running {
        if let Layout::Sparse(sparse) = &self.layout {
            parts::solve(sparse, patience, oracle, run)
        } else {
            Ok(())
        }
    }

    /// Where a reduced game has no follower's stores to place, tries to prove it on its one table.
    pub fn prove_capture(&self, oracle: &mut BestReplyOracle, run: &mut Run) -> Running {
        match &self.layout {
            Layout::Sparse(sparse) if self.game.r == 0 && !run.is_optimal() => {
                sparse.prove_capture(oracle, run)
            }
            _ => Ok(()),
        }
    }

    /// A cut on the leader's positions, with a gain for every site, from the reply that does best against fractional sites.
    pub fn tightest_cut(&self, family: &Family, x: &[f64], run: &mut Run) -> Running<Cut> {
        let mut cut = match &self.layout {
            Layout::Nearest(ranked) => {
                let sites_of = |k: usize| {
                    let row = ranked.game.row(k);
                    ranked.order(k).iter().map(move |&site| (site, row[site.index()]))
                };
                cuts::tightest_cut(&self.game, sites_of, family, x, run)
            }
            Layout::Sparse(sparse) => {
                let sites_of =
                    |k: usize| sparse.near.of_customer(k).iter().map(|pair| (pair.site, pair.distance));
                cuts::tightest_cut(&self.game, sites_of, family, x, run)
            }
            Layout::Pulls(matrix) => proportional::tightest_cut(matrix, family, x, run),
        }?;
        let barred = Site::all(self.game.m).filter(|&site| !self.game.openings.allows(Firm::Leader, site));
        barred.for_each(|site| cut.gains[site.index()] = 0.0);
        Ok(cut)
    }
}
