//! Oracles value the leader's positions that survive the bounds, and supply the replies that refute them.

use std::rc::Rc;

use super::family::{Family, Reply};
use super::follower::Follower;
use crate::model::{SearchGame, Site};
use crate::run::{Event, Position, Run, Running, Status};

/// The share of demand by which a proof must beat the swaps for them to count as having missed a reply.
const MISSED: f64 = 1e-3;
/// After such misses, the swaps' budget grows to the proof's work divided by this, in that number of steps.
/// A larger budget would cost more than the proofs that it saves.
const SWAPS_SHARE: u64 = 4;

pub(crate) trait Oracle {
    /// Only positions worth less than this are of interest.
    fn cutoff(&self, run: &Run) -> f64;

    /// Settles a position: afterwards it is the best so far, or of no interest. `hint` is a reply that
    /// does well against it. Returns a reply that wins at least the cutoff.
    fn separate(&mut self, leader: &[Site], hint: Option<&Rc<Reply>>, run: &mut Run) -> Running<Rc<Reply>>;

    /// A chance to learn a strong reply to a position that looks good to the bounds.
    fn probe(&mut self, leader: &[Site], run: &mut Run) -> Running {
        self.separate(leader, None, run).map(drop)
    }

    fn family(&mut self) -> &mut Family;

    /// Whether positions are valued against the family alone, so that a tree may use no reply of its own.
    fn is_restricted(&self) -> bool {
        false
    }
}

/// Values positions by the follower's true best reply, and keeps the best position in the run.
pub(crate) struct BestReplyOracle {
    pub follower: Box<dyn Follower>,
    pub family: Family,
    /// A cutoff below the best position's, for proving an easier bound.
    pub ceiling: f64,
    /// The work that a good reply may take. It grows whenever a proof finds a reply that swaps had missed.
    effort: u64,
    /// The work of the last proof of a reply.
    pub proof_work: u64,
    game: SearchGame,
}

impl BestReplyOracle {
    /// It starts out knowing `first`, which is any reply.
    pub(crate) fn new(follower: Box<dyn Follower>, first: &[Site]) -> Self {
        let game = follower.game().clone();
        let mut family = Family::recent();
        family.learn(&game, first);
        Self { follower, family, ceiling: f64::INFINITY, effort: 0, proof_work: 0, game }
    }

    /// The known reply that wins most, or the first that wins `enough`, and whether it does.
    pub fn known_reply(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<(Rc<Reply>, bool)> {
        let (known, refutes) = self.follower.strongest(leader, enough, run)?;
        Ok((self.family.learn(&self.game, &known), refutes))
    }

    /// Swaps from `start`, and from other starts too while no reply wins `enough`.
    pub fn good_reply(
        &mut self,
        leader: &[Site],
        start: &[Site],
        enough: f64,
        run: &mut Run,
    ) -> Running<Position> {
        let reply = self.follower.swaps(leader, start, enough, self.effort, run)?;
        self.follower.value(leader, reply, run)
    }

    /// A good reply that will not be proven. Once an exact reply has matched the swap heuristic, try only nearby swaps.
    pub fn rough_reply(
        &mut self,
        leader: &[Site],
        start: &[Site],
        enough: f64,
        run: &mut Run,
    ) -> Running<Position> {
        if self.effort == 0 && run.best.status != Status::Unproven {
            self.follower.adapt(leader, start, run)
        } else {
            self.good_reply(leader, start, enough, run)
        }
    }

    /// If the position seems better than the cutoff, proves its reply and offers it to the run.
    pub fn verify(&mut self, position: &mut Position, cutoff: f64, run: &mut Run) -> Running {
        self.verify_within(position, cutoff, u64::MAX, run)
    }

    /// The same, but the proof is given up after about `budget` work.
    pub fn verify_within(
        &mut self,
        position: &mut Position,
        cutoff: f64,
        budget: u64,
        run: &mut Run,
    ) -> Running {
        let estimate = position.demand;
        let before = run.work();
        if estimate < cutoff {
            run.await_cause();
            self.follower.prove_and_offer(position, cutoff, before.saturating_add(budget), run)?;
            self.proof_work = run.work() - before;
        }
        if position.demand > estimate + MISSED * self.game.total {
            let proof = (run.work() - before) / SWAPS_SHARE;
            self.effort = self.effort.max(proof.min(self.effort + proof / SWAPS_SHARE));
        }
        Ok(())
    }

    pub fn learn(&mut self, position: &Position, run: &mut Run) -> Running<Rc<Reply>> {
        let game = &self.game;
        run.best.iterations += 1;
        run.spend(2_000 + game.n() * game.r)?;
        run.emit(Event::reply(position))?;
        self.follower.remember(&position.follower);
        Ok(self.family.learn(game, &position.follower))
    }

    fn settle(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Position> {
        let cutoff = self.cutoff(run);
        let mut position = self.good_reply(leader, start, cutoff, run)?;
        self.verify(&mut position, cutoff, run).map(|()| position)
    }
}

impl Oracle for BestReplyOracle {
    fn cutoff(&self, run: &Run) -> f64 {
        run.cutoff().min(self.ceiling)
    }

    fn separate(&mut self, leader: &[Site], hint: Option<&Rc<Reply>>, run: &mut Run) -> Running<Rc<Reply>> {
        let cutoff = self.cutoff(run);
        let game = &self.game;
        let (known, refutes) = match hint {
            Some(hint) => {
                (hint.clone(), game.follower_demand(&game.remoteness(leader), &hint.remoteness) >= cutoff)
            }
            None => self.known_reply(leader, cutoff, run)?,
        };
        if refutes {
            return Ok(known);
        }
        // The hint nearly refuted the position, so swaps to sites near it usually do.
        if hint.is_some() {
            let position = self.follower.adapt(leader, &known.sites, run)?;
            if position.demand >= cutoff {
                return self.learn(&position, run);
            }
        }
        let position = self.settle(leader, &known.sites, run)?;
        self.learn(&position, run)
    }

    fn probe(&mut self, leader: &[Site], run: &mut Run) -> Running {
        let (known, _) = self.known_reply(leader, f64::INFINITY, run)?;
        let position = self.settle(leader, &known.sites, run)?;
        if position.proven || position.follower != known.sites {
            self.learn(&position, run)?;
        }
        Ok(())
    }

    fn family(&mut self) -> &mut Family {
        &mut self.family
    }
}

/// Values positions by a fixed family of replies: the restricted leader's problem.
pub(crate) struct FamilyOracle<'a> {
    pub game: &'a SearchGame,
    pub family: &'a mut Family,
    /// The best position so far, and the most that a reply of the family wins against it.
    pub best: Vec<Site>,
    pub value: f64,
}

impl Oracle for FamilyOracle<'_> {
    fn cutoff(&self, _: &Run) -> f64 {
        self.game.precision.cutoff_below(self.value)
    }

    fn separate(&mut self, leader: &[Site], _: Option<&Rc<Reply>>, run: &mut Run) -> Running<Rc<Reply>> {
        let cutoff = self.cutoff(run);
        let (reply, demand) = self.family.strongest(self.game, leader, cutoff, run)?;
        if demand < cutoff {
            self.best = leader.to_vec();
            self.value = demand;
        }
        Ok(reply)
    }

    fn family(&mut self) -> &mut Family {
        self.family
    }

    fn is_restricted(&self) -> bool {
        true
    }
}
