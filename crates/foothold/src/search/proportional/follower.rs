//! The follower's problem: the same tree, against a leader who stays put.

use std::rc::Rc;

use super::interchange::{Scout, sorted};
use super::matrix::{Field, View, whole};
use super::node::Node;
use super::tree::{self, Rival};
use crate::model::{Firm, Game, Site};
use crate::run::{Position, Run, Running};
use crate::search::common::branch::Slice;
use crate::search::common::cut::Cut;
use crate::search::common::follower::Follower;

pub(crate) struct PullFollower {
    scout: Scout,
    view: View,
}

impl PullFollower {
    pub fn new(field: &Rc<Field>) -> Self {
        Self { scout: Scout::new(field, 32), view: View::new(field, Firm::Follower) }
    }
}

impl Follower for PullFollower {
    fn game(&self) -> &Game {
        &self.view.field.game
    }

    fn remember(&mut self, reply: &[Site]) {
        self.scout.remember(reply);
    }

    fn strongest(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<(Vec<Site>, bool)> {
        self.scout.face(whole(leader), leader, run)?;
        self.scout.strongest(enough, run).map(|(reply, won)| (reply, won >= enough))
    }

    fn swaps(
        &mut self,
        leader: &[Site],
        start: &[Site],
        enough: f64,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Site>> {
        self.scout.face(whole(leader), leader, run)?;
        let (until, mut best, mut most) = (run.work() + budget, Vec::new(), f64::NEG_INFINITY);
        let others: Vec<Vec<Site>> =
            self.scout.recent().filter(|_| budget > 0).map(<[Site]>::to_vec).collect();
        for start in [start, &[]].into_iter().chain(others.iter().map(Vec::as_slice)) {
            let (near, _) = self.scout.improve(start, true, usize::MAX, f64::INFINITY, run)?;
            let (reply, won) = self.scout.improve(&near, false, usize::MAX, f64::INFINITY, run)?;
            if won > most {
                (best, most) = (reply, won);
            }
            if most >= enough || run.work() >= until {
                break;
            }
        }
        Ok(sorted(best))
    }

    fn short_steps(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Vec<Site>> {
        self.scout.face(whole(leader), leader, run)?;
        Ok(sorted(self.scout.improve(start, true, usize::MAX, f64::INFINITY, run)?.0))
    }

    fn exhaust(&mut self, position: &mut Position, enough: f64, run: &mut Run) -> Running {
        let game = self.game().clone();
        self.scout.face(whole(&position.leader), &position.leader, run)?;
        self.view.face(whole(&position.leader), run)?;
        let mut root = Node::new(Vec::new(), self.scout.allowed(&game.sites()), game.r, &position.follower);
        let mut leader = StillLeader { game: &game, scout: &mut self.scout, position, enough };
        if tree::ascend(&mut root, true, &mut self.view, &mut leader, run)? {
            tree::search(
                root,
                1.0,
                &mut self.view,
                &mut leader,
                &mut Slice { until: u64::MAX, rest: Vec::new() },
                run,
            )?;
        }
        Ok(())
    }
}

struct StillLeader<'a> {
    game: &'a Game,
    scout: &'a mut Scout,
    position: &'a mut Position,
    enough: f64,
}

impl Rival for StillLeader<'_> {
    fn cutoff(&self, _: &Run) -> f64 {
        let wanted = self.position.demand + self.game.precision.follower_margin();
        if self.position.demand >= self.enough { f64::MIN } else { self.game.total - wanted }
    }

    fn cut(&mut self, view: &mut View, node: &Node, step: usize, cut: &mut Cut, run: &mut Run) -> Running {
        if step == 0 {
            view.stand(whole(&node.open), run)?;
        }
        view.cut(node.fractional(), &node.candidates, cut, run)
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        if self.scout.won(sites, run)? > self.position.demand {
            let reply = sorted(self.scout.improve(sites, false, usize::MAX, f64::INFINITY, run)?.0);
            run.spend(self.game.valuing(self.game.p + self.game.r))?;
            (self.position.demand, self.position.follower) =
                (self.game.demand(&self.position.leader, &reply), reply);
        }
        Ok(())
    }

    fn report(&mut self, bound: f64, _: &mut Run) -> Running {
        self.position.ceiling =
            self.position.ceiling.min(self.game.precision.round_down(self.game.total - bound));
        Ok(())
    }
}
