//! The seam between the oracle and whatever finds the follower's replies.

use crate::model::{SearchGame, Site};
use crate::run::{Position, Run, Running};

/// When the search for a reply may end.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// A reply that wins this much need not be the best.
    pub enough: f64,
    /// A reply is worth finding only if it wins more than this above the best so far.
    pub margin: f64,
    /// The search gives up once the run has done this much work.
    pub until: u64,
}

pub(crate) trait Follower {
    fn game(&self) -> &SearchGame;

    fn remember(&mut self, reply: &[Site]);

    /// The remembered reply that wins most, or the first that wins `enough`, and whether it surely does.
    fn strongest(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<(Vec<Site>, bool)>;

    /// Swaps from `start`, which may be empty. Spends up to `budget` work on other starts while no reply wins `enough`.
    fn swaps(
        &mut self,
        leader: &[Site],
        start: &[Site],
        enough: f64,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Site>>;

    /// Rougher swaps, in which the stores of `start` move only by short steps.
    fn short_steps(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Vec<Site>>;

    /// What no reply passes, where that takes only a pass over the pairs and a proof may take far longer.
    fn quick_ceiling(&mut self, _: &Position, _: &mut Run) -> Running<f64> {
        Ok(self.game().total)
    }

    /// Searches until the reply is the best within the margin, or wins enough, and returns whether it got there.
    /// If not, or if the run is stopped, `position` holds the best found and a valid ceiling.
    fn exhaust(&mut self, position: &mut Position, aim: Aim, run: &mut Run) -> Running<bool>;
}

impl dyn Follower {
    /// A good reply, by swaps from `start`, which may be empty.
    pub fn good_reply(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Position> {
        let reply = self.swaps(leader, start, f64::INFINITY, 0, run)?;
        self.value(leader, reply, run)
    }

    /// A rougher one, by short steps.
    pub fn adapt(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Position> {
        let reply = self.short_steps(leader, start, run)?;
        self.value(leader, reply, run)
    }

    pub fn value(&self, leader: &[Site], follower: Vec<Site>, run: &mut Run) -> Running<Position> {
        let game = self.game();
        run.spend(game.valuing_work(leader.len() + game.r))?;
        Ok(Position {
            leader: leader.to_vec(),
            demand: game.demand(leader, &follower),
            follower,
            ceiling: game.total,
            proven: false,
        })
    }

    /// Offers the run a position whose reply is not proven, in case it stops.
    pub fn offer_unproven(&mut self, position: &mut Position, run: &mut Run) -> Running {
        run.offer(position)?;
        if run.leader() == position.leader {
            position.ceiling =
                if self.game().r == 0 { position.demand } else { self.quick_ceiling(position, run)? };
            position.ceiling = self.game().precision.round_down(position.ceiling);
            run.offer(position)?;
        }
        Ok(())
    }

    /// Improves the reply until it is proven best or wins `enough`, or the run's work reaches `until`, and offers the
    /// position to the run. If the run stops, it is offered what there is by then.
    pub fn prove_and_offer(
        &mut self,
        position: &mut Position,
        enough: f64,
        until: u64,
        run: &mut Run,
    ) -> Running {
        let finished = self.prove(position, enough, until, run);
        run.offer(position).and(finished)
    }

    /// The same, with no offer.
    pub fn prove(&mut self, position: &mut Position, enough: f64, until: u64, run: &mut Run) -> Running {
        let precision = self.game().precision;
        if self.game().r == 0 {
            position.ceiling = position.demand;
        } else if !self.exhaust(position, Aim { enough, margin: precision.follower_margin(), until }, run)? {
            return Ok(());
        }
        if position.demand < enough {
            position.proven = true;
            position.ceiling = precision.proven_ceiling(position.demand).min(position.ceiling);
        }
        Ok(())
    }

    /// Lowers the position's ceiling to `slack` above its reply, which takes less than a proof, and offers it to the run.
    pub fn offer_within(&mut self, position: &mut Position, slack: f64, run: &mut Run) -> Running {
        let precision = self.game().precision;
        if slack <= precision.follower_margin() || self.game().r == 0 {
            return Ok(());
        }
        let finished =
            self.exhaust(position, Aim { enough: f64::INFINITY, margin: slack, until: u64::MAX }, run);
        if finished.is_ok() {
            position.ceiling = position.ceiling.min(precision.round_down(position.demand + slack));
        }
        run.offer(position).and(finished.map(drop))
    }
}
