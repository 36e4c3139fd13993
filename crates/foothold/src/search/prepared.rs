//! A game made ready for searching. This is the one place that picks the searches for the rule's kind.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use super::common::cut::Cut;
use super::common::family::Family;
use super::common::follower::Follower;
use super::common::leader::LeaderSearch;
use super::common::oracle::BestReplyOracle;
use super::lagrangian::median::{Median, median};
use super::nearest::contested::{self, MOST_ROUGH_PAIRS, MixedBound, RoughGame};
use super::nearest::follower::NearestFollower;
use super::nearest::leader::NearestSearch;
use super::nearest::parts::Patience;
use super::nearest::ranked::RankedGame;
use super::nearest::sparse::{SparseFollower, SparseSearch};
use super::nearest::sparse_game::SparseGame;
use super::nearest::{cuts, parts};
use super::proportional::{self, PullFollower, PullMatrix, PullSearch};
use super::support::cluster_tree::ClusterTree;
use crate::model::{Firm, Layout, SearchGame, Site};
use crate::run::{Run, Running};

#[derive(Clone)]
pub(crate) struct PreparedGame {
    pub game: SearchGame,
    /// Each firm's sites that are worth trying.
    pub leaders_sites: Vec<Site>,
    followers_sites: Vec<Site>,
    pub clusters: Rc<ClusterTree>,
    tables: Tables,
    /// Made when it is first needed.
    rough: OnceCell<Option<Rc<RoughGame>>>,
}

#[derive(Clone)]
enum Tables {
    Nearest(Rc<RankedGame>),
    Sparse(Rc<SparseGame>),
    Pulls(Rc<PullMatrix>),
}

impl PreparedGame {
    pub fn new(game: &SearchGame, run: &mut Run) -> Running<Self> {
        match &game.layout {
            Layout::Dense => Ok(Self::of(&Rc::new(RankedGame::new(game, run)?))),
            Layout::Reduced(near) => {
                let sparse = Rc::new(SparseGame::new(game, near));
                Ok(Self {
                    game: game.clone(),
                    leaders_sites: sparse.leaders_sites.clone(),
                    followers_sites: sparse.followers_sites.clone(),
                    clusters: Rc::new(ClusterTree::new(game, run)?),
                    tables: Tables::Sparse(sparse),
                    rough: OnceCell::new(),
                })
            }
            Layout::Pulls(_) => {
                let clusters = Rc::new(ClusterTree::new(game, run)?);
                let matrix = Rc::new(PullMatrix::new(game, &clusters, run)?);
                Ok(Self {
                    game: game.clone(),
                    leaders_sites: game.sites_of(Firm::Leader),
                    followers_sites: game.sites_of(Firm::Follower),
                    clusters,
                    tables: Tables::Pulls(matrix),
                    rough: OnceCell::new(),
                })
            }
        }
    }

    pub(super) fn of(ranked: &Rc<RankedGame>) -> Self {
        Self {
            game: ranked.game.clone(),
            leaders_sites: ranked.leaders_sites.clone(),
            followers_sites: ranked.followers_sites.clone(),
            clusters: ranked.clusters.clone(),
            tables: Tables::Nearest(ranked.clone()),
            rough: OnceCell::new(),
        }
    }

    pub fn follower(&self) -> Box<dyn Follower> {
        match &self.tables {
            Tables::Nearest(ranked) => Box::new(NearestFollower::new(ranked)),
            Tables::Sparse(sparse) => Box::new(SparseFollower::new(sparse)),
            Tables::Pulls(matrix) => Box::new(PullFollower::new(matrix)),
        }
    }

    pub fn oracle(&self) -> BestReplyOracle {
        BestReplyOracle::new(self.follower(), &self.followers_sites[..self.game.r])
    }

    pub fn search(&self) -> Box<dyn LeaderSearch> {
        match &self.tables {
            Tables::Nearest(ranked) => Box::new(NearestSearch::new(ranked, None)),
            Tables::Sparse(sparse) => Box::new(SparseSearch::new(sparse)),
            Tables::Pulls(matrix) => Box::new(PullSearch::new(matrix)),
        }
    }

    /// The game for annealing and for the bound of a mixed reply, in the markets that suit them.
    pub fn rough(&self, run: &mut Run) -> Running<Option<Rc<RoughGame>>> {
        if let Some(rough) = self.rough.get() {
            return Ok(rough.clone());
        }
        let rough = match self.listed(run)? {
            Some(listed) => Some(Rc::new(RoughGame::new(&listed, run)?)),
            None => None,
        };
        Ok(self.rough.get_or_init(|| rough).clone())
    }

