//! The follower's swaps, with the value of every swap kept up to date, after Resende and Werneck,
//! "A fast swap-based local search procedure for location problems" (2007).
//!
//! Moving a store to a site changes what the follower wins by the site's *gain*, less the store's *loss*, plus what
//! the site *regains* of that loss. Each is a sum over customers, so a change costs only the customers that it touches.

use fearless_simd::{Level, dispatch};

use super::proposals::Proposals;
use super::rough_game::RoughGame;
use crate::model::Site;
use crate::run::{Run, Running};
use crate::support::random::Random;

/// The gain that a site starts with if the follower may not open there. No customers can make up for it.
const BARRED: i32 = i32::MIN / 2;
const NO_STORE: u16 = u16::MAX;
/// The stores that a kick moves. One would only be swapped back, and many lose what was good in the reply.
const KICKED: std::ops::Range<usize> = 2..5;

pub(super) struct Swaps<'a> {
    rough: &'a RoughGame,
    proposals: Proposals<'a>,
    /// Each store's site.
    pub reply: Vec<Site>,
    /// What the reply wins, in units.
    pub won: i32,
    /// For each entry, what the follower wins of the customer if that is its nearest new store.
    worth: Vec<i32>,
    /// For each customer, the entries of the follower's nearest and second nearest new stores.
    nearest: Vec<[u32; 2]>,
    /// For each site, the store that stands there. The last entries' site always has one.
    store_at: Vec<u16>,
    gains: Vec<i32>,
    losses: Vec<i32>,
    /// For each store, and in that for each site.
    regained: Vec<i32>,
    /// Work that the run has not yet been told of.
    work: usize,
}

impl<'a> Swaps<'a> {
    /// No customer is worth anything until it is [revalued](Self::revalue).
    pub fn new(rough: &'a RoughGame, reply: &[Site]) -> Self {
        let proposals = Proposals::new(rough, &rough.exact.followers_sites);
        let sites = rough.site_count();
        let mut swaps = Self {
            rough,
            reply: reply.to_vec(),
            won: 0,
            worth: vec![0; rough.sites.len()],
            nearest: rough.last_entries().map(|last| [last; 2]).collect(),
            store_at: [vec![NO_STORE; sites], vec![0]].concat(),
            gains: Site::all(sites).map(|site| if proposals.allows(site) { 0 } else { BARRED }).collect(),
            losses: vec![0; reply.len()],
            regained: vec![0; reply.len() * sites],
            work: rough.sites.len() + 30 * sites,
            proposals,
        };
        for (store, &site) in reply.iter().enumerate() {
            swaps.open(store, site);
        }
        swaps
    }

    /// The entry of the follower's nearest new store.
    pub fn nearest_entry(&self, customer: usize) -> usize {
        self.nearest[customer][0] as usize
    }

    /// Lets `write` change the worth of one customer's entries.
    #[inline]
    pub fn revalue(&mut self, customer: usize, write: impl FnOnce(&mut [i32])) {
        self.count::<-1>(customer);
        write(&mut self.worth[self.rough.entries(customer)]);
        self.work += self.rough.entries(customer).len();
        self.count::<1>(customer);
    }

    /// Lets `write` change the worth of each customer's entries.
    #[inline]
    pub fn revalue_all(&mut self, mut write: impl FnMut(usize, &mut [i32])) {
        for (site, gain) in Site::all(self.gains.len()).zip(&mut self.gains) {
            *gain = if self.proposals.allows(site) { 0 } else { BARRED };
        }
        self.won = 0;
        self.losses.fill(0);
        self.regained.fill(0);
        self.work += self.worth.len() + self.regained.len() / 8;
        for customer in self.rough.customers() {
            write(customer, &mut self.worth[self.rough.entries(customer)]);
            self.count::<1>(customer);
        }
    }

    /// Adds a customer's part to all the sums, or with a `SIGN` of −1 takes it out.
    #[inline]
    fn count<const SIGN: i32>(&mut self, customer: usize) {
        let [first, second] = self.nearest[customer].map(|entry| entry as usize);
        let now = self.worth[first];
        let fallback = self.worth[second];
        let start = self.rough.entries(customer).start;
        let entries = self.rough.sites[start..second].iter().zip(&self.worth[start..second]);
        let better = entries.take_while(|&(_, &worth)| worth > fallback);
        let mut visited = 0;
        self.won += SIGN * now;
        if now == fallback {
            for (site, &worth) in better {
                self.gains[site.index()] += SIGN * (worth - now);
                visited += 1;
            }
        } else {
            let store = usize::from(self.store_at[self.rough.sites[first].index()]);
            let regained = &mut self.regained[store * self.gains.len()..][..self.gains.len()];
            self.losses[store] += SIGN * (now - fallback);
            for (site, &worth) in better {
                self.gains[site.index()] += SIGN * (worth - now).max(0);
                regained[site.index()] += SIGN * (worth.min(now) - fallback);
                visited += 1;
            }
        }
        self.work += 12 + 2 * visited;
    }

