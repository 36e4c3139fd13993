//! Depth-first search over regions, which finds its replies as it goes.

use std::rc::Rc;

use super::node::{Group, Node};
use super::penalties::Sieve;
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::oracle::Judge;
use crate::search::common::tree::Tree;
use crate::search::nearest::interchange::{Range, Scout, Sketched};
use crate::search::nearest::quantised::Row;
use crate::search::nearest::ranked::Arena;

/// Replies that each node tries as they are. More cost more than they prune.
const RECENT: usize = 16;
/// The most replies that sift one node.
const SIFTS: usize = 3;

pub(crate) struct RegionTree {
    arena: Rc<Arena>,
    scout: Scout,
    sieve: Sieve,
    held: Row,
    favourites: Vec<Site>,
}

impl RegionTree {
    pub fn new(arena: &Rc<Arena>) -> Self {
        let (sieve, held, favourites) = Default::default();
        Self { arena: arena.clone(), scout: Scout::new(arena, RECENT), sieve, held, favourites }
    }

    /// Bounds a node and shrinks its regions. Returns whether it lives.
    fn examine(&mut self, node: &mut Node, judge: &mut dyn Judge, run: &mut Run) -> Running<bool> {
        let (arena, limit) = (&*self.arena, self.arena.sketch.scale.limit(judge.cutoff(run)));
        run.spend(300 + arena.sketch.copies(5 * node.groups.len()))?;
        self.held.clone_from(arena.sketch.stores(Firm::Leader));
        node.groups.iter().for_each(|group| arena.sketch.join(&mut self.held, &group.region.row));
        node.reply.take().inspect(|reply| self.scout.promote(reply));
        let (known, won) = self.scout.strongest(&self.held, limit, run)?;
        if won > limit {
            return Ok(false);
        }
        // With one store left to place the sieve is exact, and no reply to whole regions is needed.
        let is_last =
            node.groups.iter().filter(|group| group.has_choice()).map(|group| group.stores).sum::<usize>()
                == 1;
        let (reply, won) = if is_last {
            (known, won)
        } else {
            self.scout.adapt(&self.held, &known.sites, Range::Nearby, limit, run)?
        };
        if won > limit {
            return Ok(false);
        }
        let mut tried = vec![node.reply.insert(reply).clone()];
        if !self.sieve.start(arena, node) {
            return Ok(true);
        }
        for round in 0..if is_last { 8 * SIFTS } else { SIFTS } {
            if round > 0 {
                let Some(reply) = self.refute_favourites(node, &tried, limit, judge, run)? else { break };
                tried.push(reply);
            }
            if !self.sieve.sift(&self.arena, node, &tried[round].row, limit, run)? {
                return Ok(false);
            }
        }
        self.sieve.finish(&self.arena, node, run).map(|()| true)
    }

    /// A reply not yet `tried` that refutes the sites that the sieve likes best.
    fn refute_favourites(
        &mut self,
        node: &Node,
        tried: &[Rc<Sketched>],
        limit: i64,
        judge: &mut dyn Judge,
        run: &mut Run,
    ) -> Running<Option<Rc<Sketched>>> {
        let is_new = |reply: &Rc<Sketched>| !tried.iter().any(|other| Rc::ptr_eq(other, reply));
        let leader = self.sieve.favourites(&self.arena, node, &mut self.favourites);
        let (known, won) = self.scout.strongest(leader, i64::MAX, run)?;
        if won > limit && is_new(&known) {
            return Ok(Some(known));
        }
        let (mut reply, won) = self.scout.adapt(leader, &known.sites, Range::Nearby, i64::MAX, run)?;
        if won <= limit {
            if self.favourites.len() > self.arena.game.p {
                return Ok(None);
            }
            // Either these sites are the best so far, or a reply of another kind is needed hereabouts.
            self.favourites.sort_unstable();
            reply = self.scout.remember(&judge.judge(&self.favourites, None, run)?.sites);
        }
        Ok(Some(reply).filter(is_new))
    }
}

impl Tree for RegionTree {
    fn search(&mut self, branch: Branch, judge: &mut dyn Judge, slice: &mut Slice, run: &mut Run) -> Running {
        judge.family().iter().take(2).for_each(|reply| drop(self.scout.remember(&reply.sites)));
        let mut nodes = vec![Node::new(&self.arena, &branch, run)?];
        while let Some(mut node) = nodes.pop() {
            if self.examine(&mut node, judge, run)? {
                if !node.groups.iter().any(Group::has_choice) {
                    let mut leader: Vec<Site> =
                        node.groups.iter().flat_map(|group| group.region.sites.clone()).collect();
                    leader.sort_unstable();
                    self.scout.remember(&judge.judge(&leader, None, run)?.sites);
                }
                node.split(&self.arena, &mut nodes, run)?;
            }
            if run.work() >= slice.until {
                break;
            }
        }
        slice.rest.extend(nodes.into_iter().rev().map(Node::into_branch));
        Ok(())
    }
}
