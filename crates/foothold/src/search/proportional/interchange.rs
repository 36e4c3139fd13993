//! Good replies, quickly: swaps, starting from the replies that were useful lately.

use std::rc::Rc;

use super::matrix::{PullMatrix, View, whole};
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::common::cut::Cut;
use crate::search::common::multistart::Range;
use crate::search::common::recent::Recent;

/// A gain below this share of all demand may be rounding.
const NOISE: f64 = 1e-10;

pub(crate) struct Interchange {
    view: View,
    recent: Recent<Vec<Site>>,
    /// For each site, whether the follower must do without it.
    barred: Vec<bool>,
    sites: Vec<Site>,
    cut: Cut,
}

pub(crate) fn sorted(mut sites: Vec<Site>) -> Vec<Site> {
    sites.sort_unstable();
    sites
}

fn won(view: &mut View, reply: &[Site], barred: &[bool], run: &mut Run) -> Running<f64> {
    let kept = view.stand(whole(reply).filter(|(site, _)| !barred[site.index()]), run)?;
    Ok(view.matrix.game.total * (1.0 - NOISE) - kept)
}

impl Interchange {
    pub fn new(matrix: &Rc<PullMatrix>, capacity: usize) -> Self {
        let mut interchange = Self {
            view: View::new(matrix, Firm::Follower),
            recent: Recent::new(capacity),
            barred: vec![false; matrix.game.m],
            sites: Vec::new(),
            cut: Cut::default(),
        };
        interchange.remember(&matrix.game.sites()[..matrix.game.r]);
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
        if self.view.matrix.game.settings().exclusive {
            self.barred.fill(false);
            taken.into_iter().for_each(|site| self.barred[site.index()] = true);
        }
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

    /// Fills `start` up to r sites where there are so many, then moves one store at a time, nearby or anywhere,
    /// for up to `turns` turns, until no move wins more or the reply wins `enough`. Returns it, and what it wins.
    pub fn improve(
        &mut self,
        start: &[Site],
        range: Range,
        turns: usize,
        enough: f64,
        run: &mut Run,
    ) -> Running<(Vec<Site>, f64)> {
        let (mut reply, r) = (self.allowed(start), self.view.matrix.game.r);
        while reply.len() < r
            && let Some((site, _)) = self.best_site(&reply, None, Range::Anywhere, run)?
        {
            reply.push(site);
        }
        let (mut won, mut unchanged) = (self.won(&reply, run)?, 0);
        for _ in 0..turns {
            if unchanged >= reply.len() || won >= enough {
                break;
            }
            match self.best_site(&reply[1..], Some(reply[0]), range, run)? {
                Some((site, with_site)) if with_site > won + NOISE * self.view.matrix.game.total => {
                    (reply[0], won, unchanged) = (site, with_site, 1)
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
        let is_open =
            |site: &Site| !self.barred[site.index()] && !kept.contains(site) && Some(*site) != current;
        self.sites.clear();
        match current.filter(|_| range == Range::Nearby) {
            Some(site) => self.sites.extend(matrix.around(site).iter().copied().filter(is_open)),
            None => self.sites.extend(Site::all(matrix.game.m).filter(is_open)),
        }
        self.view.stand(whole(kept), run)?;
        self.view.cut(whole(&[]), &self.sites, &mut self.cut, run)?;
        let best = self
            .sites
            .iter()
            .zip(&self.cut.gains)
            .reduce(|best, next| if next.1 > best.1 { next } else { best });
        Ok(best.map(|(&site, gain)| (site, matrix.game.total * (1.0 - NOISE) - self.cut.total + gain)))
    }
}
