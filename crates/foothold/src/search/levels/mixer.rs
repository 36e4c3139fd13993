//! The leader's problem as one table: a weighted mean of the tables of several replies.
//!
//! The follower wins at least the mean of what its replies win. All tables rank a customer's sites alike,
//! so that mean is the value of the mean table, which is therefore as valid as any one of them. The
//! weights come from fictitious play: blend in the reply that best answers the bound's fractional sites.

use std::collections::HashMap;
use std::rc::Rc;

use super::node::Node;
use super::table::Table;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::search::{Arena, Family, Reply};

/// Replies weighed at each round, the most recently useful first.
const CONTENDERS: usize = 32;
const CACHE_BYTES: usize = 96 << 20;

/// Keeps the rows of replies' tables, each computed when first needed.
#[derive(Default)]
pub(super) struct Mixer {
    tables: HashMap<Vec<Site>, Vec<Vec<u32>>>,
    bytes: usize,
}

impl Mixer {
    /// Makes sure of the rows of `sites`, and returns all rows.
    fn rows(&mut self, arena: &Arena, reply: &Reply, sites: &[Site], run: &mut Run) -> Running<&[Vec<u32>]> {
        let (game, n) = (&arena.game, arena.game.n());
        if self.bytes > CACHE_BYTES.min(256 * n * game.m) {
            *self = Self::default();
        }
        let rows = self.tables.entry(reply.sites.clone()).or_insert_with(|| {
            self.bytes += game.m * size_of::<Vec<u32>>();
            vec![Vec::new(); game.m]
        });
        for site in sites.iter().map(|site| site.index()) {
            if rows[site].is_empty() {
                run.spend(10 * n)?;
                let cost = |k: usize| arena.scale.units(game.captured(k, game.row(k)[site], reply.reach[k]));
                rows[site] = (0..n).map(cost).collect();
                self.bytes += 4 * n;
            }
        }
        Ok(rows)
    }

    /// One reply's table.
    pub fn table(&mut self, arena: &Arena, reply: &Reply, sites: &[Site], run: &mut Run) -> Running<Table> {
        let mut table = Table::new(arena.game.n(), arena.game.m, sites.iter().copied());
        let rows = self.rows(arena, reply, sites, run)?;
        for &site in sites {
            table.costs_mut(site)[..arena.game.n()].copy_from_slice(&rows[site.index()]);
        }
        Ok(table)
    }

    /// One round at the root: blends `weight` of the best answer to the fractional sites `usage` into
    /// the table. Returns what that answer wins, which no bound can exceed by much.
    pub fn blend(
        &mut self,
        arena: &Arena,
        family: &mut Family,
        root: &mut Node,
        usage: &[f64],
        weight: f64,
        run: &mut Run,
    ) -> Running<i64> {
        let (n, m) = (arena.game.n(), arena.game.m);
        let mut fractions = vec![0.0; m];
        let mut used: Vec<Site> =
            root.candidates.iter().copied().filter(|site| usage[site.index()] > 0.02).collect();
        if used.len() < root.to_open {
            used.clone_from(&root.chosen);
        }
        let stretch = root.to_open as f64 / used.iter().map(|site| usage[site.index()]).sum::<f64>();
        used.iter().for_each(|site| fractions[site.index()] = usage[site.index()] * stretch);
        let fills: Vec<_> = (0..n).map(|customer| arena.fill(customer, &fractions)).collect();

        let mut best: Option<(f64, &Rc<Reply>)> = None;
        for reply in family.iter().take(CONTENDERS) {
            run.spend(8 * n)?;
            let (rows, mut value) = (self.rows(arena, reply, &used, run)?, 0.0);
            for (k, fill) in fills.iter().enumerate() {
                value +=
                    fill.iter().map(|(site, share)| share * f64::from(rows[site.index()][k])).sum::<f64>();
            }
            if best.is_none_or(|(most, _)| value > most) {
                best = Some((value, reply));
            }
        }
        let (value, reply) = best.expect("a family starts with a reply");
        let reply = family.learn(&arena.game, &reply.sites.clone());

        let rows = self.rows(arena, &reply, &root.candidates, run)?;
        let mut table = Table::new(n, m, root.candidates.iter().copied());
        let new_part = (weight * 1024.0) as u64;
        for &site in &root.candidates {
            run.spend(n)?;
            let pairs = root.table.costs(site).iter().zip(&rows[site.index()]);
            for (cost, (&old, &new)) in table.costs_mut(site).iter_mut().zip(pairs) {
                *cost = ((u64::from(old) * (1024 - new_part) + u64::from(new) * new_part) >> 10) as u32;
            }
        }
        // A good level sits at the cost of the site that fills the customer, so it moves with that cost.
        let levels: &mut [u32] = bytemuck::cast_slice_mut(&mut root.levels);
        for (k, (level, fill)) in levels.iter_mut().zip(&fills).enumerate() {
            if let Some(&(site, _)) = fill.last() {
                *level = (*level + table.costs(site)[k])
                    .saturating_sub(root.table.costs(site)[k])
                    .min(i32::MAX as u32);
            }
        }
        root.table = Rc::new(table);
        Ok(value as i64)
    }
}
