//! Decides what an exact proof works on next, in slices that any core can take.
//!
//! The proof itself is one tree. A long run also spends some slices looking near the best position for a
//! better one, which shrinks the tree, and some on trial cutoffs: easier cutoffs, whose much smaller trees make the
//! lower bound rise. Where two kinds of tree are plausible they race on a trial, and the winner takes the proof.
//! Shares are counted in work, so one thread always takes the same path.

use serde::{Deserialize, Serialize};

use super::frontier::{Frontier, Piece};
use crate::run::{MILLISECOND, Outcome};
use crate::search::{Branch, Plan, TreeKind};

pub(super) const SLICE: u64 = 20 * MILLISECOND;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) enum Job {
    Search(Piece),
    /// The n-th look for a better position.
    Nearby(u64),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Schedule {
    pub plan: Plan,
    /// One for each of the plan's trees. Only the first is worked on.
    proofs: Vec<Frontier>,
    trial: Option<Frontier>,
    frontiers: u64,
    /// How far above the lower bound the next trial is, as a share of the gap.
    stride: f64,
    /// What the last trial that was raced took the favourite tree.
    raced: u64,
    proof_work: u64,
    ladder_work: u64,
    looks: u64,
    look_work: u64,
}

impl Schedule {
    pub fn new(plan: Plan) -> Self {
        let proofs: Vec<_> = plan
            .trees
            .iter()
            .zip(0..)
            .map(|(&tree, id)| Frontier::new(id, tree, None, &plan.candidates))
            .collect();
        let frontiers = proofs.len() as u64;
        Self {
            plan,
            proofs,
            trial: None,
            frontiers,
            stride: 0.15,
            raced: 0,
            proof_work: 0,
            ladder_work: 0,
            looks: 0,
            look_work: 0,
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

    /// Nothing, if every open branch is out.
    pub fn next(&mut self, best: &Outcome) -> Option<Job> {
        let tree = self.tree();
        // A trial that has found a better position is now a proof, and one that is further on.
        if let Some(trial) =
            self.trial.take_if(|trial| trial.tree == tree && trial.ceiling >= Some(best.follower_demand))
        {
            self.proofs[0] = trial;
        }
        // Better positions are mostly found early, so looks take a falling share.
        let spent = self.proof_work + self.ladder_work;
        if self.look_work + SLICE / 2 < (spent / 8).min(500 * MILLISECOND + spent / 20) {
            self.looks += 1;
            self.look_work += SLICE;
            return Some(Job::Nearby(self.looks));
        }
        if self.ladder_work + 2 * SLICE < self.ladder_allowance() {
            if self.trial.is_none() {
                self.start_trial(
                    tree,
                    best.lower_bound + self.stride * (best.follower_demand - best.lower_bound),
                );
            }
            if let Some(piece) = self.trial.as_mut().and_then(Frontier::take) {
                return Some(Job::Search(piece));
            }
        }
        self.proofs[0].take().map(Job::Search)
    }

    fn ladder_allowance(&self) -> u64 {
        let (proof, spent) = (&self.proofs[0], self.proof_work);
        // Where the proof is out of reach, the bound is all that the run can give. The time limit plays no
        // part: the share explored is too rough a guide, and would starve proofs that fit the limit.
        let out_of_reach = spent > 20_000 * MILLISECOND
            && proof.work as f64 > proof.explored * (3_600_000 * MILLISECOND) as f64;
        match proof.tree {
            _ if out_of_reach => 2 * spent,
            TreeKind::Regions => spent / 4,
            TreeKind::Lanes if self.proofs.len() > 1 => spent / 4,
            TreeKind::Lanes | TreeKind::Mixture => spent / 12,
        }
    }

    fn start_trial(&mut self, tree: TreeKind, ceiling: f64) {
        self.trial = Some(Frontier::new(self.frontiers, tree, Some(ceiling), &self.plan.candidates));
        self.frontiers += 1;
    }

    /// Takes back what is left of a job. If that closes a tree, returns its ceiling: no position is
    /// worth less than the lesser of that and the best position's cutoff.
    pub fn complete(&mut self, job: &Job, rest: Vec<Branch>, work: u64) -> Option<f64> {
        let Job::Search(piece) = job else {
            self.look_work = (self.look_work + work).saturating_sub(SLICE);
            return None;
        };
        if let Some(proof) = self.proofs.iter_mut().find(|proof| proof.id == piece.frontier) {
            self.proof_work += work;
            proof.put_back(piece, rest, work);
            return proof.is_closed().then_some(proof.ceiling.unwrap_or(f64::INFINITY));
        }
        self.ladder_work += work;
        let mut trial = self.trial.take_if(|trial| trial.id == piece.frontier)?;
        trial.put_back(piece, rest, work);
        let (is_rival, ceiling) = (trial.tree != self.tree(), trial.ceiling?);
        // A rival must win clearly, as the proof would start again.
        if is_rival && 2 * trial.work > self.raced {
            return None;
        }
        if !trial.is_closed() {
            self.trial = Some(trial);
            return None;
        }
        if is_rival {
            self.proofs.swap(0, 1);
            return None;
        }
        // Aim for each trial to cost about as much as all before it.
        let cheap = 3 * trial.work < 2 * self.ladder_work || trial.work < SLICE;
        self.stride = (self.stride * if cheap { 1.4 } else { 0.8 }).clamp(0.05, 0.4);
        if self.proofs.len() > 1 && trial.work > (3 * self.raced).max(3 * SLICE) {
            self.raced = trial.work;
            self.start_trial(self.proofs[1].tree, ceiling);
        }
        Some(ceiling)
    }
}
