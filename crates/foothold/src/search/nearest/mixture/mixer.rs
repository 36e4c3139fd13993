//! The leader's problem as one table: a weighted mean of the tables of several replies.
//!
//! The follower wins at least the mean of what its replies win. All tables rank a customer's sites alike,
//! so that mean is the value of the mean table, which is therefore as valid as any one of them, whatever
//! the weights.

use std::collections::HashMap;
use std::rc::Rc;

use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::common::family::Reply;
use crate::search::lagrangian::node::Node;
use crate::search::lagrangian::table::Table;
use crate::search::nearest::ranked::RankedGame;

/// Rows are forgotten past this, or past so many bytes for each pair. Those of old replies are seldom needed again.
const CACHE_BYTES: usize = 96 << 20;
const CACHE_BYTES_PER_PAIR: usize = 256;
/// Weights are whole parts of this.
const WHOLE: u64 = 1 << 20;

/// Keeps the rows of replies' tables, each computed when first needed.
#[derive(Default)]
pub(super) struct Mixer {
    tables: HashMap<Vec<Site>, Vec<Vec<u32>>>,
    bytes: usize,
}

impl Mixer {
    /// Makes sure of the rows of `sites`, and returns all rows.
    fn rows(
        &mut self,
        ranked: &RankedGame,
        reply: &Reply,
        sites: &[Site],
        run: &mut Run,
    ) -> Running<&[Vec<u32>]> {
        let (game, n) = (&ranked.game, ranked.game.n());
        if self.bytes > CACHE_BYTES.min(CACHE_BYTES_PER_PAIR * n * game.m) {
            *self = Self::default();
        }
        let rows = self.tables.entry(reply.sites.clone()).or_insert_with(|| {
            self.bytes += game.m * size_of::<Vec<u32>>();
            vec![Vec::new(); game.m]
        });
        for site in sites.iter().map(|site| site.index()) {
            if rows[site].is_empty() {
                run.spend(10 * n)?;
                let cost = |k: usize| ranked.scale.units(game.captured(k, game.row(k)[site], reply.reach[k]));
                rows[site] = (0..n).map(cost).collect();
                self.bytes += 4 * n;
            }
        }
        Ok(rows)
    }

    /// One reply's table.
    pub fn table(
        &mut self,
        ranked: &RankedGame,
        reply: &Reply,
        sites: &[Site],
        run: &mut Run,
    ) -> Running<Table> {
        let mut table = Table::new(ranked.game.n(), ranked.game.m, sites.iter().copied());
        let rows = self.rows(ranked, reply, sites, run)?;
        for &site in sites {
            table.costs_mut(site)[..ranked.game.n()].copy_from_slice(&rows[site.index()]);
        }
        Ok(table)
    }

    /// A table for the node's sites: `base`, with each reply's table mixed in at its weight.
    pub fn mix(
        &mut self,
        ranked: &RankedGame,
        node: &Node,
        base: &Table,
        replies: &[(Rc<Reply>, f64)],
        run: &mut Run,
    ) -> Running<Table> {
        let (n, sites) = (ranked.game.n(), node.sites.position_with(&node.sites.candidates));
        let (mut table, mut so_far) = (Table::new(n, ranked.game.m, sites.iter().copied()), WHOLE);
        sites.iter().for_each(|&site| table.costs_mut(site).copy_from_slice(base.costs(site)));
        so_far -=
            replies.iter().map(|(_, weight)| (weight * WHOLE as f64) as u64).sum::<u64>().min(WHOLE - 1);
        for (reply, weight) in replies {
            // Each step is a mean of two tables, so the result is a mean of all, and is rounded down.
            let part = (weight * WHOLE as f64) as u64;
            so_far += part;
            let new = (part * WHOLE / so_far) as u32;
            let (rows, old) = (self.rows(ranked, reply, &sites, run)?, WHOLE as u32 - new);
            for &site in &sites {
                run.spend(n / 2)?;
                for (cost, &other) in table.costs_mut(site).iter_mut().zip(&rows[site.index()]) {
                    *cost = ((u64::from(*cost) * u64::from(old) + u64::from(other) * u64::from(new)) / WHOLE)
                        as u32;
                }
            }
        }
        Ok(table)
    }
}
