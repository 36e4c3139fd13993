//! One core's part in an exact proof.

use super::frontier::Piece;
use super::schedule::{Job, SLICE, Schedule};
use crate::methods::bounds;
use crate::methods::local::Local;
use crate::model::{Firm, SearchGame, Site};
use crate::run::{MILLISECOND, Run, Running};
use crate::search::{
    BestReplyOracle, Branch, LeaderSearch, Oracle, Patience, PreparedGame, RootFindings, TreeKind,
};
use crate::support::random::{Random, Stream};

// The first local search's budget of work, for each customer-site pair. A better start shrinks the tree, but a
// proof for a few stores is over in a slice and soon finds better positions itself, so the least grows as p³.
const START_PER_PAIR: u64 = 200;
const START_PER_CUBED_STORE: u64 = MILLISECOND / 50;
const MOST_FOR_START: u64 = 2_000 * MILLISECOND;
/// The most work of a descent from a shaken position. Cut shorter, it would seldom get back to good sites.
const EACH_RESTART: u64 = 25 * SLICE;
/// By this neighbourhood search the tree has had some tenths of a second, and larger parts are worth listing.
const TURN_OF_PARTS: u64 = 3;
/// The stores that a neighbourhood frees. With more it holds better positions, but isn't searched within a slice.
const FREED: std::ops::Range<usize> = 3..8;
const FREED_AMONG_REGIONS: usize = 2;

/// What one core keeps from job to job.
pub(super) struct Worker {
    prepared: PreparedGame,
    oracle: BestReplyOracle,
    search: Box<dyn LeaderSearch>,
    planned: bool,
}

impl Worker {
    pub fn new(game: &SearchGame, run: &mut Run) -> Running<Self> {
        let prepared = PreparedGame::new(game, run)?;
        Ok(Self { oracle: prepared.oracle(), search: prepared.search(), prepared, planned: false })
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
        let game = &self.prepared.game;
        if game.options.starts_threads_at_once && game.options.threads > 1 {
            return self.start_anywhere(run).map(Some);
        }
        bounds::by_copying(game, run)?;
        let least = ((game.p as u64).pow(3) * START_PER_CUBED_STORE).min(SLICE);
        let budget = (START_PER_PAIR * game.pairs() as u64).clamp(least, MOST_FOR_START);
        let until = run.work() + budget;
        let start = Local::new(&self.prepared, &mut self.oracle, &mut *self.search, 0).start(run)?;
        let before = run.work();
        self.prepared.solve_by_parts(Patience::SHORT, &mut self.oracle, run)?;
        self.prepared.prove_capture(&mut self.oracle, run)?;
        if !run.is_optimal() {
            let until = until + (run.work() - before);
            Local::new(&self.prepared, &mut self.oracle, &mut *self.search, 0)
                .descend_from(start, until, run)?;
        }
        if run.is_optimal() {
            return Ok(None);
        }
        let plan = self.plan(run)?;
        Ok((!run.is_optimal()).then(|| Schedule::new(plan)))
    }

    /// Starts a proof from an arbitrary position, and leaves all the work to the jobs.
    fn start_anywhere(&mut self, run: &mut Run) -> Running<Schedule> {
        self.oracle.separate(&self.prepared.leaders_sites[..self.prepared.game.p], None, run)?;
        Ok(Schedule::new(RootFindings {
            candidates: self.prepared.leaders_sites.clone(),
            trees: vec![TreeKind::Mixture],
        }))
    }

    fn plan(&mut self, run: &mut Run) -> Running<RootFindings> {
        let plan = self.search.plan_proof(&mut self.oracle, run)?;
        self.planned = true;
        Ok(plan)
    }

    /// Works on a job for a slice, and returns the branches left.
    pub fn work(&mut self, job: &Job, plan: &RootFindings, run: &mut Run) -> Running<Vec<Branch>> {
        self.oracle.ceiling = f64::INFINITY;
        if !self.planned {
            self.plan(run)?;
        }
        match job {
            Job::Search(Piece { branch, tree, ceiling, .. }) => {
                self.oracle.ceiling = ceiling.unwrap_or(f64::INFINITY);
                self.search.explore(branch.clone(), *tree, &mut self.oracle, SLICE, run)
            }
            Job::Neighbourhood(number) => self.search_neighbourhood(*number, plan, run).map(|()| Vec::new()),
        }
    }

    /// By turns: a descent from a shaken position, and the tree with only a few neighbouring stores free.
    fn search_neighbourhood(&mut self, number: u64, plan: &RootFindings, run: &mut Run) -> Running {
        if number == TURN_OF_PARTS {
            self.prepared.solve_by_parts(Patience::LONG, &mut self.oracle, run)?;
        }
        if number.is_multiple_of(2) {
            return Local::new(&self.prepared, &mut self.oracle, &mut *self.search, number)
                .restart(run.work() + EACH_RESTART, run);
        }
        let game = &self.prepared.game;
        let mut random = Random::new(game.options.seed.wrapping_add(number), Stream::Search);
        let centre = random.below(game.n());
        let free = FREED.start + random.below(FREED.len());
        let free = if plan.trees[0] == TreeKind::Regions { FREED_AMONG_REGIONS } else { free };
        let mut kept = run.leader();
        kept.sort_by(|&a, &b| {
            game.distances().to_site(centre, a).total_cmp(&game.distances().to_site(centre, b))
        });
        kept.drain(..free.min(game.p - 1));
        let branch = Branch::around(kept, &plan.candidates);
        self.search.explore(branch, plan.trees[0], &mut self.oracle, SLICE, run).map(drop)
    }
}
