//! Vector loops over rows of keys, with customers in the lanes.

use std::marker::PhantomData;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::rules::{KeyVector, LaneRule};
use crate::model::{Firm, Site};
use crate::search::support::line::{Lane, Line};

/// Lines that are summed within their lanes. The scale keeps that many weights within a lane's range.
pub(super) const RUN: usize = 32;

/// Both firms' rows of keys.
#[derive(Clone, Copy)]
pub(crate) struct Sides<'a> {
    pub leader: &'a [Line],
    pub follower: &'a [Line],
}

/// What the follower wins if a whole set of sites joins one firm.
pub(crate) struct Effect {
    pub won: u32,
    /// The part of it in the lines that the sites don't change.
    pub elsewhere: u32,
}

pub(crate) trait Kernels {
    /// Lowers a row to the keys of some sites.
    fn open(&self, row: &mut [Line], sites: &[Site]);

    /// Lowers a row to another.
    fn join(&self, row: &mut [Line], other: &[Line]);

    /// What the follower wins.
    fn won(&self, sides: Sides) -> u32;

    /// The effect of `row` joining `firm`. Lists the lines that it changes.
    fn effect(&self, firm: Firm, sides: Sides, row: &[Line], lines: &mut Vec<u16>) -> Effect;

    /// For each site, what the follower wins in these lines if the site joins `firm`.
    fn trials(&self, firm: Firm, sides: Sides, sites: &[Site], lines: &[u16], won: &mut Vec<u32>);
}

pub(super) struct KeyRows<G> {
    /// A row for each site.
    pub keys: Vec<Line>,
    pub terms: Vec<[Line; 2]>,
    pub rule: PhantomData<G>,
}

impl<G: LaneRule> KeyRows<G> {
    #[inline(always)]
    fn row(&self, site: Site) -> &[Line] {
        &self.keys[site.index() * self.terms.len()..][..self.terms.len()]
    }

    /// Four sites at a time share each load of the other rows. Plain loops keep the sums in registers.
    #[inline(always)]
    fn try_sites<S: Simd, const LEADER: bool>(
        &self,
        simd: S,
        sides: Sides,
        sites: &[Site],
        lines: &[u16],
        won: &mut [u32],
    ) {
        let terms = &self.terms[..];
        let last = sites.len().saturating_sub(1);
        let leaders = &sides.leader[..terms.len()];
        let followers = &sides.follower[..terms.len()];
        let mut first = 0;
        for won in won.as_chunks_mut::<4>().0 {
            let a = self.row(sites[first]);
            let b = self.row(sites[last.min(first + 1)]);
            let c = self.row(sites[last.min(first + 2)]);
            let d = self.row(sites[last.min(first + 3)]);
            first += 4;
            for lines in lines.chunks(RUN) {
                let mut sums = [G::Lane::splat(simd, 0); 4];
                for &line in lines {
                    let line = usize::from(line);
                    let terms = &terms[line];
                    let both = [G::Lane::load(simd, &leaders[line]), G::Lane::load(simd, &followers[line])];
                    sums = [
                        Self::add_with::<S, LEADER>(simd, sums[0], both, &a[line], terms),
                        Self::add_with::<S, LEADER>(simd, sums[1], both, &b[line], terms),
                        Self::add_with::<S, LEADER>(simd, sums[2], both, &c[line], terms),
                        Self::add_with::<S, LEADER>(simd, sums[3], both, &d[line], terms),
                    ];
                }
                won[0] += G::Lane::total(sums[0]);
                won[1] += G::Lane::total(sums[1]);
                won[2] += G::Lane::total(sums[2]);
                won[3] += G::Lane::total(sums[3]);
            }
        }
    }

