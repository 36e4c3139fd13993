//! A bound on a node that knows that a store takes only one site of its region.
//!
//! Fix a reply, and let `held` be what it wins if the leader holds every site of every region. Let a site's
//! *penalty* be what it wins on top of that if the site's region shrinks to that site alone. A customer adds
//! only to the penalties in the one region that is nearest to it, and then no more than it would if the other
//! regions shrank too. So a position is worth at least `held` plus the penalties of its sites.
//! The least penalty of each region bounds the node, and a site that would take that sum past the limit is out.

use super::node::{Region, RegionNode};
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::nearest::quantised::{RemotenessRow, Sides};
use crate::search::nearest::ranked::RankedGame;
use crate::search::support::line::Line;

/// What is known of one group's sites.
#[derive(Default)]
struct SiteBounds {
    /// Whether penalties are worked out. If not, the leader keeps the whole region.
    is_penalised: bool,
    sites: Vec<Site>,
    /// For each site, the highest bound so far on the positions that hold it.
    bounds: Vec<i64>,
    /// For each site, what the last reply wins against it in the lines that the region changes.
    won: Vec<u32>,
    /// The leader's row without this region.
    others: RemotenessRow,
}

#[derive(Default)]
pub(crate) struct Penalties {
    groups: Vec<SiteBounds>,
    lines: Vec<u16>,
    after: RemotenessRow,
}

impl Penalties {
    /// Starts on a node. Returns whether any region can be penalised.
    pub fn start(&mut self, ranked: &RankedGame, node: &RegionNode) -> bool {
        let quantised = &ranked.quantised;
        let count = node.groups.len();
        self.groups.resize_with(count, SiteBounds::default);
        self.after.clone_from(quantised.stores(Firm::Leader));
        for (choices, group) in self.groups.iter_mut().zip(&node.groups) {
            choices.sites.clone_from(&group.region.sites);
            choices.is_penalised = group.stores == 1 && group.has_choice();
            choices.bounds.clear();
            choices.bounds.resize(choices.sites.len(), 0);
            choices.others.clone_from(&self.after);
            quantised.join(&mut self.after, &group.region.row);
        }
        self.after.clone_from(&node.groups[count - 1].region.row);
        for (choices, group) in self.groups.iter_mut().zip(&node.groups).rev().skip(1) {
            quantised.join(&mut choices.others, &self.after);
            quantised.join(&mut self.after, &group.region.row);
        }
        self.groups.iter().any(|choices| choices.is_penalised)
    }

    /// Drops the sites that a reply rules out. Returns whether any position is left.
    pub fn penalise(
        &mut self,
        ranked: &RankedGame,
        node: &RegionNode,
        follower: &[Line],
        limit: i64,
        run: &mut Run,
    ) -> Running<bool> {
        let quantised = &ranked.quantised;
        let mut least_penalties = 0;
        let mut bound = 0;
        for (choices, group) in
            self.groups.iter_mut().zip(&node.groups).filter(|(choices, _)| choices.is_penalised)
        {
            let sides = Sides { leader: &choices.others, follower };
            let held = quantised.effect(Firm::Leader, sides, &group.region.row, &mut self.lines);
            quantised.trials(Firm::Leader, sides, &choices.sites, &self.lines, &mut choices.won);
            run.spend(
                30 + quantised.passes(2)
                    + quantised.work(self.lines.len(), choices.sites.len())
                    + 3 * choices.sites.len(),
            )?;
            least_penalties += least(&choices.won) + i64::from(held.elsewhere) - i64::from(held.won);
            bound = i64::from(held.won) + least_penalties;
            if bound > limit {
                return Ok(false);
            }
        }
        for SiteBounds { sites, bounds, won, .. } in
            self.groups.iter_mut().filter(|choices| choices.is_penalised)
        {
            let without = bound - least(won);
            let mut kept = 0;
            for (index, &won) in won.iter().enumerate() {
                sites[kept] = sites[index];
                bounds[kept] = bounds[index].max(without + i64::from(won));
                kept += usize::from(without + i64::from(won) <= limit);
            }
            sites.truncate(kept);
            bounds.truncate(kept);
        }
        Ok(true)
    }

    /// The site with the lowest bound in each penalised region, and every site of the others. Returns their row.
    pub fn favourites(
        &mut self,
        ranked: &RankedGame,
        node: &RegionNode,
        sites: &mut Vec<Site>,
    ) -> &RemotenessRow {
        sites.clear();
        self.after.clone_from(ranked.quantised.stores(Firm::Leader));
        for (choices, group) in self.groups.iter().zip(&node.groups) {
            let lowest = choices.sites.iter().zip(&choices.bounds).min_by_key(|(_, bound)| **bound);
            if let Some((&site, _)) = lowest
                && choices.is_penalised
            {
                sites.push(site);
                ranked.quantised.open(&mut self.after, &[site]);
            } else {
                sites.extend(&choices.sites);
                ranked.quantised.join(&mut self.after, &group.region.row);
            }
        }
        &self.after
    }

    /// Shrinks the node's regions to the sites that are left.
    pub fn finish(&self, ranked: &RankedGame, node: &mut RegionNode, run: &mut Run) -> Running {
        for (choices, group) in self.groups.iter().zip(&mut node.groups) {
            if choices.sites.len() < group.region.sites.len() {
                group.region = Region::new(ranked, &choices.sites, run)?;
            }
        }
        Ok(())
    }
}

fn least(won: &[u32]) -> i64 {
    won.iter().copied().min().unwrap_or(0).into()
}
