//! Good replies, quickly: swaps on the quantised game, starting from the replies that were useful lately.

use std::rc::Rc;

use super::quantised::{RemotenessRow, Sides};
use super::ranked::RankedGame;
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::multistart::{Multistart, Range};
use crate::search::common::recent::Recent;
use crate::search::support::line::Line;

/// A reply as the quantised game sees it.
pub(crate) struct QuantisedReply {
    pub sites: Vec<Site>,
    pub row: RemotenessRow,
}

pub(crate) struct Interchange {
    ranked: Rc<RankedGame>,
    recent: Recent<Rc<QuantisedReply>>,
    others: RemotenessRow,
    lines: Vec<u16>,
    won: Vec<u32>,
}

impl Interchange {
    /// `capacity` is the number of recent replies that it remembers.
    pub fn new(ranked: &Rc<RankedGame>, capacity: usize) -> Self {
        let mut interchange = Self {
            ranked: ranked.clone(),
            recent: Recent::new(capacity),
            others: RemotenessRow::new(),
            lines: Vec::new(),
            won: Vec::new(),
        };
        interchange.remember(&ranked.followers_sites[..ranked.game.r]);
        interchange
    }

    /// Puts a reply first among the recent ones.
    pub fn promote(&mut self, reply: &Rc<QuantisedReply>) {
        self.recent.put_first(|other| Rc::ptr_eq(other, reply), || reply.clone());
    }

    pub fn remember(&mut self, sites: &[Site]) -> Rc<QuantisedReply> {
        let row = || self.ranked.quantised.row(Firm::Follower, sites);
        let new = || Rc::new(QuantisedReply { sites: sites.to_vec(), row: row() });
        self.recent.put_first(|reply| reply.sites == sites, new).clone()
    }

    /// The recent reply that wins most, or the first that wins more than `limit`, and what it wins.
    pub fn strongest(
        &mut self,
        leader: &[Line],
        limit: i64,
        run: &mut Run,
    ) -> Running<(Rc<QuantisedReply>, i64)> {
        let quantised = &self.ranked.quantised;
        let won = |reply: &Rc<QuantisedReply>| {
            run.spend(quantised.passes(1))?;
            Ok(i64::from(quantised.won(Sides { leader, follower: &reply.row })))
        };
        let (reply, most) = self.recent.strongest(won, |won| won > limit)?;
        Ok((reply.clone(), most))
    }

    /// Improves a copy of `start`, and remembers it.
    pub fn adapt(
        &mut self,
        leader: &[Line],
        start: &[Site],
        range: Range,
        limit: i64,
        run: &mut Run,
    ) -> Running<(Rc<QuantisedReply>, i64)> {
        let mut sites = start.to_vec();
        let won = self.improve(leader, &mut sites, range, limit, run)?;
        run.spend(100 + self.ranked.quantised.copies(sites.len()))?;
        Ok((self.remember(&sites), won))
    }

    /// Improves `start` as far as swaps go. While the best reply wins no more than `limit` and `budget`
    /// work is left, tries again from scratch and from each recent reply.
    pub fn search(
        &mut self,
        leader: &[Line],
        start: &[Site],
        limit: i64,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Site>> {
        let mut multistart = Multistart::new(start, self.recent.iter().map(|reply| &reply.sites[..]), budget);
        // A start from scratch is the likeliest to find a reply of another kind.
        multistart.sure_starts = 2;
        let improve =
            |reply: &mut Vec<Site>, range, run: &mut Run| self.improve(leader, reply, range, i64::MAX, run);
        multistart.search(improve, |won| won > limit, run)
    }

    /// Fills `reply` up to r sites, then moves one store at a time until no move wins more, or the reply
    /// wins more than `limit`. Returns what it wins.
    fn improve(
        &mut self,
        leader: &[Line],
        reply: &mut Vec<Site>,
        range: Range,
        limit: i64,
        run: &mut Run,
    ) -> Running<i64> {
        let ranked = self.ranked.clone();
        while reply.len() < ranked.game.r {
            let (site, _) = self.best_site(leader, reply, None, Range::Anywhere, run)?;
            reply.push(site);
        }
        let mut won = -1;
        let mut unchanged = 0;
        while unchanged < reply.len() && won <= limit {
            let (site, with_site) = self.best_site(leader, &reply[1..], Some(reply[0]), range, run)?;
            // A store that has moved nearby may move on, so it is not settled yet.
            // Only a gain counts as a move, so rounding can't send a store round in circles.
            let stays = site == reply[0] || with_site <= won;
            unchanged = if stays { unchanged + 1 } else { usize::from(range == Range::Anywhere) };
            if with_site >= won {
                reply[0] = site;
                won = with_site;
            }
            reply.rotate_left(1);
        }
        reply.sort_unstable();
        Ok(won)
    }

    /// The site that wins most beside `kept`, and what they win together. On a tie the `current` one stays.
    fn best_site(
        &mut self,
        leader: &[Line],
        kept: &[Site],
        current: Option<Site>,
        range: Range,
        run: &mut Run,
    ) -> Running<(Site, i64)> {
        let RankedGame { quantised, clusters, neighbourhoods, .. } = &*self.ranked;
        self.others.clone_from(quantised.stores(Firm::Follower));
        quantised.open(&mut self.others, kept);
        run.spend(quantised.copies(kept.len() + 1))?;
        let sides = Sides { leader, follower: &self.others };
        let mut best = (Site(0), -1);
        let around = current.map(|site| neighbourhoods.around(clusters, quantised, site));
        let tiles = if range == Range::Anywhere { &neighbourhoods.tiles[..] } else { &[] };
        for neighbourhood in around.into_iter().chain(tiles) {
            let effect = quantised.effect(Firm::Follower, sides, &neighbourhood.row, &mut self.lines);
            run.spend(quantised.passes(2))?;
            if i64::from(effect.won) <= best.1 {
                continue;
            }
            quantised.trials(Firm::Follower, sides, &neighbourhood.sites, &self.lines, &mut self.won);
            run.spend(quantised.work(self.lines.len(), neighbourhood.sites.len()))?;
            for (&site, &won) in neighbourhood.sites.iter().zip(&self.won) {
                let won = i64::from(effect.elsewhere + won);
                if won > best.1 && !kept.contains(&site) {
                    best = (site, won);
                }
            }
        }
        Ok(best)
    }
}
