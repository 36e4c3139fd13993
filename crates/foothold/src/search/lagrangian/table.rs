//! One table of costs: a row for each site, padded with zeros to whole vectors.

use crate::model::Site;
use crate::search::support::line::{Line, lines_for};

pub(crate) struct Table {
    /// Lines in a row.
    pub width: usize,
    lines: Vec<Line>,
    /// Each site's row. A table deep in a tree holds only the sites still in play.
    slots: Vec<u16>,
}

impl Table {
    /// Zeros for `sites`, out of `m` in all, and `n` customers.
    pub fn new(n: usize, m: usize, sites: impl Iterator<Item = Site>) -> Self {
        let (mut slots, mut rows) = (vec![u16::MAX; m], 0);
        for site in sites {
            slots[site.index()] = rows;
            rows += 1;
        }
        let width = lines_for::<u32>(n);
        Self { width, lines: vec![Line::ZERO; width * usize::from(rows)], slots }
    }

    /// The sites in all, with a row or not.
    pub fn sites(&self) -> usize {
        self.slots.len()
    }

    pub fn holds(&self, sites: &[Site]) -> bool {
        sites.iter().all(|site| self.slots[site.index()] != u16::MAX)
    }

    #[inline(always)]
    pub fn row(&self, site: Site) -> &[Line] {
        &self.lines[usize::from(self.slots[site.index()]) * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn costs(&self, site: Site) -> &[u32] {
        bytemuck::cast_slice(self.row(site))
    }

    #[inline(always)]
    pub fn costs_mut(&mut self, site: Site) -> &mut [u32] {
        let start = usize::from(self.slots[site.index()]) * self.width;
        bytemuck::cast_slice_mut(&mut self.lines[start..][..self.width])
    }

    /// The work of one pass over this many rows.
    pub fn work(&self, rows: usize) -> usize {
        rows * (self.width + 4)
    }
}
