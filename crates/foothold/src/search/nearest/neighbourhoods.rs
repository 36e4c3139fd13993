//! Small sets of neighbouring sites, each with the row of all its sites together.
//!
//! That row shows which lines any of the sites can change, and the most that one of them can do.

use std::cell::OnceCell;

use super::quantised::{Row, Sketch};
use crate::model::Site;
use crate::search::support::cluster_tree::Atlas;
use crate::sort;

const TILE: usize = 24;
const AROUND: usize = 12;

pub(crate) struct Patch {
    pub sites: Vec<Site>,
    pub row: Row,
}

impl Patch {
    pub fn new(sketch: &Sketch, sites: Vec<Site>) -> Self {
        Self { row: sketch.row_of(&sites), sites }
    }
}

pub(crate) struct Patches {
    /// Every site is in one of them.
    pub tiles: Vec<Patch>,
    sites: Vec<Site>,
    around: Vec<OnceCell<Patch>>,
}

impl Patches {
    pub fn new(atlas: &Atlas, sketch: &Sketch, mut sites: Vec<Site>) -> Self {
        sort::by_key(&mut sites, |site| atlas.place(site) as i64);
        let (mut tiles, mut regions) = (Vec::new(), vec![&sites[..]]);
        while let Some(region) = regions.pop() {
            if region.len() <= TILE {
                tiles.push(Patch::new(sketch, region.to_vec()));
            } else {
                regions.extend(atlas.halves(region));
            }
        }
        Self { tiles, around: (0..atlas.len()).map(|_| OnceCell::new()).collect(), sites }
    }

    /// A site and those nearest to it.
    pub fn around(&self, atlas: &Atlas, sketch: &Sketch, site: Site) -> &Patch {
        self.around[site.index()].get_or_init(|| Patch::new(sketch, atlas.nearest(site, &self.sites, AROUND)))
    }
}
