//! How much of a proof one reply does, for showing why the proof holds. The search itself never counts positions.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::model::{Firm, Game, Site};
use crate::support::random::{Random, Stream};

/// The most positions that are tried. Where there are more, a random sample of this size is.
const MOST_POSITIONS: usize = 2_000;

/// The positions that can't beat the best one, as one reply wins too much against them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RuledOut {
    /// Moving any one of the leader's stores to one of these sites does not escape the reply.
    pub sites: Vec<Site>,
    /// How many of the positions that were tried the reply rules out.
    pub count: usize,
    /// How many were tried.
    pub tried: usize,
    /// Whether those were all the positions there are, and not a random sample.
    pub is_complete: bool,
}

impl Game {
    /// What a `reply` to `leader` rules out, when the best position so far concedes `best`.
    ///
    /// # Errors
    /// If a site is repeated, or is not of this instance.
    pub fn ruled_out(&self, leader: &[Site], reply: &[Site], best: f64) -> Result<RuledOut> {
        let leader = if leader.is_empty() { Vec::new() } else { self.openings_at(leader)?.required };
        let reply = self.instance().checked_sites(reply)?;
        let game = self.prepare_for_given_sites();
        let cutoff = self.precision.cutoff_below(best);
        let is_ruled_out = |position: &[Site]| game.demand(position, &reply) >= cutoff;
        let is_no_escape = |site: &Site| {
            (0..leader.len()).all(|store| {
                let mut moved = leader.clone();
                moved[store] = *site;
                is_ruled_out(&moved)
            })
        };
        let allowed = game.sites_of(Firm::Leader);
        let sites = allowed
            .iter()
            .copied()
            .filter(|site| !leader.is_empty() && !leader.contains(site))
            .filter(is_no_escape)
            .collect();
        let all = every_position(&allowed, leader.len());
        let is_complete = all.is_some();
        let positions = all.unwrap_or_else(|| {
            let mut random = Random::new(self.settings().seed, Stream::Search);
            let mut sites = allowed.clone();
            let draw = |_| {
                random.shuffle(&mut sites);
                sites[..leader.len()].to_vec()
            };
            (0..MOST_POSITIONS).map(draw).collect()
        });
        let count = positions.iter().filter(|position| is_ruled_out(position)).count();
        Ok(RuledOut { sites, count, tried: positions.len(), is_complete })
    }
}

/// Nothing, if there are too many.
fn every_position(sites: &[Site], stores: usize) -> Option<Vec<Vec<Site>>> {
    let mut positions = vec![Vec::<Site>::new()];
    for left in (0..stores).rev() {
        let longer = positions.iter().flat_map(|position| {
            let next = position.last().map_or(0, |last| sites.partition_point(|site| site <= last));
            sites[next..sites.len() - left].iter().map(move |&site| [position, &[site][..]].concat())
        });
        positions = longer.take(MOST_POSITIONS + 1).collect();
    }
    (positions.len() <= MOST_POSITIONS).then_some(positions)
}
