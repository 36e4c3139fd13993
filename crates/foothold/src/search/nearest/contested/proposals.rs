//! Random sites for a store to move to.

use super::rough_game::RoughGame;
use crate::model::Site;
use crate::support::random::Random;

/// A site is drawn in proportion to this power of its catchment. A higher one would seldom try a modest site.
const PREFERENCE: i32 = 3;
/// How many places nearer or farther a neighbour lies in a customer's list.
const NEIGHBOURING_RANKS: usize = 3;

/// Draws among one firm's sites.
pub(super) struct Proposals<'a> {
    rough: &'a RoughGame,
    sites: &'a [Site],
    is_allowed: Vec<bool>,
    /// For each of `sites`, its chance together with those of all before it.
    chances: Vec<f64>,
}

impl<'a> Proposals<'a> {
    pub fn new(rough: &'a RoughGame, sites: &'a [Site]) -> Self {
        let mut is_allowed = vec![false; rough.site_count() + 1];
        let mut chances = Vec::new();
        let mut sum = 0.0;
        for site in sites {
            is_allowed[site.index()] = true;
            sum += libm::pow(rough.catchments[site.index()].into(), PREFERENCE.into());
            chances.push(sum);
        }
        Self { rough, sites, is_allowed, chances }
    }

    pub fn allows(&self, site: Site) -> bool {
        self.is_allowed[site.index()]
    }

    /// Any site, and most likely one with a large catchment.
    pub fn strong(&self, random: &mut Random) -> Site {
        let last = self.sites.len() - 1;
        let drawn = random.unit() * self.chances[last];
        self.sites[self.chances[..last].partition_point(|&chance| chance <= drawn)]
    }

    /// A site that is about as near to one of this site's customers, or a strong one if that is not allowed.
    pub fn beside(&self, site: Site, random: &mut Random) -> Site {
        let mut listings = self.rough.listings(site);
        let Some((customer, entry)) = listings.nth(random.below(listings.len())) else {
            return self.strong(random);
        };
        let entries = self.rough.entries(customer);
        let shifted =
            (entry as usize + random.below(2 * NEIGHBOURING_RANKS + 1)).saturating_sub(NEIGHBOURING_RANKS);
        let neighbour = self.rough.sites[shifted.clamp(entries.start, entries.end - 2)];
        if self.allows(neighbour) { neighbour } else { self.strong(random) }
    }
}
