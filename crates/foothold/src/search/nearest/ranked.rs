//! A game in which only each firm's nearest store counts, with each customer's sites ranked by distance.

use std::rc::Rc;

use super::neighbourhoods::Neighbourhoods;
use super::quantised::QuantisedGame;
use super::twins::distinct_sites;
use crate::model::{NearSites, NearSitesBuilder, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::support::cluster_tree::ClusterTree;
use crate::search::support::line::{Line, lines_for};
use crate::search::support::scale::Scale;
use crate::support::order::sort_by_value;

pub(crate) struct RankedGame {
    pub game: SearchGame,
    /// For tables of 32-bit costs.
    pub scale: Scale,
    /// Each firm's sites that are worth trying: of twins, only one.
    pub leaders_sites: Vec<Site>,
    pub followers_sites: Vec<Site>,
    pub clusters: Rc<ClusterTree>,
    pub quantised: QuantisedGame,
    pub neighbourhoods: Neighbourhoods,
    /// For each customer, the sites from nearest to farthest.
    order: Vec<Site>,
    /// Where each customer's distinct ranks start, if they are numbered through all customers.
    rank_starts: Vec<usize>,
    /// For each site, its 16-bit place in each customer's order, padded with zeros. The sites past a customer's
    /// horizon are all alike to it, and share its last rank.
    ranks: Vec<Line>,
    rank_width: usize,
}

impl RankedGame {
    pub fn new(game: &SearchGame, run: &mut Run) -> Running<Self> {
        let n = game.n();
        let m = game.m;
        let rank_width = lines_for::<u16>(n);
        let mut order = Vec::with_capacity(n * m);
        let mut ranks = vec![Line::ZERO; m * rank_width];
        let flat: &mut [u16] = bytemuck::cast_slice_mut(&mut ranks);
        let mut rank_starts = vec![0];
        let mut keys: Vec<u64> = Vec::with_capacity(m);
        for customer in 0..n {
            run.spend(15 * m)?;
            let row = game.row(customer);
            keys.clear();
            // Non-negative floats order as their bits do. The site takes the last bits, and breaks ties.
            keys.extend(
                row.iter().zip(0..).map(|(distance, site)| distance.abs().to_bits() & !0xffff | site),
            );
            keys.sort_unstable();
            order.extend(keys.iter().map(|&key| Site(key as u16)));
            let sites = &mut order[customer * m..];
            if !sites.is_sorted_by_key(|site| row[site.index()]) {
                sort_by_value(sites, |site| row[site.index()].abs());
            }
            let horizon = game.horizon(customer);
            let last_rank = sites.partition_point(|site| row[site.index()] <= horizon).min(m - 1);
            rank_starts.push(rank_starts[customer] + last_rank + 1);
            for (rank, site) in sites.iter().enumerate() {
                flat[site.index() * rank_width * 32 + customer] = rank.min(last_rank) as u16;
            }
        }
        let scale = Scale::of(game, game.total, i32::MAX as u32);
        let clusters = Rc::new(ClusterTree::new(game, run)?);
        let quantised = QuantisedGame::new(game, &order, &clusters, run)?;
        let [leaders_sites, followers_sites] = distinct_sites(game, run)?;
        let neighbourhoods = Neighbourhoods::new(&clusters, &quantised, followers_sites.clone());
        Ok(Self {
            game: game.clone(),
            scale,
            leaders_sites,
            followers_sites,
            clusters,
            quantised,
            neighbourhoods,
            order,
            rank_starts,
            ranks,
            rank_width,
        })
    }

    #[inline]
    pub fn order(&self, customer: usize) -> &[Site] {
        &self.order[customer * self.game.m..][..self.game.m]
    }

    /// The start of a customer's order, which has one site of each distinct rank.
    #[inline]
    pub fn distinct_order(&self, customer: usize) -> &[Site] {
        &self.order(customer)[..self.rank_starts[customer + 1] - self.rank_starts[customer]]
    }

    /// Where each customer's part starts in a table that has an entry for each distinct rank, and then where the table ends.
    #[inline]
    pub fn rank_starts(&self) -> &[usize] {
        &self.rank_starts
    }

    /// The number of distinct ranks of all customers.
    pub fn rank_count(&self) -> usize {
        self.rank_starts[self.game.n()]
    }

    /// The pairs that matter, as a reduced game lists them. Nothing if they are more than `most`.
    pub fn near_sites(&self, most: usize, run: &mut Run) -> Running<Option<NearSites>> {
        let mut near = NearSitesBuilder::new();
        let mut pairs = 0;
        for customer in 0..self.game.n() {
            let row = self.game.row(customer);
            let horizon = self.game.horizon(customer);
            let by_distance = self.order(customer).iter().map(|&site| (site, row[site.index()]));
            let sites: Vec<_> = by_distance
                .take_while(|&(_, distance)| distance <= horizon && distance.is_finite())
                .collect();
            run.spend(50 + 15 * sites.len())?;
            pairs += sites.len();
            if pairs > most {
                return Ok(None);
            }
            near.push(&sites);
        }
        Ok(Some(near.finish(self.game.m)))
    }

    #[inline]
    pub(crate) fn rank_lines(&self, site: Site) -> &[Line] {
        &self.ranks[site.index() * self.rank_width..][..self.rank_width]
    }

    #[inline]
    pub fn ranks(&self, site: Site) -> &[u16] {
        bytemuck::cast_slice(self.rank_lines(site))
    }
}
