//! Decides what an exact proof works on next, in slices that any core can take.
//!
//! The proof itself is one tree. A long run also spends some slices on neighbourhood search for a better
//! position, which shrinks the tree, and some on trial cutoffs: easier ones, whose much smaller trees make the
//! lower bound rise. Where two kinds of tree are plausible they race on a trial, and the winner takes the proof.
//! Shares are counted in work, so one thread always takes the same path.

use serde::{Deserialize, Serialize};

use super::frontier::{Frontier, Piece};
use crate::run::MILLISECOND;
use crate::search::{Branch, RootFindings, TreeKind};

/// The work of one job. Shorter ones share a proof more evenly, but a tree pays for each resumption.
pub(super) const SLICE: u64 = 20 * MILLISECOND;

// Better positions are mostly found early, so neighbourhood search gets the other work divided by `EARLY`,
// until that is more than its head start plus the other work divided by `LATE`.
const NEIGHBOURHOODS_EARLY: u64 = 8;
const NEIGHBOURHOODS_HEAD_START: u64 = 500 * MILLISECOND;
const NEIGHBOURHOODS_LATE: u64 = 20;
// Annealing serves markets where a proof may never come, so it gets a multiple of the other work at first, and more later too.
const ANNEALING_EARLY: u64 = 2;
const ANNEALING_HEAD_START: u64 = 1_500 * MILLISECOND;
const ANNEALING_LATE: u64 = 8;
/// With a gap below this share of the best value, annealing has little left to find, and the proof is often near.
const NARROW_GAP: f64 = 0.007;

// The proof's work is divided by these numbers to give the trials' budget. Trials delay the proof, and tighten the bound of a run
// that is stopped. They get more where they also decide a race, or where the tree has no bound of its own.
const TRIALS_USUALLY: u64 = 12;
const TRIALS_WHERE_NEEDED: u64 = 4;
/// Where the proof is out of reach the bound is all that a run can give, and trials get this multiple of its work.
const TRIALS_IF_HOPELESS: u64 = 2;
/// A proof that seems to need more work than this is taken to be hopeless.
const HOPELESS_WORK: u64 = 3_600_000 * MILLISECOND;
/// Before this much work, the estimate of what a proof needs is too rough to use.
const ESTIMATE_SETTLES: u64 = 20_000 * MILLISECOND;

// How far above the lower bound a trial cutoff lies, as a share of the gap. Short strides repeat much of the
// work, and a long one may never end. They adapt so that each trial costs about as much as all before it.
const FIRST_STRIDE: f64 = 0.15;
const LEAST_STRIDE: f64 = 0.05;
const MOST_STRIDE: f64 = 0.4;
const AFTER_A_CHEAP_TRIAL: f64 = 1.4;
const AFTER_A_DEAR_TRIAL: f64 = 0.8;

/// The factor by which a rival tree must be faster than the favourite, as the proof would start again.
const WINNING_MARGIN: u64 = 2;
/// A trial is raced if its work is this multiple of the last raced trial's, or of a slice. Small trials say little.
const BETWEEN_RACES: u64 = 3;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) enum Job {
    Search(Piece),
    /// The n-th neighbourhood search.
    Neighbourhood(u64),
}

/// What goes on beside the proof. The states go round in this order, though most trials end with no race.
#[derive(Debug, Clone, Serialize, Deserialize)]
enum SideSearch {
    Nothing,
    /// The proof's tree works on a trial cutoff.
    Trial(Frontier),
    /// The rival tree repeats the trial that has just closed.
    Race(Frontier),
}

