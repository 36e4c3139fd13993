//! A position of the leader, and what moving one of its stores would change.

use super::rough_game::RoughGame;
use crate::model::{Firm, Site};

/// One customer's key for the leader, before and after a store closes or opens.
struct Change {
    customer: u32,
    weight: f32,
    before: f32,
    after: f32,
}

pub(super) struct LeaderMoves<'a> {
    rough: &'a RoughGame,
    /// Each store's site.
    pub sites: Vec<Site>,
    /// For each customer, the entries of the leader's nearest and second nearest new stores.
    nearest: Vec<[u32; 2]>,
    /// For each store, the changes if it closes.
    closings: Vec<Vec<Change>>,
    /// The changes if the proposed site then opens.
    opening: Vec<Change>,
}

impl<'a> LeaderMoves<'a> {
    pub fn new(rough: &'a RoughGame, sites: Vec<Site>) -> Self {
        let mut moves = Self { rough, sites, nearest: Vec::new(), closings: Vec::new(), opening: Vec::new() };
        moves.settle();
        moves
    }

    /// Works everything out for the present sites. Returns the work done.
    pub fn settle(&mut self) -> usize {
        let rough = self.rough;
        let keys = &rough.keys[Firm::Leader as usize];
        self.nearest.clear();
        self.nearest.extend(rough.last_entries().map(|last| [last; 2]));
        let mut work = self.nearest.len() / 2;
        for &site in &self.sites {
            work += 8 * rough.listings(site).len();
            for (customer, entry) in rough.listings(site) {
                let [first, second] = self.nearest[customer];
                self.nearest[customer] = [first.min(entry), second.min(first.max(entry))];
            }
        }
        self.closings.resize_with(self.sites.len(), Vec::new);
        for (&site, closing) in self.sites.iter().zip(&mut self.closings) {
            closing.clear();
            for (customer, entry) in rough.listings(site) {
                let [first, second] = self.nearest[customer];
                if entry == first {
                    let [before, after] = [first, second].map(|entry| keys[entry as usize]);
                    closing.push(Change {
                        customer: customer as u32,
                        weight: rough.weights[customer],
                        before,
                        after,
                    });
                }
            }
        }
        work
    }

    /// Gets ready to value a move of a store to a site. Returns the work done.
    pub fn propose(&mut self, store: usize, site: Site) -> usize {
        let rough = self.rough;
        let keys = &rough.keys[Firm::Leader as usize];
        self.opening.clear();
        for (customer, entry) in rough.listings(site) {
            let [first, second] = self.nearest[customer];
            let remaining = if rough.sites[first as usize] == self.sites[store] { second } else { first };
            if entry < remaining {
                let [before, after] = [remaining, entry].map(|entry| keys[entry as usize]);
                self.opening.push(Change {
                    customer: customer as u32,
                    weight: rough.weights[customer],
                    before,
                    after,
                });
            }
        }
        50 + 3 * rough.listings(site).len()
    }

    /// How much more a reply with these keys wins once a store has closed, and the work of finding that.
    pub fn effect_of_closing(&self, store: usize, follower: &[f32]) -> (f32, usize) {
        self.effect(&self.closings[store], follower)
    }

    /// The same once the proposed site has opened too.
    pub fn effect_of_opening(&self, follower: &[f32]) -> (f32, usize) {
        self.effect(&self.opening, follower)
    }

    fn effect(&self, changes: &[Change], follower: &[f32]) -> (f32, usize) {
        let rule = self.rough.rule;
        let of_one = |change: &Change| {
            let follower = follower[change.customer as usize];
            change.weight * (rule.share(change.after, follower) - rule.share(change.before, follower))
        };
        (changes.iter().map(of_one).sum(), 10 + 2 * changes.len())
    }
}
