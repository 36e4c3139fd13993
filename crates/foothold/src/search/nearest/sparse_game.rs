//! A reduced game, with what its searches share.

use std::sync::Arc;

use crate::model::{Firm, NearSites, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::lagrangian::sparse::SparseTable;
use crate::search::support::scale::Scale;

pub(crate) struct SparseGame {
    pub game: SearchGame,
    pub near: Arc<NearSites>,
    pub scale: Scale,
    /// Each firm's sites that are worth trying: those that matter to somebody, and as many others as leave room for p and r stores.
    pub leaders_sites: Vec<Site>,
    pub followers_sites: Vec<Site>,
}

impl SparseGame {
    pub fn new(game: &SearchGame, near: &Arc<NearSites>) -> Self {
        let [leaders_sites, followers_sites] = [Firm::Leader, Firm::Follower].map(|firm| {
            let (mut sites, idle): (Vec<Site>, Vec<Site>) =
                game.sites_of(firm).into_iter().partition(|&site| !near.slots(site).is_empty());
            sites.extend(idle.into_iter().take(game.p.max(game.r).max(1).saturating_sub(sites.len())));
            sites.sort_unstable();
            sites
        });
        Self {
            game: game.clone(),
            near: near.clone(),
            scale: Scale::of(game, game.total, i32::MAX as u32),
            leaders_sites,
            followers_sites,
        }
    }

    /// The leader's table against a follower with this remoteness.
    pub(super) fn leaders_table(&self, remoteness: &[f64], run: &mut Run) -> Running<SparseTable> {
        run.spend(8 * (self.game.n() + self.near.pairs()))?;
        Ok(SparseTable::new(&self.near, |k, distance| {
            self.scale.units(self.game.captured(k, distance, remoteness[k]))
        }))
    }
}
