//! Finds a good mixed reply, by letting the follower reply to fractional sites.
//!
//! A customer fills up from its nearest fractional sites, and the follower swaps against that. The leader's gains
//! against the reply are a subgradient, along which the fractions move. The replies, weighted towards the later ones,
//! then approach the follower's best mixed reply. Only the bound's strength depends on any of this.

use super::rough_game::RoughGame;
use super::swaps::Swaps;
use crate::model::Firm;
use crate::run::{Run, Running};
use crate::search::support::simplex::project;
use crate::support::random::Random;

/// A customer with less room than this is full.
const FULL: f32 = 1e-4;
/// The part of the first fractions that lies on the best sites so far. The rest is spread evenly.
const ON_BEST_SITES: f64 = 0.3;
/// How far the first step moves the site that gains most. Later steps shrink as the root of their number.
const FIRST_STRIDE: f64 = 0.7;
/// The follower's swaps are kicked once in this many steps, or they would stay near one reply.
const STEPS_PER_KICK: usize = 3;

pub(super) struct FractionalPlay<'a> {
    rough: &'a RoughGame,
    random: Random,
    swaps: Swaps<'a>,
    pub steps: usize,
    /// A fraction for each of the leader's sites.
    fractions: Vec<f64>,
    /// For each customer, the entry at which it is full.
    filled_at: Vec<usize>,
    /// For each entry, the weight of the replies whose nearest store it is. These are whole numbers.
    pub reply_weights: Vec<f64>,
    /// For each customer, the weighted sum of the follower's shares where the customer is full.
    pub levels: Vec<f64>,
    /// The weight of all replies.
    pub total_weight: f64,
}

impl<'a> FractionalPlay<'a> {
    pub fn new(rough: &'a RoughGame, random: Random, run: &Run) -> Self {
        let sites = &rough.exact.leaders_sites;
        let even = rough.exact.game.p as f64 / sites.len() as f64;
        let is_best = |site| f64::from(u8::from(run.best.leader.contains(site)));
        let fraction = |site| ON_BEST_SITES * is_best(site) + (1.0 - ON_BEST_SITES) * even;
        Self {
            rough,
            random,
            swaps: Swaps::new(rough, &run.best.follower),
            steps: 0,
            fractions: sites.iter().map(fraction).collect(),
            filled_at: vec![0; rough.customers().len()],
            reply_weights: vec![0.0; rough.sites.len()],
            levels: vec![0.0; rough.customers().len()],
            total_weight: 0.0,
        }
    }

    /// Takes one step, and more until it has taken `steps` in all or the run's work reaches `until`.
    pub fn step_until(&mut self, steps: usize, until: u64, run: &mut Run) -> Running {
        loop {
            self.step(run)?;
            if self.steps >= steps || run.work() >= until {
                return Ok(());
            }
        }
    }

    /// A browser optimises a function only between its calls, so this must not become part of the loop that calls it.
    #[inline(never)]
    fn step(&mut self, run: &mut Run) -> Running {
        self.steps += 1;
        self.face_fractions(run)?;
        if self.steps.is_multiple_of(STEPS_PER_KICK) {
            self.swaps.kick(&mut self.random);
        }
        self.swaps.improve(i32::MAX, run)?;
        let gains = self.count_reply(run)?;
        let sites = &self.rough.exact.leaders_sites;
        let largest = sites.iter().map(|site| gains[site.index()]).fold(1.0, f32::max);
        let stride = FIRST_STRIDE / (self.steps as f64).sqrt() / f64::from(largest);
        for (fraction, site) in self.fractions.iter_mut().zip(sites) {
            *fraction += stride * f64::from(gains[site.index()]);
        }
        project(&mut self.fractions, self.rough.exact.game.p);
        run.spend(30 * sites.len())
    }

    /// Values each entry for the follower, against the fractional sites.
    fn face_fractions(&mut self, run: &mut Run) -> Running {
        let rough = self.rough;
        let [leaders_keys, followers_keys] = &rough.keys;
        // The last entries' site is wholly open, so it takes what is left of a customer.
        let mut by_site = [vec![0.0; rough.site_count()], vec![1.0]].concat();
        for (site, &fraction) in rough.exact.leaders_sites.iter().zip(&self.fractions) {
            by_site[site.index()] = fraction as f32;
        }
        let mut sums = Vec::new();
        let mut work = 0;
        self.swaps.revalue_all(|customer, worth| {
            let followers = &followers_keys[rough.entries(customer)];
            sums.clear();
            sums.resize(worth.len(), 0.5);
            let mut room = 1.0;
            for entry in rough.entries(customer) {
                let part = by_site[rough.sites[entry].index()].min(room);
                if part > 0.0 {
                    let weight = part * rough.weights[customer];
                    work += rough.rule.add_shares(weight, leaders_keys[entry], followers, &mut sums);
                    room -= part;
                    if room < FULL {
                        self.filled_at[customer] = entry;
                        break;
                    }
                }
            }
            for (worth, &sum) in worth.iter_mut().zip(&sums) {
                *worth = sum as i32;
            }
        });
        run.spend(work + 2 * rough.sites.len())
    }

    /// Adds the present reply to the mixed one. Returns each site's gain against it.
    fn count_reply(&mut self, run: &mut Run) -> Running<Vec<f32>> {
        let rough = self.rough;
        let leaders_keys = &rough.keys[Firm::Leader as usize];
        // Early replies faced poor fractions, so they count for little.
        let weight = self.steps.pow(2) as f64;
        self.total_weight += weight;
        let mut gains = vec![0.0; rough.site_count()];
        for (customer, &filled_at) in self.filled_at.iter().enumerate() {
            let nearest = self.swaps.nearest_entry(customer);
            let follower = rough.keys[Firm::Follower as usize][nearest];
            let level = rough.rule.share(leaders_keys[filled_at], follower);
            self.reply_weights[nearest] += weight;
            self.levels[customer] += weight * f64::from(level);
            for entry in rough.entries(customer).start..filled_at {
                let gain = level - rough.rule.share(leaders_keys[entry], follower);
                if gain <= 0.0 {
                    break;
                }
                gains[rough.sites[entry].index()] += rough.weights[customer] * gain;
            }
        }
        run.spend(10 * self.filled_at.len() + rough.sites.len()).map(|()| gains)
    }
}
