//! Good replies, quickly: swaps, starting from the replies that were useful lately.

use std::rc::Rc;

use super::matrix::{PullMatrix, View, whole};
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::cut::Cut;
use crate::search::common::multistart::Range;
use crate::search::common::recent::Recent;
use crate::support::order::sort_by_value;

/// A gain below this share of all demand may be rounding.
const NOISE: f64 = 1e-10;
/// Sites whose gains are worked out at a time. More overshoot the last that could be best.
const BATCH: usize = 8;

pub(crate) struct ProportionalInterchange {
    view: View,
    recent: Recent<Vec<Site>>,
    /// For each site, whether the follower must do without it.
    barred: Vec<bool>,
    /// The same, whatever the rival does.
    never_allowed: Vec<bool>,
    /// How many the mover opens.
    stores: usize,
    /// The sites by their gains alone against the rival that is faced, the largest first. Empty until needed.
    ceilings: Vec<(Site, f64)>,
    sites: Vec<Site>,
    cut: Cut,
}

/// Good sites for the leader, if the follower opened nothing.
pub(crate) fn capture(matrix: &Rc<PullMatrix>, run: &mut Run) -> Running<Vec<Site>> {
    let mut interchange = ProportionalInterchange::of(Firm::Leader, matrix, 1);
    interchange.face(whole(&[]), [], run)?;
    Ok(sorted(interchange.improve(&[], Range::Anywhere, matrix.game.p, f64::INFINITY, run)?.0))
}

pub(crate) fn sorted(mut sites: Vec<Site>) -> Vec<Site> {
    sites.sort_unstable();
    sites
}

fn won(view: &mut View, reply: &[Site], barred: &[bool], run: &mut Run) -> Running<f64> {
    let kept = view.stand(whole(reply).filter(|(site, _)| !barred[site.index()]), run)?;
    Ok(view.matrix.game.total * (1.0 - NOISE) - kept)
}

impl ProportionalInterchange {
    pub fn new(matrix: &Rc<PullMatrix>, capacity: usize) -> Self {
        Self::of(Firm::Follower, matrix, capacity)
    }

    fn of(mover: Firm, matrix: &Rc<PullMatrix>, capacity: usize) -> Self {
        let never_allowed: Vec<bool> =
            Site::all(matrix.game.m).map(|site| !matrix.game.allows(mover, site)).collect();
        let mut interchange = Self {
            view: View::new(matrix, mover),
            stores: if mover == Firm::Leader { matrix.game.p } else { matrix.game.r },
            ceilings: Vec::new(),
            recent: Recent::new(capacity),
            barred: never_allowed.clone(),
            never_allowed,
            sites: Vec::new(),
            cut: Cut::default(),
        };
        interchange.remember(&matrix.game.sites_of(Firm::Follower)[..matrix.game.r]);
        interchange
    }

    pub fn recent(&self) -> impl Iterator<Item = &[Site]> {
        self.recent.iter().map(Vec::as_slice)
    }

    pub fn remember(&mut self, reply: &[Site]) {
        let reply = sorted(reply.to_vec());
        self.recent.put_first(|other| *other == reply, || reply.clone());
    }

