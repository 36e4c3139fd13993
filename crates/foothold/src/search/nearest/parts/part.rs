//! The parts, and in each the leader's options with the follower's gains against them.

use std::collections::HashMap;

use super::strong::Strong;
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::nearest::sparse_game::SparseGame;

/// A part has too many options to list.
pub(super) struct TooLarge;

/// A set of sites that the leader may hold in a part.
pub(super) struct Holding {
    pub sites: Vec<Site>,
    /// What the follower wins there with no new store, and what each more gains. The gains fall.
    pub base: f64,
    pub gains: Vec<f64>,
}

pub(super) struct Part {
    pub options: Vec<Holding>,
}

pub(super) struct Parts {
    pub parts: Vec<Part>,
    /// What the follower wins of the customers that no strong site matters to.
    pub settled: f64,
}

impl Parts {
    pub fn new(
        sparse: &SparseGame,
        strong: &Strong,
        until: u64,
        run: &mut Run,
    ) -> Running<Result<Self, TooLarge>> {
        let (customers, settled) = components(sparse, strong);
        let mut parts = Vec::new();
        for customers in customers {
            let mut lister = Lister::new(sparse, strong, &customers, until);
            if let Err(too_large) = lister.list(0, run)? {
                return Ok(Err(too_large));
            }
            parts.push(Part { options: lister.options });
        }
        Ok(Ok(Self { parts, settled }))
    }
}

/// Each part's customers, and what the follower wins of all others.
fn components(sparse: &SparseGame, strong: &Strong) -> (Vec<Vec<usize>>, f64) {
    let SparseGame { game, near, .. } = sparse;
    let is_strong = |site: Site| strong.leader[site.index()] || strong.follower[site.index()];
    let mut has_site = vec![false; game.m];
    let mut has_customer = vec![false; game.n()];
    let mut parts = Vec::new();
    for first in Site::all(game.m).filter(|&site| is_strong(site)) {
        let mut customers = Vec::new();
        let mut waiting = vec![first];
        while let Some(site) = waiting.pop() {
            if has_site[site.index()] {
                continue;
            }
            has_site[site.index()] = true;
            for (k, _) in near.of_site(site) {
                if !has_customer[k] {
                    has_customer[k] = true;
                    customers.push(k);
                    waiting.extend(
                        near.of_customer(k).iter().map(|pair| pair.site).filter(|&site| is_strong(site)),
                    );
                }
            }
        }
        parts.extend((!customers.is_empty()).then_some(customers));
    }
    let others = (0..game.n()).filter(|&k| !has_customer[k]);
    (parts, others.map(|k| game.captured(k, f64::INFINITY, f64::INFINITY)).sum())
}

/// Customers of a part that rank its strong sites alike. A firm's rank is that of its nearest site among its strong
/// ones, or their number if it has none.
struct CustomerClass {
    /// What the follower wins: a row for each of the leader's ranks, and in it a value for each of the follower's.
    won: Vec<f64>,
    width: usize,
    ranks: [usize; 2],
}

impl CustomerClass {
    fn won(&self, leader: usize, follower: usize) -> f64 {
        self.won[leader * self.width + follower]
    }
}

/// A strong site, with its rank in each group that it matters to.
struct StrongSite {
    site: Site,
    ranks: Vec<(usize, usize)>,
}

/// Goes through one part's sets of sites, depth first.
struct Lister {
    groups: Vec<CustomerClass>,
    entries: [Vec<StrongSite>; 2],
    /// For each firm: its most stores, and the gain that a store must pass.
    stores: [usize; 2],
    thresholds: [f64; 2],
    until: u64,
    held: Vec<Site>,
    /// The ranks that opening has replaced, so that closing can put them back.
    replaced: Vec<(usize, usize)>,
    options: Vec<Holding>,
}

const LEADER: usize = Firm::Leader as usize;
const FOLLOWER: usize = Firm::Follower as usize;

impl Lister {
    fn new(sparse: &SparseGame, strong: &Strong, customers: &[usize], until: u64) -> Self {
        let game = &sparse.game;
        let mut groups: Vec<CustomerClass> = Vec::new();
        let mut entries: [Vec<StrongSite>; 2] = Default::default();
        let mut by_order: HashMap<[Vec<Site>; 2], usize> = HashMap::new();
        for &k in customers {
            let pairs = [&strong.leader, &strong.follower].map(|is_strong| {
                sparse
                    .near
                    .of_customer(k)
                    .iter()
                    .filter(|pair| is_strong[pair.site.index()])
                    .collect::<Vec<_>>()
            });
            let order = pairs.each_ref().map(|pairs| pairs.iter().map(|pair| pair.site).collect::<Vec<_>>());
            let index = *by_order.entry(order).or_insert_with_key(|order| {
                for (entries, sites) in entries.iter_mut().zip(order) {
                    for (rank, &site) in sites.iter().enumerate() {
                        add_rank(entries, site, (groups.len(), rank));
                    }
                }
                let ranks = order.each_ref().map(Vec::len);
                let width = ranks[FOLLOWER] + 1;
                groups.push(CustomerClass { won: vec![0.0; (ranks[LEADER] + 1) * width], width, ranks });
                groups.len() - 1
            });
            let distances = |firm: usize| pairs[firm].iter().map(|pair| pair.distance).chain([f64::INFINITY]);
            let won =
                distances(LEADER).flat_map(|x| distances(FOLLOWER).map(move |y| game.captured(k, x, y)));
            for (sum, won) in groups[index].won.iter_mut().zip(won) {
                *sum += won;
            }
        }
        let stores = [game.p, game.r];
        let thresholds = [strong.weak_gain, strong.followers_threshold];

        Self {
            groups,
            entries,
            stores,
            thresholds,
            until,
            held: Vec::new(),
            replaced: Vec::new(),
            options: Vec::new(),
        }
    }

