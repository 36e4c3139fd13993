//! Depth-first search over regions, which finds its replies as it goes.

use std::rc::Rc;

use super::node::{Group, RegionNode};
use super::penalties::Penalties;
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::branch::{Branch, Slice};
use crate::search::common::multistart::Range;
use crate::search::common::oracle::Oracle;
use crate::search::common::tree::Tree;
use crate::search::nearest::interchange::{Interchange, QuantisedReply};
use crate::search::nearest::quantised::RemotenessRow;
use crate::search::nearest::ranked::RankedGame;

/// Replies that each node tries as they are. More cost more than they prune.
const RECENT: usize = 16;
/// The most replies that penalise one node. Each drops fewer sites than the last.
const PENALISING_REPLIES: usize = 3;
/// The same for a node with one store left to place, where penalties are exact and cheaper than its children.
const PENALISING_REPLIES_AT_LAST: usize = 24;

pub(crate) struct RegionTree {
    ranked: Rc<RankedGame>,
    interchange: Interchange,
    penalties: Penalties,
    held: RemotenessRow,
    favourites: Vec<Site>,
}

impl RegionTree {
    pub fn new(ranked: &Rc<RankedGame>) -> Self {
        Self {
            ranked: ranked.clone(),
            interchange: Interchange::new(ranked, RECENT),
            penalties: Penalties::default(),
            held: RemotenessRow::new(),
            favourites: Vec::new(),
        }
    }

    /// Bounds a node and shrinks its regions. Returns whether it lives.
    fn examine(&mut self, node: &mut RegionNode, oracle: &mut dyn Oracle, run: &mut Run) -> Running<bool> {
        let ranked = &*self.ranked;
        let limit = self.ranked.quantised.scale.limit(oracle.cutoff(run));
        run.spend(300 + ranked.quantised.copies(5 * node.groups.len()))?;
        self.held.clone_from(ranked.quantised.stores(Firm::Leader));
        for group in &node.groups {
            ranked.quantised.join(&mut self.held, &group.region.row);
        }
        if let Some(parents) = &node.reply {
            self.interchange.promote(parents);
        }
        let (known, won) = self.interchange.strongest(&self.held, limit, run)?;
        if won > limit {
            return Ok(false);
        }
        // With one store left to place the penalties are exact, and no reply to whole regions is needed.
        let is_last =
            node.groups.iter().filter(|group| group.has_choice()).map(|group| group.stores).sum::<usize>()
                == 1;
        let (reply, won) = if is_last {
            (known, won)
        } else {
            self.interchange.adapt(&self.held, &known.sites, Range::Nearby, limit, run)?
        };
        if won > limit {
            return Ok(false);
        }
        node.reply = Some(reply.clone());
        let mut tried = vec![reply];
        if !self.penalties.start(ranked, node) {
            return Ok(true);
        }
        let rounds = if is_last { PENALISING_REPLIES_AT_LAST } else { PENALISING_REPLIES };
        for round in 0..rounds {
            if round > 0 {
                let Some(reply) = self.refute_favourites(node, &tried, limit, oracle, run)? else { break };
                tried.push(reply);
            }
            if !self.penalties.penalise(&self.ranked, node, &tried[round].row, limit, run)? {
                return Ok(false);
            }
        }
        self.penalties.finish(&self.ranked, node, run).map(|()| true)
    }

    /// A reply not yet `tried` that refutes the sites that the penalties like best.
    fn refute_favourites(
        &mut self,
        node: &RegionNode,
        tried: &[Rc<QuantisedReply>],
        limit: i64,
        oracle: &mut dyn Oracle,
        run: &mut Run,
    ) -> Running<Option<Rc<QuantisedReply>>> {
        let is_new = |reply: &Rc<QuantisedReply>| !tried.iter().any(|other| Rc::ptr_eq(other, reply));
        let leader = self.penalties.favourites(&self.ranked, node, &mut self.favourites);
        let (known, won) = self.interchange.strongest(leader, i64::MAX, run)?;
        if won > limit && is_new(&known) {
            return Ok(Some(known));
        }
        let (mut reply, won) = self.interchange.adapt(leader, &known.sites, Range::Nearby, i64::MAX, run)?;
        if won <= limit {
            if self.favourites.len() > self.ranked.game.p {
                return Ok(None);
            }
            // Either these sites are the best so far, or a reply of another kind is needed hereabouts.
            self.favourites.sort_unstable();
            reply = self.interchange.remember(&oracle.separate(&self.favourites, None, run)?.sites);
        }
        Ok(Some(reply).filter(is_new))
    }
}

impl Tree for RegionTree {
    fn search(
        &mut self,
        branch: Branch,
        oracle: &mut dyn Oracle,
        slice: &mut Slice,
        run: &mut Run,
    ) -> Running {
        for reply in oracle.family().iter().take(2) {
            drop(self.interchange.remember(&reply.sites));
        }
        let mut nodes = vec![RegionNode::new(&self.ranked, &branch, run)?];
        while let Some(mut node) = nodes.pop() {
            if self.examine(&mut node, oracle, run)? {
                if !node.groups.iter().any(Group::has_choice) {
                    let mut leader: Vec<Site> =
                        node.groups.iter().flat_map(|group| group.region.sites.clone()).collect();
                    leader.sort_unstable();
                    self.interchange.remember(&oracle.separate(&leader, None, run)?.sites);
                }
                node.split(&self.ranked, &mut nodes, run)?;
            }
            if run.work() >= slice.until {
                break;
            }
        }
        slice.rest.extend(nodes.into_iter().rev().map(RegionNode::into_branch));
        Ok(())
    }
}
