//! The leader's problem: the same tree, against a follower who replies to each node's fractional sites.

use std::rc::Rc;

use super::interchange::ProportionalInterchange;
use super::matrix::{PullMatrix, View, whole};
use super::node::FractionalNode;
use super::tree::{self, Rival};
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::cut::Cut;
use crate::search::common::family::Family;
use crate::search::common::leader::{BoundSink, LeaderSearch, RootFindings};
use crate::search::common::multistart::Range;
use crate::search::common::open_or_ban::Subproblem;
use crate::search::common::oracle::{BestReplyOracle, Oracle};
use crate::search::common::tree::TreeKind;

/// A proof's fractions are lost between slices, so its slices are long. This is their work for each customer-site pair.
const SLICE_PER_PAIR: usize = 200;
/// Below this, an LP value is zero.
const ZERO: f64 = 1e-6;
/// Replies that each node tries as they are. More give better cuts, but each costs a pass for every store.
const RECENT: usize = 8;
/// The follower's loss from keeping off the candidates, as a share of a node's gap, that is worth branching on.
const CONTESTED: f64 = 0.1;

pub(crate) struct PullSearch {
    interchange: ProportionalInterchange,
    view: View,
}

impl PullSearch {
    pub fn new(matrix: &Rc<PullMatrix>) -> Self {
        Self {
            interchange: ProportionalInterchange::new(matrix, RECENT),
            view: View::new(matrix, Firm::Leader),
        }
    }
}

impl LeaderSearch for PullSearch {
    fn plan(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        oracle: &mut dyn Oracle,
        report: BoundSink,
        run: &mut Run,
    ) -> Running<RootFindings> {
        let matrix = self.view.matrix.clone();
        let trees = vec![TreeKind::Mixture];
        let mut root = FractionalNode::new(Subproblem::root(candidates.to_vec(), matrix.game.p), start);
        let mut follower = Replier::new(&matrix, &mut self.interchange, oracle, report);
        if tree::ascend(&mut root, true, &mut self.view, &mut follower, run)? {
            return Ok(RootFindings { candidates: root.sites.candidates, trees });
        }
        follower.report(follower.cutoff(run), run).map(|()| RootFindings { candidates: Vec::new(), trees })
    }

    fn plan_proof(&mut self, oracle: &mut BestReplyOracle, run: &mut Run) -> Running<RootFindings> {
        let game = self.view.matrix.game.clone();
        let start = run.leader();
        oracle.family.learn(&game, &run.best.follower);
        self.plan(&game.sites_of(Firm::Leader), &start, oracle, &mut |bound, run| run.raise_bound(bound), run)
    }

    /// There is one kind of tree. It takes a branch's groups for one, which only adds positions.
    fn explore(
        &mut self,
        branch: Branch,
        _: TreeKind,
        oracle: &mut dyn Oracle,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Branch>> {
        let matrix = self.view.matrix.clone();
        let mut unreported = |_, _: &mut Run| Ok(());
        let share = branch.share;
        let least =
            if share > 0.0 && budget > 0 { SLICE_PER_PAIR * matrix.game.n() * matrix.game.m } else { 0 };
        let mut slice = Slice::of(budget.max(least as u64), run);
        let node = FractionalNode::new(Subproblem::of_branch(branch, matrix.game.p), &run.leader());
        tree::search(
            node,
            share,
            &mut self.view,
            &mut Replier::new(&matrix, &mut self.interchange, oracle, &mut unreported),
            &mut slice,
            run,
        )?;
        Ok(slice.rest)
    }
}

struct Replier<'a> {
    matrix: &'a PullMatrix,
    interchange: &'a mut ProportionalInterchange,
    oracle: &'a mut dyn Oracle,
    report: BoundSink<'a>,
    /// The reply of the last cut.
    reply: Vec<Site>,
    /// With exclusive sites: a good reply, if it could take any candidate.
    free: Vec<Site>,
}

impl<'a> Replier<'a> {
    fn new(
        matrix: &'a PullMatrix,
        interchange: &'a mut ProportionalInterchange,
        oracle: &'a mut dyn Oracle,
        report: BoundSink<'a>,
    ) -> Self {
        for reply in oracle.family().iter().take(2).rev() {
            interchange.remember(&reply.sites);
        }
        let free = oracle.family().iter().next().map(|reply| reply.sites.clone()).unwrap_or_default();
        Self { matrix, interchange, oracle, report, reply: Vec::new(), free }
    }

    /// The family's reply that wins most against the leader that the interchange faces.
    fn strongest_known(&mut self, run: &mut Run) -> Running<Vec<Site>> {
        let mut best = &[][..];
        let mut most = f64::NEG_INFINITY;
        for reply in self.oracle.family().iter() {
            let won = self.interchange.won(&reply.sites, run)?;
            if won > most {
                best = &reply.sites;
                most = won;
            }
        }
        Ok(self.interchange.allowed(best))
    }

