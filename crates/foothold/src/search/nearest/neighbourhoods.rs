//! Small sets of neighbouring sites, each with the row of all its sites together.
//!
//! That row shows which lines any of the sites can change, and the most that one of them can do.

use std::cell::OnceCell;

use super::quantised::{QuantisedGame, RemotenessRow};
use crate::model::Site;
use crate::search::support::cluster_tree::ClusterTree;
use crate::support::order::sort_by_value;

/// The most sites in a tile. Larger tiles are fewer to screen, but their rows rule out less.
const TILE: usize = 24;
/// The sites that a short step chooses from. More find better replies, at a row's cost each.
const AROUND: usize = 12;

pub(crate) struct Neighbourhood {
    pub sites: Vec<Site>,
    pub row: RemotenessRow,
}

impl Neighbourhood {
    pub fn new(quantised: &QuantisedGame, sites: Vec<Site>) -> Self {
        Self { row: quantised.row_of(&sites), sites }
    }
}

pub(crate) struct Neighbourhoods {
    /// Every site is in one of them.
    pub tiles: Vec<Neighbourhood>,
    sites: Vec<Site>,
    around: Vec<OnceCell<Neighbourhood>>,
}

impl Neighbourhoods {
    pub fn new(clusters: &ClusterTree, quantised: &QuantisedGame, mut sites: Vec<Site>) -> Self {
        sort_by_value(&mut sites, |site| clusters.place(site) as f64);
        let mut tiles = Vec::new();
        let mut regions = vec![&sites[..]];
        while let Some(region) = regions.pop() {
            if region.len() <= TILE {
                tiles.push(Neighbourhood::new(quantised, region.to_vec()));
            } else {
                regions.extend(clusters.halves(region));
            }
        }
        Self { tiles, around: (0..clusters.len()).map(|_| OnceCell::new()).collect(), sites }
    }

    /// A site and those nearest to it.
    pub fn around(&self, clusters: &ClusterTree, quantised: &QuantisedGame, site: Site) -> &Neighbourhood {
        self.around[site.index()]
            .get_or_init(|| Neighbourhood::new(quantised, clusters.nearest(site, &self.sites, AROUND)))
    }
}