    #[inline(always)]
    fn try_row<S: Simd, const LEADER: bool>(
        &self,
        simd: S,
        sides: Sides,
        row: &[Line],
        lines: &mut Vec<u16>,
    ) -> Effect {
        let terms = &self.terms[..];
        let width = self.terms.len();
        let zero = G::Lane::splat(simd, 0);
        let leaders = &sides.leader[..width];
        let followers = &sides.follower[..width];
        let row = &row[..width];
        lines.resize(width, 0);
        let mut effect = Effect { won: 0, elsewhere: 0 };
        let mut count = 0;
        let listed = &mut lines[..];
        for run in 0..width.div_ceil(RUN) {
            let mut won = zero;
            let mut elsewhere = zero;
            for line in run * RUN..width.min((run + 1) * RUN) {
                let both = [G::Lane::load(simd, &leaders[line]), G::Lane::load(simd, &followers[line])];
                let after = Self::add_with::<S, LEADER>(simd, zero, both, &row[line], &terms[line]);
                let changes = after.simd_eq(G::add(simd, zero, both[0], both[1], &terms[line])).any_false();
                won += after;
                elsewhere += after & G::Lane::splat(simd, u32::from(changes).wrapping_sub(1));
                listed[count] = line as u16;
                count += usize::from(changes);
            }
            effect.won += G::Lane::total(won);
            effect.elsewhere += G::Lane::total(elsewhere);
        }
        lines.truncate(count);
        effect
    }

    #[inline(always)]
    fn add_with<S: Simd, const LEADER: bool>(
        simd: S,
        sum: KeyVector<G, S>,
        [leader, follower]: [KeyVector<G, S>; 2],
        keys: &Line,
        terms: &[Line; 2],
    ) -> KeyVector<G, S> {
        let keys = G::Lane::load(simd, keys);
        if LEADER {
            G::add(simd, sum, leader.min(keys), follower, terms)
        } else {
            G::add(simd, sum, leader, follower.min(keys), terms)
        }
    }
}

impl<G: LaneRule> Kernels for KeyRows<G> {
    fn open(&self, row: &mut [Line], sites: &[Site]) {
        dispatch!(Level::new(), simd => {
            let row = &mut row[..self.terms.len()];
            for pair in sites.chunks(2) {
                let a = self.row(pair[0]);
                let b = self.row(pair[pair.len() - 1]);
                for line in 0..row.len() {
                    let least = G::Lane::load(simd, &a[line]).min(G::Lane::load(simd, &b[line]));
                    G::Lane::store(least.min(G::Lane::load(simd, &row[line])), &mut row[line]);
                }
            }
        });
    }

    fn join(&self, row: &mut [Line], other: &[Line]) {
        dispatch!(Level::new(), simd => {
            for (keys, other) in row.iter_mut().zip(other) {
                G::Lane::store(G::Lane::load(simd, keys).min(G::Lane::load(simd, other)), keys);
            }
        });
    }

    fn won(&self, sides: Sides) -> u32 {
        dispatch!(Level::new(), simd => {
            let terms = &self.terms[..];
            let width = self.terms.len();
            let mut won = 0;
            let leaders = &sides.leader[..width];
            let followers = &sides.follower[..width];
            for run in 0..width.div_ceil(RUN) {
                let mut sum = G::Lane::splat(simd, 0);
                for line in run * RUN..width.min((run + 1) * RUN) {
                    sum = G::add(simd, sum, G::Lane::load(simd, &leaders[line]), G::Lane::load(simd, &followers[line]), &terms[line]);
                }
                won += G::Lane::total(sum);
            }
            won
        })
    }

    fn effect(&self, firm: Firm, sides: Sides, row: &[Line], lines: &mut Vec<u16>) -> Effect {
        dispatch!(Level::new(), simd => match firm {
            Firm::Leader => self.try_row::<_, true>(simd, sides, row, lines),
            Firm::Follower => self.try_row::<_, false>(simd, sides, row, lines),
        })
    }

    fn trials(&self, firm: Firm, sides: Sides, sites: &[Site], lines: &[u16], won: &mut Vec<u32>) {
        won.clear();
        won.resize(sites.len().next_multiple_of(4), 0);
        dispatch!(Level::new(), simd => match firm {
            Firm::Leader => self.try_sites::<_, true>(simd, sides, sites, lines, won),
            Firm::Follower => self.try_sites::<_, false>(simd, sides, sites, lines, won),
        });
        won.truncate(sites.len());
    }
}