    /// Returns where to close it again from.
    fn open(&mut self, firm: usize, entry: usize) -> usize {
        let mark = self.replaced.len();
        for &(group, rank) in &self.entries[firm][entry].ranks {
            let current = &mut self.groups[group].ranks[firm];
            if rank < *current {
                self.replaced.push((group, *current));
                *current = rank;
            }
        }
        mark
    }

    fn close(&mut self, firm: usize, mark: usize) {
        for (group, rank) in self.replaced.drain(mark..) {
            self.groups[group].ranks[firm] = rank;
        }
    }

    /// Lists the set that the leader holds, and all that add its sites from `first` on.
    fn list(&mut self, first: usize, run: &mut Run) -> Running<Result<(), TooLarge>> {
        let base =
            self.groups.iter().map(|group| group.won(group.ranks[LEADER], group.ranks[FOLLOWER])).sum();
        run.spend(100 + 2 * self.groups.len())?;
        let mut best = vec![0.0];
        if let Err(too_large) =
            self.reply(&Vec::from_iter(0..self.entries[FOLLOWER].len()), 0.0, 0, &mut best, run)?
        {
            return Ok(Err(too_large));
        }
        self.options.push(Holding { sites: self.held.clone(), base, gains: falling_gains(&best) });
        if self.held.len() >= self.stores[LEADER] {
            return Ok(Ok(()));
        }
        for entry in first..self.entries[LEADER].len() {
            // Beside the sites held it is no better than a weak one, for which the bound allows.
            if self.catchment(entry, run)? <= self.thresholds[LEADER] {
                continue;
            }
            let mark = self.open(LEADER, entry);
            self.held.push(self.entries[LEADER][entry].site);
            let listed = self.list(entry + 1, run)?;
            self.held.pop();
            self.close(LEADER, mark);
            if listed.is_err() {
                return Ok(listed);
            }
        }
        Ok(Ok(()))
    }

    /// The most that one more site of the leader can gain, against any reply.
    fn catchment(&self, entry: usize, run: &mut Run) -> Running<f64> {
        let ranks = &self.entries[LEADER][entry].ranks;
        let most = |&(group, rank): &(usize, usize)| {
            let group = &self.groups[group];
            let gains =
                (0..group.width).map(|reply| group.won(group.ranks[LEADER], reply) - group.won(rank, reply));
            gains.fold(0.0, f64::max)
        };
        run.spend(8 * ranks.len()).map(|()| ranks.iter().map(most).sum())
    }

    /// Raises `best`, the most that each number of stores gains, by the replies that add some of `entries` to the `stores`
    /// open, whose gain is `gained`.
    fn reply(
        &mut self,
        entries: &[usize],
        gained: f64,
        stores: usize,
        best: &mut Vec<f64>,
        run: &mut Run,
    ) -> Running<Result<(), TooLarge>> {
        if run.work() > self.until {
            return Ok(Err(TooLarge));
        }
        let mut worthwhile = Vec::new();
        let mut gains = Vec::new();
        let openable = if stores < self.stores[FOLLOWER] { entries } else { &[] };
        for &entry in openable {
            let ranks = &self.entries[FOLLOWER][entry].ranks;
            run.spend(10 + 3 * ranks.len())?;
            let gain = |&(group, rank): &(usize, usize)| {
                let group = &self.groups[group];
                let [leader, follower] = group.ranks;
                group.won(leader, rank.min(follower)) - group.won(leader, follower)
            };
            let gain: f64 = ranks.iter().map(gain).sum();
            // Gains only shrink as more stores open.
            if gain > self.thresholds[FOLLOWER] {
                worthwhile.push(entry);
                gains.push(gain);
            }
        }
        for (place, (&entry, gain)) in worthwhile.iter().zip(gains).enumerate() {
            best.resize(best.len().max(stores + 2), 0.0);
            best[stores + 1] = best[stores + 1].max(gained + gain);
            if place + 1 < worthwhile.len() {
                let mark = self.open(FOLLOWER, entry);
                let searched = self.reply(&worthwhile[place + 1..], gained + gain, stores + 1, best, run)?;
                self.close(FOLLOWER, mark);
                if searched.is_err() {
                    return Ok(searched);
                }
            }
        }
        Ok(Ok(()))
    }
}

fn add_rank(entries: &mut Vec<StrongSite>, site: Site, rank: (usize, usize)) {
    match entries.iter_mut().find(|entry| entry.site == site) {
        Some(entry) => entry.ranks.push(rank),
        None => entries.push(StrongSite { site, ranks: vec![rank] }),
    }
}

/// Gains that fall, and whose sums are never above `best`.
fn falling_gains(best: &[f64]) -> Vec<f64> {
    let mut gains = Vec::new();
    let mut reached = 0.0;
    let mut last = f64::INFINITY;
    for &value in &best[1..] {
        last = last.min(value - reached);
        if last <= 0.0 {
            break;
        }
        gains.push(last);
        reached += last;
    }
    gains
}
