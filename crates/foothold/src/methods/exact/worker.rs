//! One core's part in an exact proof.

use super::frontier::Piece;
use super::schedule::{Job, SLICE, Schedule};
use crate::methods::bounds;
use crate::methods::good_sites::SiteSearch;
use crate::model::{Firm, SearchGame, Site};
use crate::run::{MILLISECOND, Run, Running};
use crate::search::{
    BestReplyOracle, Branch, LeaderSearch, Oracle, Patience, PreparedGame, RootFindings, TreeKind,
};
use crate::support::order::sort_by_value;
use crate::support::random::{Random, Stream};

// The first local search's budget of work, for each customer-site pair. A better start shrinks the tree, but a
// proof for a few stores is over in a slice and soon finds better positions itself, so the least grows as p³.
const START_PER_PAIR: u64 = 200;
const START_PER_CUBED_STORE: u64 = MILLISECOND / 50;
const MOST_FOR_START: u64 = 2_000 * MILLISECOND;
/// The work of a first try at the proof, for each pair that matters and at most.
const TRY_PER_PAIR: u64 = 1_000;
const MOST_FOR_A_TRY: u64 = 50 * MILLISECOND;
/// A tree first lays out all pairs. With more than this, that alone takes longer than the try.
const MOST_PAIRS_FOR_A_TRY: usize = 2_000_000;
/// With no more stores than this, the region tree usually ends within a second, so it gets that long.
const FEW_STORES: usize = 4;
const TRY_WITH_FEW_STORES: u64 = 1_000 * MILLISECOND;
/// The most work of a descent from a shaken position. Cut shorter, it would seldom get back to good sites.
const EACH_RESTART: u64 = 25 * SLICE;
/// By this neighbourhood search the tree has had some tenths of a second, and larger parts are worth listing.
const TURN_OF_PARTS: u64 = 3;
/// Annealing is the better use of the first second.
const TURN_OF_PARTS_IF_ANNEALING: u64 = 11;
/// The short coolings that come before the mixed reply, so that an early stop finds good sites.
const FIRST_COOLINGS: u64 = 2;
/// The stores that a neighbourhood frees. With more it holds better positions, but isn't searched within a slice.
const FREED: std::ops::Range<usize> = 3..8;
const FREED_AMONG_REGIONS: usize = 2;

/// What one core keeps from job to job.
pub(super) struct Worker {
    prepared: PreparedGame,
    oracle: BestReplyOracle,
    search: Box<dyn LeaderSearch>,
    has_planned: bool,
}

impl Worker {
    pub fn new(game: &SearchGame, run: &mut Run) -> Running<Self> {
        let prepared = PreparedGame::new(game, run)?;
        Ok(Self { oracle: prepared.oracle(), search: prepared.search(), prepared, has_planned: false })
    }

    /// Learns a reply from another run, if the follower may make it here.
    pub fn remember(&mut self, reply: &[Site]) {
        let game = &self.prepared.game;
        if reply.iter().all(|&site| game.allows(Firm::Follower, site)) {
            self.oracle.follower.remember(reply);
            self.oracle.family.learn(game, reply);
        }
    }

    /// Finds a good position and bounds the root. Returns nothing if that is already a proof.
    pub fn start(&mut self, run: &mut Run) -> Running<Option<Schedule>> {
        let mut plan = if self.prepared.game.options.skips_quick_proofs {
            self.start_anywhere(run)?
        } else {
            self.start_well(run)?;
            if run.is_optimal() {
                return Ok(None);
            }
            let plan = self.search.plan_proof(&mut self.oracle, run)?;
            self.try_quick_proof(&plan, run)?;
            plan
        };
        if run.is_optimal() {
            return Ok(None);
        }
        let anneals = self.prepared.for_annealing(run)?.is_some();
        if anneals {
            for round in 0..FIRST_COOLINGS {
                self.site_search(round).search_again(round, u64::MAX, run)?;
            }
        }
        self.add_mixed_reply(&mut plan, run)?;
        self.has_planned = true;
        Ok((!run.is_optimal()).then(|| Schedule::new(plan, anneals)))
    }

    /// Finds a good position, which in a market that falls into parts is usually proven too.
    fn start_well(&mut self, run: &mut Run) -> Running {
        let game = &self.prepared.game;
        bounds::by_copying(game, run)?;
        let least = ((game.p as u64).pow(3) * START_PER_CUBED_STORE).min(SLICE);
        let budget = (START_PER_PAIR * game.pairs() as u64).clamp(least, MOST_FOR_START);
        let until = run.work() + budget;
        let start = self.site_search(0).start(run)?;
        let before = run.work();
        self.prepared.solve_by_parts(Patience::SHORT, &mut self.oracle, run)?;
        self.prepared.prove_capture(&mut self.oracle, run)?;
        if run.is_optimal() {
            return Ok(());
        }
        let until = until + (run.work() - before);
        self.site_search(0).descend_from(start, until, run)
    }

