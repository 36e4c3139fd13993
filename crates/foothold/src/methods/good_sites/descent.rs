//! A descent on the leader's sites, against good replies and not proven ones.
//!
//! A move is a small branch of the region tree: one store goes anywhere, or a few neighbouring stores all
//! shift a little at once.

use std::rc::Rc;

use crate::model::Site;
use crate::run::{MILLISECOND, Position, Run, Running, Status};
use crate::search::{BestReplyOracle, Branch, Family, LeaderSearch, Oracle, PreparedGame, Reply, TreeKind};
use crate::support::order::sort_by_value;
use crate::support::random::Random;

/// The most work of one move. A move that is cut short still finds the better sites that it tries first.
const EACH_MOVE: u64 = 30 * MILLISECOND;
/// The most stores that shift at once, and the most sites that each chooses from. A shift costs up to their power.
const SHIFTED: usize = 4;
const SHIFT_SITES: usize = 16;
/// The largest fraction of all sites that one store shifts among, so that the stores' choices stay apart.
const MAX_SHIFT_FRACTION: f64 = 1.0 / 12.0;
/// Shifts overlap, so a descent need not try one for every store.
const STORES_PER_SHIFT: usize = 3;

/// Values positions by good replies, and moves to each position that seems better.
pub(super) struct Descent<'a> {
    pub prepared: &'a PreparedGame,
    pub oracle: &'a mut BestReplyOracle,
    pub position: Position,
}

impl Descent<'_> {
    /// Moves until no move gains, or the run's work reaches `until`. Returns where it has got to.
    pub fn run(
        mut self,
        search: &mut dyn LeaderSearch,
        random: &mut Random,
        until: u64,
        run: &mut Run,
    ) -> Running<Position> {
        let stores = self.prepared.game.p;
        // Each store has a turn at each kind of move. The dearer shifts come only once the jumps have failed.
        let shifts = if stores > 1 { stores.div_ceil(STORES_PER_SHIFT) } else { 0 };
        let mut turn = 0;
        let mut failed = 0;
        while failed < stores + shifts && run.work() < until && self.cutoff(run) > run.best.lower_bound {
            let leader = &self.position.leader;
            let before = self.position.demand;
            turn = (turn + 1) % stores;
            let branch = if failed < stores {
                jump(self.prepared, leader, turn)
            } else {
                shift(self.prepared, leader, random.below(stores))
            };
            search.explore(branch, TreeKind::Regions, &mut self, (until - run.work()).min(EACH_MOVE), run)?;
            failed = if self.position.demand < before { 0 } else { failed + 1 };
        }
        Ok(self.position)
    }
}

impl Oracle for Descent<'_> {
    fn cutoff(&self, _: &Run) -> f64 {
        self.prepared.game.precision.cutoff_below(self.position.demand)
    }

    fn separate(&mut self, leader: &[Site], _: Option<&Rc<Reply>>, run: &mut Run) -> Running<Rc<Reply>> {
        let cutoff = self.cutoff(run);
        let (known, refutes) = self.oracle.known_reply(leader, cutoff, run)?;
        if refutes {
            return Ok(known);
        }
        let mut tried = self.oracle.rough_reply(leader, &known.sites, cutoff, run)?;
        let reply = self.oracle.learn(&tried, run)?;
        if tried.demand < cutoff {
            if run.best.status == Status::Unproven {
                self.oracle.follower.offer_unproven(&mut tried, run)?;
            }
            self.position = tried;
        }
        Ok(reply)
    }

    fn family(&mut self) -> &mut Family {
        &mut self.oracle.family
    }
}

/// The positions in which one store has gone anywhere.
fn jump(prepared: &PreparedGame, leader: &[Site], store: usize) -> Branch {
    Branch::around([&leader[..store], &leader[store + 1..]].concat(), &prepared.leaders_sites)
}

/// The positions in which a store and those nearest to it each stay near their sites.
fn shift(prepared: &PreparedGame, leader: &[Site], store: usize) -> Branch {
    let mut stores = leader.to_vec();
    sort_by_value(&mut stores, |site| prepared.clusters.apart(leader[store], site).into());
    let mut groups: Vec<Vec<Site>> = stores.iter().map(|&site| vec![site]).collect();
    for (index, &site) in stores.iter().enumerate().take(SHIFTED) {
        let mut near = prepared.clusters.nearest(
            site,
            &prepared.leaders_sites,
            SHIFT_SITES.min((prepared.game.m as f64 * MAX_SHIFT_FRACTION) as usize),
        );
        near.retain(|site| !groups.iter().flatten().any(|taken| taken == site));
        groups[index].extend(near);
    }
    Branch::of_groups(groups.iter().map(|sites| (&sites[..], 1)), 0.0)
}