    /// Turns to a leader, which may be fractional. With exclusive sites, replies then keep off the `taken` ones.
    pub fn face<'a>(
        &mut self,
        leader: impl Iterator<Item = (Site, f64)>,
        taken: impl IntoIterator<Item = &'a Site>,
        run: &mut Run,
    ) -> Running {
        if self.view.matrix.game.is_exclusive {
            self.barred.copy_from_slice(&self.never_allowed);
            for site in taken {
                self.barred[site.index()] = true;
            }
        }
        self.ceilings.clear();
        self.view.face(leader, run)
    }

    /// A reply without its barred sites.
    pub fn allowed(&self, reply: &[Site]) -> Vec<Site> {
        reply.iter().copied().filter(|site| !self.barred[site.index()]).collect()
    }

    /// What a reply wins without its barred sites, never above the truth.
    pub fn won(&mut self, reply: &[Site], run: &mut Run) -> Running<f64> {
        won(&mut self.view, reply, &self.barred, run)
    }

    /// The recent reply that wins most, or the first that wins `enough`, and what it wins.
    pub fn strongest(&mut self, enough: f64, run: &mut Run) -> Running<(Vec<Site>, f64)> {
        let value = |reply: &Vec<Site>| won(&mut self.view, reply, &self.barred, run);
        let (reply, most) = self.recent.strongest(value, |won| won >= enough)?;
        Ok((reply.clone(), most))
    }

    /// Fills `start` up to r sites, or as many as are allowed, then moves one store at a time, nearby or anywhere,
    /// for up to `turns` turns, until no move wins more or the reply wins `enough`. Returns it, and what it wins.
    pub fn improve(
        &mut self,
        start: &[Site],
        range: Range,
        turns: usize,
        enough: f64,
        run: &mut Run,
    ) -> Running<(Vec<Site>, f64)> {
        let mut reply = self.allowed(start);
        while reply.len() < self.stores
            && let Some((site, _)) = self.best_site(&reply, None, Range::Anywhere, run)?
        {
            reply.push(site);
        }
        let mut won = self.won(&reply, run)?;
        let mut unchanged = 0;
        for _ in 0..turns {
            if unchanged >= reply.len() || won >= enough {
                break;
            }
            match self.best_site(&reply[1..], Some(reply[0]), range, run)? {
                Some((site, with_site)) if with_site > won + NOISE * self.view.matrix.game.total => {
                    reply[0] = site;
                    won = with_site;
                    unchanged = 1;
                }
                _ => unchanged += 1,
            }
            reply.rotate_left(1);
        }
        Ok((reply, won))
    }

    /// The site other than `current` that wins most beside `kept`, and what they win together.
    fn best_site(
        &mut self,
        kept: &[Site],
        current: Option<Site>,
        range: Range,
        run: &mut Run,
    ) -> Running<Option<(Site, f64)>> {
        let matrix = self.view.matrix.clone();
        let near = if range == Range::Nearby { current.map(|site| matrix.around(site)) } else { None };
        // Among open stores a site's gain beside others is close to its gain alone, which it never passes.
        let is_lazy = near.is_none() && matrix.game.has_stores(Firm::Follower);
        if is_lazy && self.ceilings.is_empty() {
            self.find_ceilings(run)?;
        }
        let is_open =
            |site: &Site| !self.barred[site.index()] && !kept.contains(site) && Some(*site) != current;
        let won = matrix.game.total * (1.0 - NOISE) - self.view.stand(whole(kept), run)?;
        let mut best: Option<(Site, f64)> = None;
        let mut batches = self.ceilings.chunks(BATCH);
        loop {
            self.sites.clear();
            match near {
                Some(near) => self.sites.extend(near.iter().copied().filter(is_open)),
                None if !is_lazy => self.sites.extend(Site::all(matrix.game.m).filter(is_open)),
                None => match batches.next().filter(|batch| best.is_none_or(|(_, gain)| batch[0].1 > gain)) {
                    Some(batch) => self.sites.extend(batch.iter().map(|&(site, _)| site).filter(is_open)),
                    None => break,
                },
            }
            self.view.cut(whole(&[]), &self.sites, &mut self.cut, run)?;
            for (&site, &gain) in self.sites.iter().zip(&self.cut.gains) {
                if best.is_none_or(|(_, most)| gain > most) {
                    best = Some((site, gain));
                }
            }
            if !is_lazy {
                break;
            }
        }
        Ok(best.map(|(site, gain)| (site, won + gain)))
    }

    fn find_ceilings(&mut self, run: &mut Run) -> Running {
        let sites = self.view.matrix.game.sites();
        self.view.stand(whole(&[]), run)?;
        self.view.cut(whole(&[]), &sites, &mut self.cut, run)?;
        self.ceilings = sites.into_iter().zip(self.cut.gains.iter().copied()).collect();
        sort_by_value(&mut self.ceilings, |(_, ceiling)| -ceiling);
        Ok(())
    }
}