impl SideSearch {
    fn frontier(&mut self) -> Option<&mut Frontier> {
        match self {
            Self::Nothing => None,
            Self::Trial(frontier) | Self::Race(frontier) => Some(frontier),
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Schedule {
    pub plan: RootFindings,
    /// One for each of the plan's trees. Only the first is worked on.
    proofs: Vec<Frontier>,
    side_search: SideSearch,
    frontiers: u64,
    stride: f64,
    /// What the last trial that was raced took the favourite tree.
    raced: u64,
    proof_work: u64,
    trial_work: u64,
    /// Whether neighbourhood searches anneal.
    anneals: bool,
    neighbourhoods: u64,
    /// A search that is still out counts as a slice.
    neighbourhood_work: u64,
}

impl Schedule {
    pub fn new(plan: RootFindings, anneals: bool) -> Self {
        let proof = |(&tree, id)| Frontier::new(id, tree, None, &plan.candidates);
        let proofs: Vec<_> = plan.trees.iter().zip(0..).map(proof).collect();
        Self {
            frontiers: proofs.len() as u64,
            plan,
            proofs,
            side_search: SideSearch::Nothing,
            stride: FIRST_STRIDE,
            raced: 0,
            proof_work: 0,
            trial_work: 0,
            anneals,
            neighbourhoods: 0,
            neighbourhood_work: 0,
        }
    }

    pub fn tree(&self) -> TreeKind {
        self.proofs[0].tree
    }

    /// The estimated share of the proof that is closed.
    pub fn explored(&self) -> f64 {
        self.proofs[0].explored.clamp(0.0, 1.0)
    }

    pub fn is_finished(&self) -> bool {
        self.proofs.iter().any(Frontier::is_closed)
    }

    fn rival(&self) -> Option<TreeKind> {
        self.proofs.get(1).map(|proof| proof.tree)
    }

    /// Nothing, if every open branch is out.
    pub fn next(&mut self, lower_bound: f64, cutoff: f64) -> Option<Job> {
        // A trial that has found a better position is now a proof, and one that is further on.
        if let SideSearch::Trial(trial) = &self.side_search
            && trial.ceiling >= Some(cutoff)
        {
            self.proofs[0] = trial.clone();
            self.side_search = SideSearch::Nothing;
        }
        if self.neighbourhood_work + SLICE / 2 < self.neighbourhood_allowance(lower_bound, cutoff) {
            self.neighbourhoods += 1;
            self.neighbourhood_work += SLICE;
            return Some(Job::Neighbourhood(self.neighbourhoods));
        }
        let side_search = if self.trial_work + 2 * SLICE < self.trial_allowance() {
            self.next_of_side_search(lower_bound, cutoff)
        } else {
            None
        };
        side_search.or_else(|| self.proofs[0].take()).map(Job::Search)
    }

    fn next_of_side_search(&mut self, lower_bound: f64, cutoff: f64) -> Option<Piece> {
        if matches!(self.side_search, SideSearch::Nothing) {
            let ceiling = lower_bound + self.stride * (cutoff - lower_bound);
            self.side_search = SideSearch::Trial(self.new_frontier(self.tree(), ceiling));
        }
        self.side_search.frontier()?.take()
    }

    fn neighbourhood_allowance(&self, lower_bound: f64, cutoff: f64) -> u64 {
        let spent = self.proof_work + self.trial_work;
        if self.anneals && lower_bound < (1.0 - NARROW_GAP) * cutoff {
            (ANNEALING_EARLY * spent).min(ANNEALING_HEAD_START + spent / ANNEALING_LATE)
        } else {
            (spent / NEIGHBOURHOODS_EARLY).min(NEIGHBOURHOODS_HEAD_START + spent / NEIGHBOURHOODS_LATE)
        }
    }

    /// The time limit plays no part: the share explored is too rough a guide, and would starve proofs that fit the limit.
    fn trial_allowance(&self) -> u64 {
        let proof = &self.proofs[0];
        let spent = self.proof_work;
        let is_hopeless =
            spent > ESTIMATE_SETTLES && proof.work as f64 > proof.explored * HOPELESS_WORK as f64;
        match proof.tree {
            _ if is_hopeless => TRIALS_IF_HOPELESS * spent,
            TreeKind::Regions => spent / TRIALS_WHERE_NEEDED,
            TreeKind::Lanes if self.rival().is_some() => spent / TRIALS_WHERE_NEEDED,
            TreeKind::Lanes | TreeKind::Mixture => spent / TRIALS_USUALLY,
        }
    }

    fn new_frontier(&mut self, tree: TreeKind, ceiling: f64) -> Frontier {
        self.frontiers += 1;
        Frontier::new(self.frontiers - 1, tree, Some(ceiling), &self.plan.candidates)
    }

    /// Takes back what is left of a job. If that closes a tree, returns its ceiling: no position is
    /// worth less than the lesser of that and the best position's cutoff.
    pub fn complete(&mut self, job: &Job, rest: Vec<Branch>, work: u64) -> Option<f64> {
        let Job::Search(piece) = job else {
            self.neighbourhood_work = (self.neighbourhood_work + work).saturating_sub(SLICE);
            return None;
        };
        if let Some(proof) = self.proofs.iter_mut().find(|proof| proof.id == piece.frontier) {
            self.proof_work += work;
            proof.put_back(piece, rest, work);
            return proof.is_closed().then_some(proof.ceiling.unwrap_or(f64::INFINITY));
        }
        self.trial_work += work;
        // Its frontier may have been given up while the piece was out.
        let frontier = self.side_search.frontier().filter(|frontier| frontier.id == piece.frontier)?;
        frontier.put_back(piece, rest, work);
        self.advance_side_search()
    }

    /// Moves on to the next state, if the present one has ended. Returns the ceiling of a trial that has closed.
    fn advance_side_search(&mut self) -> Option<f64> {
        match &self.side_search {
            SideSearch::Trial(trial) if trial.is_closed() => {
                let ceiling = trial.ceiling?;
                let work = trial.work;
                self.adapt_stride(work);
                self.side_search = self.race_if_due(ceiling, work);
                return Some(ceiling);
            }
            SideSearch::Race(rival) if WINNING_MARGIN * rival.work > self.raced => {
                self.side_search = SideSearch::Nothing
            }
            SideSearch::Race(rival) if rival.is_closed() => {
                self.proofs.swap(0, 1);
                self.side_search = SideSearch::Nothing;
            }
            _ => {}
        }
        None
    }

    fn adapt_stride(&mut self, last_trial: u64) {
        let all_before = self.trial_work.saturating_sub(last_trial);
        let was_cheap = last_trial < 2 * all_before || last_trial < SLICE;
        let change = if was_cheap { AFTER_A_CHEAP_TRIAL } else { AFTER_A_DEAR_TRIAL };
        self.stride = (self.stride * change).clamp(LEAST_STRIDE, MOST_STRIDE);
    }

    fn race_if_due(&mut self, ceiling: f64, favourites_work: u64) -> SideSearch {
        match self.rival() {
            Some(rival) if favourites_work > BETWEEN_RACES * self.raced.max(SLICE) => {
                self.raced = favourites_work;
                SideSearch::Race(self.new_frontier(rival, ceiling))
            }
            _ => SideSearch::Nothing,
        }
    }
}
