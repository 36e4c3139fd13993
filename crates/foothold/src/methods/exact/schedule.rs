//! Decides what an exact proof works on next, in slices that any core can take.
//!
//! The proof itself is one tree. A long run also spends some slices looking near the best position
//! for a better one, which shrinks the tree, and some on easier cutoffs, whose much smaller trees make
//! the lower bound rise. Shares are counted in work, so one thread always takes the same path.

use serde::{Deserialize, Serialize};

use crate::model::Site;
use crate::run::{MILLISECOND, Outcome};
use crate::search::{Branch, Plan};

pub(super) const SLICE: u64 = 20 * MILLISECOND;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) enum Job {
    /// A branch of the proof.
    Proof(Branch),
    /// A branch of the tree for an easier cutoff.
    Rung(Branch, f64),
    /// The n-th look for a better position.
    Nearby(u64),
}

/// A tree in pieces.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct Frontier {
    /// The deepest last.
    branches: Vec<Branch>,
    /// Branches handed out and not yet back.
    out: usize,
    work: u64,
}

impl Frontier {
    fn new(candidates: &[Site]) -> Self {
        Self { branches: vec![Branch::root(candidates.to_vec())], ..Self::default() }
    }

    fn take(&mut self) -> Option<Branch> {
        self.branches.pop().inspect(|_| self.out += 1)
    }

    fn put_back(&mut self, rest: Vec<Branch>, work: u64) {
        self.branches.extend(rest.into_iter().rev());
        self.out = self.out.saturating_sub(1);
        self.work += work;
    }

    fn is_closed(&self) -> bool {
        self.branches.is_empty() && self.out == 0
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Schedule {
    pub plan: Plan,
    /// The estimated share of the proof that is closed.
    pub explored: f64,
    proof: Frontier,
    rung: Frontier,
    /// How far above the lower bound the next rung is, as a share of the gap.
    stride: f64,
    ceiling: f64,
    ladder_work: u64,
    looks: u64,
    look_work: u64,
}

impl Schedule {
    pub fn new(plan: Plan) -> Self {
        let (proof, rung) = (Frontier::new(&plan.candidates), Frontier::default());
        Self {
            plan,
            explored: 0.0,
            proof,
            rung,
            stride: 0.15,
            ceiling: 0.0,
            ladder_work: 0,
            looks: 0,
            look_work: 0,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.proof.is_closed()
    }

    /// Nothing, if every open branch is out.
    pub fn next(&mut self, best: &Outcome) -> Option<Job> {
        let spent = self.proof.work;
        // Better positions are mostly found early, so looks take a falling share.
        let for_looks = (spent / 8).min(500 * MILLISECOND + spent / 20);
        if self.look_work + SLICE / 2 < for_looks {
            self.looks += 1;
            self.look_work += SLICE;
            return Some(Job::Nearby(self.looks));
        }
        // Where the proof is out of reach, the bound is all that the run can give.
        let out_of_reach =
            spent > 20_000 * MILLISECOND && spent as f64 > self.explored * (3_600_000 * MILLISECOND) as f64;
        if self.ladder_work + 2 * SLICE < if out_of_reach { 2 * spent } else { spent / 12 } {
            if self.rung.is_closed() {
                self.ceiling = best.lower_bound + self.stride * (best.follower_demand - best.lower_bound);
                self.rung = Frontier::new(&self.plan.candidates);
            }
            if let Some(branch) = self.rung.take() {
                return Some(Job::Rung(branch, self.ceiling));
            }
        }
        self.proof.take().map(Job::Proof)
    }

    /// Takes back what is left of a job. If that closes a tree, returns its ceiling: no position is
    /// worth less than the lesser of that and the best position's cutoff.
    pub fn complete(&mut self, job: &Job, rest: Vec<Branch>, work: u64) -> Option<f64> {
        match job {
            Job::Proof(branch) => {
                self.explored += branch.share - rest.iter().map(|left| left.share).sum::<f64>();
                self.proof.put_back(rest, work);
                self.proof.is_closed().then_some(f64::INFINITY)
            }
            Job::Rung(_, ceiling) => {
                self.ladder_work += work;
                self.rung.put_back(rest, work);
                self.rung.is_closed().then(|| {
                    // Aim for each rung to cost about as much as all before it.
                    let cheap = 3 * self.rung.work < 2 * self.ladder_work || self.rung.work < SLICE;
                    self.stride = (self.stride * if cheap { 1.4 } else { 0.8 }).clamp(0.05, 0.4);
                    *ceiling
                })
            }
            Job::Nearby(_) => {
                self.look_work = (self.look_work + work).saturating_sub(SLICE);
                None
            }
        }
    }
}
