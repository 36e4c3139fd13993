//! Judges value the leader's positions that survive the bounds, and supply the replies that refute them.

use std::rc::Rc;

use super::{Arena, Family, Follower, Reply};
use crate::model::{Game, Site};
use crate::run::{Event, Position, Run, Running};

pub(crate) trait Judge {
    /// Only positions worth less than this are of interest.
    fn cutoff(&self, run: &Run) -> f64;

    /// Settles a position: afterwards it is the best so far, or of no interest. `hint` is a reply that
    /// does well against it. Returns a reply that wins at least the cutoff.
    fn judge(&mut self, leader: &[Site], hint: Option<&Rc<Reply>>, run: &mut Run) -> Running<Rc<Reply>>;

    /// A chance to learn a strong reply to a position that looks good to the bounds.
    fn probe(&mut self, leader: &[Site], run: &mut Run) -> Running;

    fn family(&mut self) -> &mut Family;
}

/// Judges by the follower's true best reply, and keeps the best position in the run.
pub(crate) struct TrueJudge {
    pub follower: Follower,
    pub family: Family,
    /// A cutoff below the best position's, for proving an easier bound.
    pub ceiling: f64,
    game: Game,
}

impl TrueJudge {
    pub fn new(arena: &Rc<Arena>) -> Self {
        let (follower, game) = (Follower::new(arena), arena.game.clone());
        let mut family = Family::recent();
        family.learn(&game, &game.sites()[..game.r]);
        Self { follower, family, ceiling: f64::INFINITY, game }
    }

    /// The best of swaps from the strongest known reply and from scratch. Gives up once one wins `enough`.
    pub fn good_reply(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<Position> {
        let (known, _) = self.family.strongest(&self.game, &self.game.reach(leader), enough, run)?;
        let from_known = self.follower.good_reply(leader, &known.sites, run)?;
        if from_known.demand >= enough {
            return Ok(from_known);
        }
        let from_scratch = self.follower.good_reply(leader, &[], run)?;
        Ok(if from_scratch.demand > from_known.demand { from_scratch } else { from_known })
    }

    pub fn learn(&mut self, position: &Position, run: &mut Run) -> Running<Rc<Reply>> {
        run.outcome.iterations += 1;
        run.spend(2_000 + self.game.n() * self.game.r)?;
        run.emit(Event::reply(position))?;
        Ok(self.family.learn(&self.game, &position.follower))
    }
}

impl Judge for TrueJudge {
    fn cutoff(&self, run: &Run) -> f64 {
        run.cutoff().min(self.ceiling)
    }

    fn judge(&mut self, leader: &[Site], hint: Option<&Rc<Reply>>, run: &mut Run) -> Running<Rc<Reply>> {
        let cutoff = self.cutoff(run);
        let reach = self.game.reach(leader);
        let (known, demand) = match hint {
            Some(hint) => (hint.clone(), self.game.follower_demand(&reach, &hint.reach)),
            None => self.family.strongest(&self.game, &reach, cutoff, run)?,
        };
        if demand >= cutoff {
            return Ok(known);
        }
        let mut position = self.follower.good_reply(leader, &known.sites, run)?;
        if position.demand < cutoff {
            position = self.good_reply(leader, cutoff, run)?;
        }
        if position.demand < cutoff {
            self.follower.prove_and_offer(&mut position, cutoff, run)?;
        }
        self.learn(&position, run)
    }

    fn probe(&mut self, leader: &[Site], run: &mut Run) -> Running {
        let cutoff = self.cutoff(run);
        let (known, _) = self.family.strongest(&self.game, &self.game.reach(leader), f64::INFINITY, run)?;
        let mut position = self.follower.good_reply(leader, &known.sites, run)?;
        if position.demand < cutoff {
            self.follower.prove_and_offer(&mut position, cutoff, run)?;
        }
        if position.follower != known.sites {
            self.learn(&position, run)?;
        }
        Ok(())
    }

    fn family(&mut self) -> &mut Family {
        &mut self.family
    }
}

/// Judges by a fixed family of replies: the restricted leader's problem.
pub(crate) struct FamilyJudge<'a> {
    pub game: &'a Game,
    pub family: &'a mut Family,
    /// The best position so far, and the most that a reply of the family wins against it.
    pub best: Vec<Site>,
    pub value: f64,
}

impl Judge for FamilyJudge<'_> {
    fn cutoff(&self, _: &Run) -> f64 {
        self.game.precision.cutoff_below(self.value)
    }

    fn judge(&mut self, leader: &[Site], _: Option<&Rc<Reply>>, run: &mut Run) -> Running<Rc<Reply>> {
        let cutoff = self.cutoff(run);
        let (reply, demand) = self.family.strongest(self.game, &self.game.reach(leader), cutoff, run)?;
        if demand < cutoff {
            (self.best, self.value) = (leader.to_vec(), demand);
        }
        Ok(reply)
    }

    fn probe(&mut self, leader: &[Site], run: &mut Run) -> Running {
        self.judge(leader, None, run).map(drop)
    }

    fn family(&mut self) -> &mut Family {
        self.family
    }
}
