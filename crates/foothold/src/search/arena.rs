//! A game, with each customer's sites ranked by distance.

use super::line::{Line, lines_for};
use super::scale::Scale;
use crate::model::{Game, Site, common_step};
use crate::run::{Run, Running};

pub(crate) struct Arena {
    pub game: Game,
    /// For tables of 32-bit costs.
    pub scale: Scale,
    /// For each customer, the sites from nearest to farthest.
    order: Vec<Site>,
    /// For each site, its 16-bit place in each customer's order, padded with zeros.
    ranks: Vec<Line>,
    rank_width: usize,
}

impl Arena {
    pub fn new(game: &Game, run: &mut Run) -> Running<Self> {
        let (n, m) = (game.n(), game.m);
        let rank_width = lines_for::<u16>(n);
        let mut order = Vec::with_capacity(n * m);
        let mut ranks = vec![Line::ZERO; m * rank_width];
        let flat: &mut [u16] = bytemuck::cast_slice_mut(&mut ranks);
        let mut keys: Vec<u128> = Vec::with_capacity(m);
        for customer in 0..n {
            run.spend(30 * m)?;
            keys.clear();
            // Non-negative floats order as their bits do; the index breaks ties.
            let row = game.row(customer).iter().zip(0..);
            keys.extend(row.map(|(distance, site)| u128::from(distance.abs().to_bits()) << 16 | site));
            keys.sort_unstable();
            for (rank, &key) in keys.iter().enumerate() {
                let site = Site(key as u16);
                order.push(site);
                flat[site.index() * rank_width * 32 + customer] = rank as u16;
            }
        }
        let scale = Self::scale_for(game, i32::MAX as u32);
        Ok(Self { game: game.clone(), scale, order, ranks, rank_width })
    }

    pub(super) fn scale_for(game: &Game, range: u32) -> Scale {
        // Under a smooth rule many customers are still won whole, so the weights' step helps there too.
        let step = game.precision.step().or_else(|| common_step(game.weights.iter().copied()));
        Scale::new(game.total, step, range)
    }

    #[inline]
    pub fn order(&self, customer: usize) -> &[Site] {
        &self.order[customer * self.game.m..][..self.game.m]
    }

    /// How a customer shares itself among fractional sites: it fills up from the nearest.
    pub fn fill(&self, customer: usize, fractions: &[f64]) -> Vec<(Site, f64)> {
        let (mut shares, mut room) = (Vec::new(), 1.0);
        for &site in self.order(customer).iter().filter(|site| fractions[site.index()] > 0.0) {
            shares.push((site, fractions[site.index()].min(room)));
            room -= fractions[site.index()];
            if room < 1e-9 {
                break;
            }
        }
        shares
    }

    #[inline]
    pub(super) fn rank_lines(&self, site: Site) -> &[Line] {
        &self.ranks[site.index() * self.rank_width..][..self.rank_width]
    }

    #[inline]
    pub fn ranks(&self, site: Site) -> &[u16] {
        bytemuck::cast_slice(self.rank_lines(site))
    }
}
