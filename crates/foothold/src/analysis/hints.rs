//! What each site would be worth as a firm's next store, for people who play by hand.

use crate::error::Result;
use crate::model::{Game, Site};
use crate::run::{Run, Running, Unwatched};
use crate::search::PreparedGame;

/// A firm has at most one store at a site.
fn joined(placed: &[Site], site: Site) -> Vec<Site> {
    placed.iter().copied().filter(|&other| other != site).chain([site]).collect()
}

impl Game {
    /// For each site, the demand that the leader keeps if it joins `placed`. The follower's replies come
    /// from swap search, so a value may be a little high. Ends early, with fewer values, at the time limit.
    pub fn leader_hints(&self, placed: &[Site]) -> Result<Vec<f64>> {
        let placed = self.checked(placed)?;
        let mut unwatched = Unwatched;
        let mut run = Run::new(self, &self.sites()[..1], self.clock(), &mut unwatched);
        let mut values = Vec::new();
        let mut fill = || -> Running {
            let mut follower = PreparedGame::new(self.reduced(), &mut run)?.follower();
            // Among many open stores one more changes little, so one reply is a good start against all.
            let start = if self.is_sparse() {
                follower.good_reply(&placed, &[], &mut run)?.follower
            } else {
                Vec::new()
            };
            for site in self.sites() {
                values
                    .push(self.total - follower.good_reply(&joined(&placed, site), &start, &mut run)?.demand);
            }
            Ok(())
        };
        let _ = fill();
        Ok(values)
    }

    /// For each site, the demand that the follower wins against `leader` if it joins `placed`.
    pub fn follower_hints(&self, leader: &[Site], placed: &[Site]) -> Result<Vec<f64>> {
        let leader = self.checked_leader(leader)?;
        let placed = self.checked(placed)?;
        let game = self.reduced();
        let reach = game.reach(&leader);
        Ok(Site::all(self.m)
            .map(|site| {
                let mut reply = joined(&placed, site);
                reply.retain(|&site| self.is_free(site, &leader));
                game.follower_demand(&reach, &game.reach(&reply))
            })
            .collect())
    }
}
