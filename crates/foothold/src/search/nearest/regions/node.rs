//! A set of the leader's positions, as a region for each store.

use std::cell::OnceCell;
use std::rc::Rc;

use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::branch::Branch;
use crate::search::nearest::interchange::QuantisedReply;
use crate::search::nearest::quantised::RemotenessRow;
use crate::search::nearest::ranked::RankedGame;
use crate::support::order::sort_by_value;

pub(super) struct Region {
    /// In the cluster tree's order.
    pub sites: Vec<Site>,
    /// The row of all of them together.
    pub row: RemotenessRow,
    width: i32,
    halves: OnceCell<[Rc<Region>; 2]>,
}

impl Region {
    pub fn new(ranked: &RankedGame, sites: &[Site], run: &mut Run) -> Running<Rc<Self>> {
        run.spend(150 + 10 * sites.len() + ranked.quantised.copies(sites.len()))?;
        let row = ranked.quantised.row_of(sites);
        let width = ranked.clusters.width(sites);
        Ok(Rc::new(Self { sites: sites.to_vec(), row, width, halves: OnceCell::new() }))
    }

    fn halves(&self, ranked: &RankedGame, run: &mut Run) -> Running<&[Rc<Self>; 2]> {
        if let Some(halves) = self.halves.get() {
            return Ok(halves);
        }
        let [first, second] = ranked.clusters.halves(&self.sites).map(|sites| Self::new(ranked, sites, run));
        let halves = [first?, second?];
        Ok(self.halves.get_or_init(|| halves))
    }
}

/// A region, and the number of stores that open in it.
#[derive(Clone)]
pub(super) struct Group {
    pub region: Rc<Region>,
    pub stores: usize,
}

impl Group {
    pub fn has_choice(&self) -> bool {
        self.region.sites.len() > self.stores
    }
}

#[derive(Clone)]
pub(super) struct RegionNode {
    /// No two share a site.
    pub groups: Vec<Group>,
    /// The reply that did best against the node's parent.
    pub reply: Option<Rc<QuantisedReply>>,
    share: f64,
}

impl RegionNode {
    pub fn new(ranked: &RankedGame, branch: &Branch, run: &mut Run) -> Running<Self> {
        let mut groups = Vec::new();
        for (sites, stores) in branch.groups(ranked.game.p) {
            let mut sites = sites.to_vec();
            sort_by_value(&mut sites, |site| ranked.clusters.place(site) as f64);
            groups.push(Group { region: Region::new(ranked, &sites, run)?, stores });
        }
        Ok(Self { groups, reply: None, share: branch.share })
    }

    pub fn into_branch(self) -> Branch {
        Branch::of_groups(self.groups.iter().map(|group| (&group.region.sites[..], group.stores)), self.share)
    }

    /// Splits the widest region, with a child for each way of sharing its stores between the halves.
    /// A node of one position has none.
    pub fn split(mut self, ranked: &RankedGame, children: &mut Vec<Self>, run: &mut Run) -> Running {
        let with_choice = (0..self.groups.len()).filter(|&index| self.groups[index].has_choice());
        let Some(widest) = with_choice.max_by_key(|&index| self.groups[index].region.width) else {
            return Ok(());
        };
        let Group { region, stores } = self.groups.swap_remove(widest);
        let [first, second] = region.halves(ranked, run)?;
        let mut ways: Vec<usize> =
            (stores.saturating_sub(second.sites.len())..=stores.min(first.sites.len())).collect();
        // Stores that spread out do best, so those children are searched first.
        let unevenness =
            |in_first: usize| (in_first * region.sites.len()).abs_diff(stores * first.sites.len());
        sort_by_value(&mut ways, |in_first| -(unevenness(in_first) as f64));
        self.share /= ways.len() as f64;
        for in_first in ways {
            let mut child = self.clone();
            let groups = [(first, in_first), (second, stores - in_first)]
                .into_iter()
                .filter(|(_, stores)| *stores > 0);
            child.groups.extend(groups.map(|(region, stores)| Group { region: region.clone(), stores }));
            children.push(child);
        }
        Ok(())
    }
}
