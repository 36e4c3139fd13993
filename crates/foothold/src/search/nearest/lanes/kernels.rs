//! Vector loops over many tables at once, with replies in the lanes. Nothing is summed across lanes.
//!
//! A site's cell is the set of customers to whom it is nearer than every open site. It is the same for
//! all tables, and only those customers give the site any gain. So opening a site changes another's
//! gain only where their cells overlap, which is a customer or two.

use fearless_simd::prelude::*;

use crate::model::Site;
use crate::search::nearest::ranked::RankedGame;
use crate::search::support::line::{Lane, Line};

/// The most sites that the lane tree opens.
pub(super) const MAX_TO_OPEN: usize = 24;

/// Who is near whom at one node.
#[derive(Clone)]
pub(super) struct Cells {
    /// For each customer, the 16-bit rank of its nearest open site.
    nearest_ranks: Vec<Line>,
    /// For each site, a bit for each customer.
    bits: Vec<u64>,
}

impl Cells {
    /// With no site open, every customer counts as served by its farthest: any site is as good.
    pub fn new(ranked: &RankedGame) -> Self {
        let n = ranked.game.n();
        let m = ranked.game.m;
        let mut nearest_ranks = vec![Line::ZERO; n.div_ceil(32)];
        for (k, rank) in bytemuck::cast_slice_mut::<_, u16>(&mut nearest_ranks)[..n].iter_mut().enumerate() {
            *rank = (ranked.distinct_order(k).len() - 1) as u16;
        }
        Self { nearest_ranks, bits: vec![0; m * n.div_ceil(64)] }
    }

    #[inline(always)]
    fn of(&self, site: Site) -> &[u64] {
        let words = self.nearest_ranks.len().div_ceil(2);
        &self.bits[site.index() * words..][..words]
    }

    #[inline(always)]
    fn nearest_ranks(&self) -> &[u16] {
        bytemuck::cast_slice(&self.nearest_ranks)
    }

    #[inline(always)]
    pub fn open<S: Simd>(&mut self, simd: S, ranked: &RankedGame, parent: &Self, site: Site) {
        for ((nearest_ranks, old), rank) in
            self.nearest_ranks.iter_mut().zip(&parent.nearest_ranks).zip(ranked.rank_lines(site))
        {
            u16::store(u16::load(simd, old).min(u16::load(simd, rank)), nearest_ranks);
        }
    }

    #[inline(always)]
    pub fn find<S: Simd>(&mut self, simd: S, ranked: &RankedGame, sites: &[Site]) {
        let words = self.nearest_ranks.len().div_ceil(2);
        for &site in sites {
            let cell: &mut [u32] = bytemuck::cast_slice_mut(&mut self.bits[site.index() * words..][..words]);
            for (half, (bits, rank)) in
                self.nearest_ranks.iter().zip(cell.iter_mut().zip(ranked.rank_lines(site)))
            {
                *bits = u16::load(simd, rank).simd_lt(u16::load(simd, half)).to_bitmask() as u32;
            }
        }
    }
}

/// One block's state at one node.
#[derive(Clone)]
pub(super) struct Gains {
    /// Each table's value with the sites open so far.
    pub total: Line,
    /// The sum of the t − 2 largest gains, for screening the node's children.
    pub spare: Line,
    /// What each candidate would take off the total.
    pub by_site: Vec<Line>,
    /// The block's version that they were computed from, or 0.
    pub version: u64,
}

/// Runs the body for each customer whose bit is set. A macro, so that vector code in it stays inline.
macro_rules! for_each_customer {
    ($customer:ident in $words:expr => $body:block) => {
        for (word, mut bits) in $words.enumerate() {
            while bits != 0 {
                let $customer = word * 64 + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                $body
            }
        }
    };
}

impl Gains {
    pub fn new(m: usize) -> Self {
        Self { total: Line::ZERO, spare: Line::ZERO, by_site: vec![Line::ZERO; m], version: 0 }
    }

    /// From scratch. `cells` must have been found for `live`. Returns the work done.
    #[inline(always)]
    pub fn compute<S: Simd, L: Lane>(
        &mut self,
        simd: S,
        ranked: &RankedGame,
        costs: &[Line],
        cells: &Cells,
        live: &[Site],
    ) -> usize {
        let n = ranked.game.n();
        let starts = ranked.rank_starts();
        let nearest_ranks = cells.nearest_ranks();
        let mut total = L::splat(simd, 0);
        let mut work = n;
        for (k, &rank) in nearest_ranks[..n].iter().enumerate() {
            total += L::load(simd, &costs[starts[k] + usize::from(rank)]);
        }
        L::store(total, &mut self.total);
        for &site in live {
            let ranks = ranked.ranks(site);
            let mut gain = L::splat(simd, 0);
            for_each_customer!(k in cells.of(site).iter().copied() => {
                gain += L::load(simd, &costs[starts[k] + usize::from(nearest_ranks[k])]);
                gain -= L::load(simd, &costs[starts[k] + usize::from(ranks[k])]);
                work += 2;
            });
            L::store(gain, &mut self.by_site[site.index()]);
        }
        work
    }

