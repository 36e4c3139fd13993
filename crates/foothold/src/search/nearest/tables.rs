//! The leader's tables of all pairs. Their rows are kept, each computed when first needed.

use std::collections::HashMap;
use std::rc::Rc;

use super::mixture::{Blend, ReplyTables};
use super::quantised::Sides;
use super::ranked::RankedGame;
use crate::model::{Firm, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::family::Reply;
use crate::search::lagrangian::dense::DenseTable;
use crate::search::lagrangian::table::CostTable;
use crate::search::support::scale::Scale;

/// The limits on the cache of rows, in all and for each pair. Rows of old replies are seldom needed again.
const CACHE_BYTES: usize = 96 << 20;
const CACHE_BYTES_PER_PAIR: usize = 256;

pub(super) struct DenseTables {
    ranked: Rc<RankedGame>,
    rows: HashMap<Vec<Site>, Vec<Vec<u32>>>,
    bytes: usize,
}

impl DenseTables {
    pub fn new(ranked: &Rc<RankedGame>) -> Self {
        Self { ranked: ranked.clone(), rows: HashMap::new(), bytes: 0 }
    }

    /// Makes sure of the rows of `sites`, and returns all rows.
    fn rows(&mut self, reply: &Reply, sites: &[Site], run: &mut Run) -> Running<&[Vec<u32>]> {
        let game = &self.ranked.game;
        let n = self.ranked.game.n();
        let scale = self.ranked.scale;
        if self.bytes > CACHE_BYTES.min(CACHE_BYTES_PER_PAIR.saturating_mul(n * game.m)) {
            self.rows = Default::default();
            self.bytes = Default::default();
        }
        let rows = self.rows.entry(reply.sites.clone()).or_insert_with(|| {
            self.bytes += game.m * size_of::<Vec<u32>>();
            vec![Vec::new(); game.m]
        });
        for site in sites.iter().map(|site| site.index()) {
            if rows[site].is_empty() {
                run.spend(10 * n)?;
                let cost = |k: usize| scale.units(game.captured(k, game.row(k)[site], reply.remoteness[k]));
                rows[site] = (0..n).map(cost).collect();
                self.bytes += 4 * n;
            }
        }
        Ok(rows)
    }

    fn zeros(&self, sites: &[Site]) -> DenseTable {
        DenseTable::new(self.ranked.game.n(), self.ranked.game.m, sites.iter().copied())
    }
}

impl ReplyTables for DenseTables {
    fn game(&self) -> &SearchGame {
        &self.ranked.game
    }

    fn scale(&self) -> Scale {
        self.ranked.scale
    }

    fn table(&mut self, reply: &Reply, sites: &[Site], run: &mut Run) -> Running<CostTable> {
        let mut table = self.zeros(sites);
        let n = self.ranked.game.n();
        let rows = self.rows(reply, sites, run)?;
        for &site in sites {
            table.costs_mut(site)[..n].copy_from_slice(&rows[site.index()]);
        }
        Ok(CostTable::Dense(table))
    }

    fn mix(
        &mut self,
        base: &CostTable,
        sites: &[Site],
        replies: &[(Rc<Reply>, f64)],
        run: &mut Run,
    ) -> Running<CostTable> {
        let CostTable::Dense(base) = base else { unreachable!("its own tables are dense") };
        let mut table = self.zeros(sites);
        let n = self.ranked.game.n();
        for &site in sites {
            table.costs_mut(site).copy_from_slice(base.costs(site));
        }
        for (reply, blend) in Blend::steps(replies) {
            let rows = self.rows(reply, sites, run)?;
            for &site in sites {
                run.spend(n / 2)?;
                blend.apply(table.costs_mut(site), &rows[site.index()]);
            }
        }
        Ok(CostTable::Dense(table))
    }

    fn payoffs(
        &mut self,
        replies: &[Rc<Reply>],
        positions: &[Vec<Site>],
        run: &mut Run,
    ) -> Running<Vec<Vec<f64>>> {
        let RankedGame { game, quantised, .. } = &*self.ranked;
        let rows: Vec<_> = replies.iter().map(|reply| quantised.row(Firm::Follower, &reply.sites)).collect();
        let mut payoffs = vec![Vec::new(); replies.len()];
        for position in positions {
            run.spend(quantised.passes(replies.len()) + quantised.copies(game.p) + 300 * replies.len())?;
            let leader = quantised.row(Firm::Leader, position);
            for (payoffs, follower) in payoffs.iter_mut().zip(&rows) {
                let won = quantised.won(Sides { leader: &leader, follower });
                payoffs.push(quantised.scale.demand(won.into()) / game.total);
            }
        }
        Ok(payoffs)
    }
}