    fn site_search(&mut self, variant: u64) -> SiteSearch<'_> {
        SiteSearch::new(&self.prepared, &mut self.oracle, &mut *self.search, variant)
    }

    /// Gives the tree a try before any mixed reply is sought, as many proofs need less than that would cost.
    fn try_quick_proof(&mut self, plan: &RootFindings, run: &mut Run) -> Running {
        let game = &self.prepared.game;
        let has_few_stores = game.p <= FEW_STORES;
        if run.is_optimal() || (!has_few_stores && game.n() * game.m > MOST_PAIRS_FOR_A_TRY) {
            return Ok(());
        }
        let Some(rough) = self.prepared.rough(run)? else { return Ok(()) };
        let budget = if has_few_stores {
            TRY_WITH_FEW_STORES
        } else {
            MOST_FOR_A_TRY.min(TRY_PER_PAIR * rough.pairs() as u64)
        };
        let root = Branch::root(plan.candidates.clone());
        let rest = self.search.explore(root, plan.trees[0], &mut self.oracle, budget, run)?;
        if rest.is_empty() { run.raise_bound(run.cutoff()) } else { Ok(()) }
    }

    /// Bounds the root by a mixed reply, where the market suits one, and lets the trees prune by it.
    fn add_mixed_reply(&mut self, plan: &mut RootFindings, run: &mut Run) -> Running {
        if let Some(mixed) = self.prepared.bound_by_mixed_reply(run)? {
            plan.candidates.retain(|site| mixed.candidates.contains(site));
            self.search.learn_mixed_reply(&mixed.costs, plan);
        }
        Ok(())
    }

    /// Starts a proof from an arbitrary position, and leaves all the work to the jobs.
    fn start_anywhere(&mut self, run: &mut Run) -> Running<RootFindings> {
        self.oracle.separate(&self.prepared.leaders_sites[..self.prepared.game.p], None, run)?;
        Ok(RootFindings { candidates: self.prepared.leaders_sites.clone(), trees: vec![TreeKind::Mixture] })
    }

    /// Works on a job for a slice, and returns the branches left.
    pub fn work(&mut self, job: &Job, plan: &RootFindings, run: &mut Run) -> Running<Vec<Branch>> {
        self.oracle.ceiling = f64::INFINITY;
        if !self.has_planned {
            // Each core needs tables of its own, though the plan is the first one's.
            let mut own_plan = self.search.plan_proof(&mut self.oracle, run)?;
            self.add_mixed_reply(&mut own_plan, run)?;
            self.has_planned = true;
        }
        match job {
            Job::Search(Piece { branch, tree, ceiling, .. }) => {
                self.oracle.ceiling = ceiling.unwrap_or(f64::INFINITY);
                self.search.explore(branch.clone(), *tree, &mut self.oracle, SLICE, run)
            }
            Job::Neighbourhood(number) => self.search_neighbourhood(*number, plan, run).map(|()| Vec::new()),
        }
    }

    /// By turns: a round of the search for good sites, and the tree with only a few neighbouring stores free.
    fn search_neighbourhood(&mut self, number: u64, plan: &RootFindings, run: &mut Run) -> Running {
        let anneals = self.prepared.for_annealing(run)?.is_some();
        let turn_of_parts = if anneals { TURN_OF_PARTS_IF_ANNEALING } else { TURN_OF_PARTS };
        if number == turn_of_parts {
            self.prepared.solve_by_parts(Patience::LONG, &mut self.oracle, run)?;
        }
        if number.is_multiple_of(2) {
            let round = FIRST_COOLINGS + number / 2 - 1;
            return self.site_search(number).search_again(round, run.work() + EACH_RESTART, run);
        }
        let game = &self.prepared.game;
        let mut random = Random::new(game.options.seed.wrapping_add(number), Stream::Search);
        let centre = random.below(game.n());
        let free = FREED.start + random.below(FREED.len());
        let free = if plan.trees[0] == TreeKind::Regions { FREED_AMONG_REGIONS } else { free };
        let mut kept = run.leader();
        sort_by_value(&mut kept, |site| game.distances().to_site(centre, site));
        kept.drain(..free.min(game.p - 1));
        let branch = Branch::around(kept, &plan.candidates);
        self.search.explore(branch, plan.trees[0], &mut self.oracle, SLICE, run).map(drop)
    }
}