    /// Gives a customer other nearest entries. Most such changes are of no worth, and leave the sums as they are.
    #[inline]
    fn reassign(&mut self, customer: usize, nearest: [u32; 2]) {
        let old = self.nearest[customer];
        let worth = |entries: [u32; 2]| entries.map(|entry| self.worth[entry as usize]);
        let [now, fallback] = worth(old);
        if worth(nearest) == [now, fallback] && (now == fallback || old[0] == nearest[0]) {
            self.nearest[customer] = nearest;
        } else {
            self.count::<-1>(customer);
            self.nearest[customer] = nearest;
            self.count::<1>(customer);
        }
    }

    fn open(&mut self, store: usize, site: Site) {
        let rough = self.rough;
        self.reply[store] = site;
        self.store_at[site.index()] = store as u16;
        self.work += 5 * rough.listings(site).len();
        for (customer, entry) in rough.listings(site) {
            let [first, second] = self.nearest[customer];
            if entry < second {
                self.reassign(customer, [first.min(entry), first.max(entry)]);
            }
        }
    }

    fn close(&mut self, site: Site) {
        let rough = self.rough;
        self.work += 12 * rough.listings(site).len();
        for (customer, entry) in rough.listings(site) {
            let [first, second] = self.nearest[customer];
            if entry <= second {
                let farther = &rough.sites[second as usize + 1..rough.entries(customer).end];
                let steps = farther.iter().position(|site| self.store_at[site.index()] != NO_STORE);
                let third = steps.map_or(second, |steps| second + 1 + steps as u32);
                self.reassign(customer, [if entry == first { second } else { first }, third]);
            }
        }
        self.store_at[site.index()] = NO_STORE;
    }

    fn move_store(&mut self, store: usize, site: Site) {
        if self.store_at[site.index()] == NO_STORE {
            self.close(self.reply[store]);
            self.open(store, site);
        }
    }

    /// Changes to another reply.
    pub fn move_to(&mut self, reply: &[Site]) {
        self.work += reply.len() * reply.len() / 4;
        let mut stores = 0..reply.len();
        for &site in reply {
            if self.store_at[site.index()] == NO_STORE
                && let Some(store) = stores.find(|&store| !reply.contains(&self.reply[store]))
            {
                self.move_store(store, site);
            }
        }
    }

    /// The store and the site of the swap that gains most, if any gains.
    fn best_swap(&mut self) -> Option<(usize, Site)> {
        let largest_gain = dispatch!(Level::new(), _simd => self.gains.iter().copied().fold(0, i32::max));
        let (weakest, least_loss) = self.losses.iter().copied().enumerate().min_by_key(|&(_, loss)| loss)?;
        let mut most = 0;
        let mut best = None;
        if largest_gain > least_loss {
            most = largest_gain - least_loss;
            best = Some((weakest, Site(self.gains.iter().position(|&gain| gain == largest_gain)? as u16)));
        }
        self.work += 20 + self.gains.len() / 4;
        // Only a neighbour can regain any of a store's loss.
        for (store, regained) in self.regained.chunks_exact(self.gains.len()).enumerate() {
            let neighbours = self.rough.neighbours(self.reply[store]);
            self.work += 10 + neighbours.len();
            for &site in neighbours {
                let change = self.gains[site.index()] + regained[site.index()] - self.losses[store];
                if change > most {
                    most = change;
                    best = Some((store, site));
                }
            }
        }
        best
    }

    /// Makes the best swap until none gains, or the reply wins `enough`.
    pub fn improve(&mut self, enough: i32, run: &mut Run) -> Running {
        while self.won < enough
            && let Some((store, site)) = self.best_swap()
        {
            let before = self.won;
            self.move_store(store, site);
            run.spend(std::mem::take(&mut self.work))?;
            // Rounding can make a farther entry seem worth more, and the sums are then not quite true.
            if self.won <= before {
                break;
            }
        }
        run.spend(std::mem::take(&mut self.work))
    }

    /// Moves a store at random.
    pub fn kick(&mut self, random: &mut Random) {
        let store = random.below(self.reply.len());
        let site = if random.below(2) == 0 {
            self.proposals.strong(random)
        } else {
            self.proposals.beside(self.reply[store], random)
        };
        self.move_store(store, site);
    }

    /// Improves the reply, and again after each of up to `kicks` kicks of a few stores. It ends at the best.
    pub fn search(&mut self, kicks: usize, enough: i32, random: &mut Random, run: &mut Run) -> Running {
        self.improve(enough, run)?;
        for _ in 0..kicks {
            if self.won >= enough {
                break;
            }
            let reply = self.reply.clone();
            let won = self.won;
            for _ in 0..KICKED.start + random.below(KICKED.len()) {
                self.kick(random);
            }
            self.improve(enough, run)?;
            if self.won < won {
                self.move_to(&reply);
            }
        }
        Ok(())
    }
}