    /// From the parent's gains and cells, after `opened` has opened. Returns the work done.
    #[inline(always)]
    pub fn derive<S: Simd, L: Lane>(
        &mut self,
        simd: S,
        ranked: &RankedGame,
        costs: &[Line],
        (parent, cells): (&Self, &Cells),
        opened: Site,
        live: &[Site],
    ) -> usize {
        let starts = ranked.rank_starts();
        let nearest_ranks = cells.nearest_ranks();
        let opened_ranks = ranked.ranks(opened);
        L::store(
            L::load(simd, &parent.total) - L::load(simd, &parent.by_site[opened.index()]),
            &mut self.total,
        );
        let mut work = 6 * live.len();
        for &site in live {
            let ranks = ranked.ranks(site);
            let mut gain = L::load(simd, &parent.by_site[site.index()]);
            for_each_customer!(k in cells.of(site).iter().zip(cells.of(opened)).map(|(a, b)| a & b) => {
                gain -= L::load(simd, &costs[starts[k] + usize::from(nearest_ranks[k])]);
                gain += L::load(simd, &costs[starts[k] + usize::from(ranks[k].max(opened_ranks[k]))]);
                work += 2;
            });
            L::store(gain, &mut self.by_site[site.index()]);
        }
        work
    }

    /// The sums of the t largest gains and of the t − 1 largest, saturating. Sets `spare`.
    #[inline(always)]
    pub fn largest<S: Simd, L: Lane>(&mut self, simd: S, live: &[Site], t: usize) -> [L::Vector<S>; 2] {
        // With a constant t, the running maxima stay in registers.
        match t {
            1 => self.largest_of::<S, L, 1>(simd, live, 1),
            2 => self.largest_of::<S, L, 2>(simd, live, 2),
            3 => self.largest_of::<S, L, 3>(simd, live, 3),
            4 => self.largest_of::<S, L, 4>(simd, live, 4),
            5 => self.largest_of::<S, L, 5>(simd, live, 5),
            6 => self.largest_of::<S, L, 6>(simd, live, 6),
            _ => self.largest_of::<S, L, MAX_TO_OPEN>(simd, live, t),
        }
    }

    #[inline(always)]
    fn largest_of<S: Simd, L: Lane, const ROOM: usize>(
        &mut self,
        simd: S,
        live: &[Site],
        t: usize,
    ) -> [L::Vector<S>; 2] {
        let zero = L::splat(simd, 0);
        let mut largest = [zero; ROOM];
        for site in live {
            let mut gain = L::load(simd, &self.by_site[site.index()]);
            for place in &mut largest[..t] {
                (*place, gain) = (gain.max(*place), gain.min(*place));
            }
        }
        let mut sums = [zero; 3];
        for &gain in &largest[..t] {
            sums = [sums[0].saturating_add(gain), sums[0], sums[1]];
        }
        L::store(sums[2], &mut self.spare);
        [sums[0], sums[1]]
    }

    /// Keeps the sites whose gain reaches `floor` in every lane. Returns the lanes that dropped any.
    #[inline(always)]
    pub fn filter<S: Simd, L: Lane>(&self, simd: S, live: &mut Vec<Site>, floor: L::Vector<S>) -> u64 {
        let mut kept = 0;
        let mut droppers = floor.simd_lt(floor);
        for index in 0..live.len() {
            let site = live[index];
            let short = L::load(simd, &self.by_site[site.index()]).simd_lt(floor);
            live[kept] = site;
            kept += usize::from(!short.any_true());
            droppers |= short;
        }
        live.truncate(kept);
        droppers.to_bitmask()
    }

    /// The lane in which the fewest sites gain a t-th of the need, and their number. One of them must open.
    #[inline(always)]
    pub fn tightest<S: Simd, L: Lane>(
        &self,
        simd: S,
        live: &[Site],
        need: L::Vector<S>,
        t: usize,
    ) -> (u32, usize) {
        let zero = L::splat(simd, 0);
        let one = L::splat(simd, 1);
        let factor = L::splat(simd, t as u32);
        let most = L::splat(simd, L::RANGE / t as u32);
        let mut counts = zero;
        for site in live {
            let times_t = L::load(simd, &self.by_site[site.index()]).min(most) * factor;
            counts += times_t.simd_ge(need).select(one, zero);
        }
        let fewest = counts.reduce_min();
        (fewest.into(), first_lane(counts.simd_eq(L::splat(simd, fewest.into())).to_bitmask()))
    }
}

#[inline(always)]
pub(super) fn first_lane(lanes: u64) -> usize {
    lanes.trailing_zeros() as usize
}