    /// The pairs that matter, if a rough game may serve and they are few enough for one.
    fn listed(&self, run: &mut Run) -> Running<Option<Rc<SparseGame>>> {
        Ok(match &self.tables {
            _ if !RoughGame::may_serve(&self.game) => None,
            Tables::Sparse(sparse) => (sparse.near.pairs() <= MOST_ROUGH_PAIRS).then(|| sparse.clone()),
            Tables::Nearest(ranked) => {
                let near = ranked.near_sites(MOST_ROUGH_PAIRS, run)?;
                near.map(|near| Rc::new(SparseGame::new(&self.game, &Arc::new(near))))
            }
            Tables::Pulls(_) => None,
        })
    }

    /// The rough game, if annealing finds good sites in it sooner than descents do.
    pub fn for_annealing(&self, run: &mut Run) -> Running<Option<Rc<RoughGame>>> {
        Ok(self.rough(run)?.filter(|rough| rough.suits_annealing()))
    }

    /// Raises the bound by a mixed reply, in the markets that suit one.
    pub fn bound_by_mixed_reply(&self, run: &mut Run) -> Running<Option<MixedBound>> {
        match self.rough(run)? {
            Some(rough) if !run.is_optimal() => {
                contested::bound_by_mixed_reply(&rough, &self.leaders_sites, run)
            }
            _ => Ok(None),
        }
    }

    /// A firm's p-median: swap search, then branch and bound for up to `budget` work.
    pub fn median(&self, firm: Firm, budget: u64, run: &mut Run) -> Running<Median> {
        // A site that matters to no customer's choice may still shorten some trips.
        let candidates = match firm {
            _ if self.game.is_sparse() => self.game.sites_of(firm),
            Firm::Leader => self.leaders_sites.clone(),
            Firm::Follower => self.followers_sites.clone(),
        };
        median(&self.game, &candidates, firm, budget, run)
    }

    /// Good sites for the leader, quickly: the best against the rival's open stores, or in an empty market the p-median.
    pub fn start(&self, run: &mut Run) -> Running<Vec<Site>> {
        match &self.tables {
            Tables::Sparse(sparse) => sparse.capture(run),
            Tables::Pulls(matrix) if self.game.has_stores(Firm::Follower) => {
                proportional::capture(matrix, run)
            }
            _ => Ok(self.median(Firm::Leader, 0, run)?.sites),
        }
    }

    /// Raises the bound, and finds better sites, as far as the market falls into parts.
    pub fn solve_by_parts(&self, patience: Patience, oracle: &mut BestReplyOracle, run: &mut Run) -> Running {
        if let Tables::Sparse(sparse) = &self.tables {
            parts::solve(sparse, patience, oracle, run)
        } else {
            Ok(())
        }
    }

    /// Only raises the bound in that way. Returns whether the market does fall into parts.
    pub fn bound_by_parts(&self, run: &mut Run) -> Running<bool> {
        if let Tables::Sparse(sparse) = &self.tables { parts::bound(sparse, run) } else { Ok(false) }
    }

    /// Where a reduced game has no follower's stores to place, tries to prove it on its one table.
    pub fn prove_capture(&self, oracle: &mut BestReplyOracle, run: &mut Run) -> Running {
        match &self.tables {
            Tables::Sparse(sparse) if self.game.r == 0 && !run.is_optimal() => {
                sparse.prove_capture(oracle, run)
            }
            _ => Ok(()),
        }
    }

    /// A cut on the leader's positions, with a gain for every site, from the reply that does best against fractional sites.
    pub fn tightest_cut(&self, family: &Family, x: &[f64], run: &mut Run) -> Running<Cut> {
        let mut cut = match &self.tables {
            Tables::Nearest(ranked) => {
                let sites_of = |k: usize| {
                    let row = ranked.game.row(k);
                    ranked.order(k).iter().map(move |&site| (site, row[site.index()]))
                };
                cuts::tightest_cut(&self.game, sites_of, family, x, run)
            }
            Tables::Sparse(sparse) => {
                let sites_of =
                    |k: usize| sparse.near.of_customer(k).iter().map(|pair| (pair.site, pair.distance));
                cuts::tightest_cut(&self.game, sites_of, family, x, run)
            }
            Tables::Pulls(matrix) => proportional::tightest_cut(matrix, family, x, run),
        }?;
        let barred = Site::all(self.game.m).filter(|&site| !self.game.allows(Firm::Leader, site));
        for site in barred {
            cut.gains[site.index()] = 0.0;
        }
        Ok(cut)
    }
}
