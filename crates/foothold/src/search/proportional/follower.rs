//! The follower's problem: the same tree, against a leader who stays put.

use std::rc::Rc;

use super::interchange::{ProportionalInterchange, sorted};
use super::matrix::{PullMatrix, View, whole};
use super::node::FractionalNode;
use super::tree::{self, Rival};
use crate::model::{Firm, SearchGame, Site};
use crate::run::{Position, Run, Running, Status};
use crate::search::common::branch::Slice;
use crate::search::common::cut::Cut;
use crate::search::common::follower::{Aim, Follower};
use crate::search::common::multistart::{Multistart, Range};
use crate::search::common::open_or_ban::Subproblem;

/// Replies that are tried as they are, and as starts. More refute more positions, but each costs a pass for every store.
const RECENT: usize = 32;

pub(crate) struct PullFollower {
    interchange: ProportionalInterchange,
    view: View,
}

impl PullFollower {
    pub fn new(matrix: &Rc<PullMatrix>) -> Self {
        Self {
            interchange: ProportionalInterchange::new(matrix, RECENT),
            view: View::new(matrix, Firm::Follower),
        }
    }
}

impl Follower for PullFollower {
    fn game(&self) -> &SearchGame {
        &self.view.matrix.game
    }

    fn remember(&mut self, reply: &[Site]) {
        self.interchange.remember(reply);
    }

    fn strongest(&mut self, leader: &[Site], enough: f64, run: &mut Run) -> Running<(Vec<Site>, bool)> {
        self.interchange.face(whole(leader), leader, run)?;
        self.interchange.strongest(enough, run).map(|(reply, won)| (reply, won >= enough))
    }

    fn swaps(
        &mut self,
        leader: &[Site],
        start: &[Site],
        enough: f64,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Site>> {
        self.interchange.face(whole(leader), leader, run)?;
        let multistart = Multistart::new(start, self.interchange.recent(), budget);
        let improve = |reply: &mut Vec<Site>, range, run: &mut Run| {
            let won;
            (*reply, won) = self.interchange.improve(reply, range, usize::MAX, f64::INFINITY, run)?;
            Ok(won)
        };
        multistart.search(improve, |won| won >= enough, run).map(sorted)
    }

    fn short_steps(&mut self, leader: &[Site], start: &[Site], run: &mut Run) -> Running<Vec<Site>> {
        self.interchange.face(whole(leader), leader, run)?;
        Ok(sorted(self.interchange.improve(start, Range::Nearby, usize::MAX, f64::INFINITY, run)?.0))
    }

    fn quick_ceiling(&mut self, position: &Position, run: &mut Run) -> Running<f64> {
        let game = self.game().clone();
        let mut cut = Cut::default();
        self.view.face(whole(&position.leader), run)?;
        self.view.stand(whole(&[]), run)?;
        self.view.cut(whole(&position.follower), &game.sites_of(Firm::Follower), &mut cut, run)?;
        Ok(game.total - cut.bound(game.r))
    }

    fn exhaust(&mut self, position: &mut Position, aim: Aim, run: &mut Run) -> Running<bool> {
        let game = self.game().clone();
        self.interchange.face(whole(&position.leader), &position.leader, run)?;
        self.view.face(whole(&position.leader), run)?;
        let mut root = FractionalNode::new(
            Subproblem::root(self.interchange.allowed(&game.sites()), game.r),
            &position.follower,
        );
        let mut leader = StillLeader { game: &game, interchange: &mut self.interchange, position, aim };
        if !tree::ascend(&mut root, true, &mut self.view, &mut leader, run)? {
            return Ok(true);
        }
        // The search may take long, and the root's ceiling may already be within the gap that the user accepts.
        if run.best.status == Status::Unproven {
            run.offer(leader.position)?;
        }
        let mut slice = Slice::of(aim.until.saturating_sub(run.work()), run);
        tree::search(root, 1.0, &mut self.view, &mut leader, &mut slice, run)?;
        Ok(slice.rest.is_empty())
    }
}

struct StillLeader<'a> {
    game: &'a SearchGame,
    interchange: &'a mut ProportionalInterchange,
    position: &'a mut Position,
    aim: Aim,
}

impl Rival for StillLeader<'_> {
    fn cutoff(&self, _: &Run) -> f64 {
        let wanted = self.position.demand + self.aim.margin;
        if self.position.demand >= self.aim.enough { f64::MIN } else { self.game.total - wanted }
    }

    fn cut(
        &mut self,
        view: &mut View,
        node: &FractionalNode,
        step: usize,
        cut: &mut Cut,
        run: &mut Run,
    ) -> Running {
        if step == 0 {
            view.stand(whole(&node.sites.open), run)?;
        }
        view.cut(node.fractional(), &node.sites.candidates, cut, run)
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        if self.interchange.won(sites, run)? > self.position.demand {
            let reply =
                sorted(self.interchange.improve(sites, Range::Anywhere, usize::MAX, f64::INFINITY, run)?.0);
            run.spend(self.game.valuing_work(self.game.p + self.game.r))?;
            self.position.demand = self.game.demand(&self.position.leader, &reply);
            self.position.follower = reply;
        }
        Ok(())
    }

    fn report(&mut self, bound: f64, _: &mut Run) -> Running {
        self.position.ceiling =
            self.position.ceiling.min(self.game.precision.round_down(self.game.total - bound));
        Ok(())
    }
}
