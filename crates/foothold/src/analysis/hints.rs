//! What each site would be worth as a firm's next store, for people who play by hand.

use crate::error::Result;
use crate::model::{Game, SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::PreparedGame;

/// A firm has at most one store at a site.
fn joined(placed: &[Site], site: Site) -> Vec<Site> {
    placed.iter().copied().filter(|&other| other != site).chain([site]).collect()
}

impl Game {
    /// For each site, the demand that the leader keeps if it joins `placed`. The follower's replies come
    /// from swap search, so a value may be a little high. Ends early, with fewer values, at the time limit.
    ///
    /// # Errors
    /// If a site is repeated, or is not of this instance.
    pub fn leader_hints(&self, placed: &[Site]) -> Result<Vec<f64>> {
        let placed = self.instance().checked_sites(placed)?;
        let game = self.prepare_for_given_sites();
        let mut values = Vec::new();
        if !self.is_unfinished {
            // A run that is stopped leaves the values that it has.
            let _ = value_leaders_sites(
                &game,
                &placed,
                &mut values,
                &mut Run::new(&game, self.start_of_run(), None),
            );
        }
        Ok(values)
    }

    /// For each site, the demand that the follower wins against `leader` if it joins `placed`.
    ///
    /// # Errors
    /// If a site is repeated, or is not of this instance.
    pub fn follower_hints(&self, leader: &[Site], placed: &[Site]) -> Result<Vec<f64>> {
        let leader = self.openings_at(leader)?.required;
        let placed = self.instance().checked_sites(placed)?;
        let game = self.prepare_for_given_sites();
        let to_leader = game.remoteness(&leader);
        let won = |site: Site| {
            let mut reply = joined(&placed, site);
            reply.retain(|&site| game.is_free(site, &leader));
            game.follower_demand(&to_leader, &game.remoteness(&reply))
        };
        Ok(Site::all(game.m).map(won).collect())
    }
}

fn value_leaders_sites(game: &SearchGame, placed: &[Site], values: &mut Vec<f64>, run: &mut Run) -> Running {
    let mut follower = PreparedGame::new(game, run)?.follower();
    // Among many open stores one more changes little, so one reply is a good start against all.
    let start = if game.is_sparse() { follower.good_reply(placed, &[], run)?.follower } else { Vec::new() };
    for site in game.sites() {
        let position = follower.good_reply(&joined(placed, site), &start, run)?;
        values.push(game.total - position.demand);
    }
    Ok(())
}
