//! The seam between the oracle and whatever finds the follower's replies.

use crate::model::{SearchGame, Site};
use crate::run::{Position, Run, Running};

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

    /// Searches until the reply is the best, within the margin, or wins `enough`. If the run is stopped,
    /// `position` holds the best found and a valid ceiling.
    fn exhaust(&mut self, position: &mut Position, enough: f64, run: &mut Run) -> Running;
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

    /// Improves the reply until it is proven best or wins `enough`.
    pub fn prove(&mut self, position: &mut Position, enough: f64, run: &mut Run) -> Running {
        if self.game().r == 0 {
            position.ceiling = position.demand;
        } else {
            self.exhaust(position, enough, run)?;
        }
        if position.demand < enough {
            position.proven = true;
            position.ceiling = self.game().precision.proven_ceiling(position.demand).min(position.ceiling);
        }
        Ok(())
    }

    /// Proves the reply and offers the position to the run, or what there is of it when the run stops.
    pub fn prove_and_offer(&mut self, position: &mut Position, enough: f64, run: &mut Run) -> Running {
        let finished = self.prove(position, enough, run);
        run.offer(position)?;
        finished
    }
}