    fn reply_to(&mut self, node: &FractionalNode, step: usize, run: &mut Run) -> Running<Vec<Site>> {
        let game = &self.matrix.game;
        // A reply on a candidate can be removed, which spoils a cut. With one site to open, that spoils only its own gain.
        let has_room =
            node.sites.to_open > 1 && node.sites.open.len() + node.sites.candidates.len() + game.r <= game.m;
        let kept_clear = if has_room { &node.sites.candidates[..] } else { &[] };
        let taken = node.sites.open.iter().chain(kept_clear);
        match node.sites.to_open {
            1 => self.interchange.face(
                whole(&node.sites.open).chain([(node.sites.candidates[node.favourite()], 1.0)]),
                taken,
                run,
            )?,
            _ => self.interchange.face(whole(&node.sites.open).chain(node.fractional()), taken, run)?,
        }
        if self.oracle.is_restricted() {
            return self.strongest_known(run);
        }
        let (start, turns) = match step {
            0 => (
                self.interchange.strongest(f64::INFINITY, run)?.0,
                if node.sites.to_open == 1 { 0 } else { game.r },
            ),
            _ => (std::mem::take(&mut self.reply), 1),
        };
        let (reply, _) = self.interchange.improve(&start, Range::Nearby, turns, f64::INFINITY, run)?;
        if step == 0 {
            self.interchange.remember(&reply);
        }
        Ok(reply)
    }
}

impl Rival for Replier<'_> {
    fn cutoff(&self, run: &Run) -> f64 {
        self.oracle.cutoff(run)
    }

    fn cut(
        &mut self,
        view: &mut View,
        node: &FractionalNode,
        step: usize,
        cut: &mut Cut,
        run: &mut Run,
    ) -> Running {
        self.reply = self.reply_to(node, step, run)?;
        view.face(whole(&self.reply), run)?;
        view.stand(whole(&node.sites.open), run)?;
        view.cut(node.fractional(), &node.sites.candidates, cut, run)?;
        view.allow_for_removal(&self.reply, &node.sites.candidates, cut);
        Ok(())
    }

    fn consider(&mut self, sites: &[Site], run: &mut Run) -> Running {
        if !self.oracle.is_restricted() {
            let cutoff = self.cutoff(run);
            self.interchange.face(whole(sites), sites, run)?;
            let (known, _) = self.interchange.strongest(cutoff, run)?;
            let (reply, won) = self.interchange.improve(&known, Range::Nearby, usize::MAX, cutoff, run)?;
            if won >= cutoff {
                self.interchange.remember(&reply);
                return Ok(());
            }
        }
        self.oracle.separate(sites, None, run).map(|reply| self.interchange.remember(&reply.sites))
    }

    fn report(&mut self, bound: f64, run: &mut Run) -> Running {
        (self.report)(bound, run)
    }

    /// With exclusive sites, the candidate that the follower misses most, if that explains much of the gap.
    fn contested(&mut self, node: &FractionalNode, run: &mut Run) -> Running<Option<Site>> {
        if !self.matrix.game.is_exclusive || self.oracle.is_restricted() {
            return Ok(None);
        }
        self.interchange.face(whole(&node.sites.open).chain(node.fractional()), &node.sites.open, run)?;
        self.reply.retain(|site| !node.sites.candidates.contains(site));
        let before = self.interchange.won(&self.reply, run)?;
        let won;
        (self.free, won) =
            self.interchange.improve(&self.free, Range::Nearby, self.matrix.game.r, f64::INFINITY, run)?;
        let x = |site: &Site| node.fractional().find(|(other, _)| other == site).map_or(0.0, |(_, x)| x);
        let wanted = self
            .free
            .iter()
            .copied()
            .filter(|site| node.sites.candidates.contains(site))
            .max_by(|a, b| x(a).total_cmp(&x(b)));
        let is_contested = won - before > CONTESTED * (self.cutoff(run) - node.bound);
        Ok(if is_contested { wanted } else { None })
    }
}

/// For kernel search's LP: the cut of the reply that seems to do best against fractional sites.
pub(crate) fn tightest_cut(
    matrix: &Rc<PullMatrix>,
    family: &Family,
    x: &[f64],
    run: &mut Run,
) -> Running<Cut> {
    let game = &matrix.game;
    let mut cut = Cut::default();
    let sites = game.sites();
    let mut follower = View::new(matrix, Firm::Follower);
    let mut leader = View::new(matrix, Firm::Leader);
    let fractional = sites.iter().copied().zip(x.iter().copied()).filter(|&(_, x)| x > ZERO);
    follower.face(fractional.clone(), run)?;
    let mut best = &[][..];
    let mut least = f64::INFINITY;
    for reply in family.iter() {
        let left = |site: Site| if game.is_exclusive { 1.0 - x[site.index()] } else { 1.0 };
        let kept = follower.stand(reply.sites.iter().map(|&site| (site, left(site))), run)?;
        if kept < least {
            best = &reply.sites;
            least = kept;
        }
    }
    leader.face(whole(best), run)?;
    leader.stand(whole(&[]), run)?;
    leader.cut(fractional, &sites, &mut cut, run)?;
    leader.allow_for_removal(best, &sites, &mut cut);
    Ok(cut)
}
