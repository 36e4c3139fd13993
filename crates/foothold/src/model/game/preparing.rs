//! From the user's game to the one that is searched.
//!
//! A required site is as good as a store that the leader has already. So a search gets more open stores and fewer
//! to place, and its positions leave the required sites out.

use super::asked::Game;
use super::firm::Firm;
use super::layout::Layout;
use super::openings::Openings;
use super::search_game::{SearchGame, Unmerged};
use crate::model::instance::Site;
use crate::model::settings::MethodOptions;

impl Game {
    /// The game whose positions are those of `openings`, less their required sites.
    pub(crate) fn prepare(&self, openings: &Openings) -> SearchGame {
        let mut game = SearchGame {
            p: openings.p - openings.required.len(),
            r: openings.r,
            m: self.instance.sites().len(),
            total: self.total,
            precision: self.precision,
            is_exclusive: openings.is_exclusive,
            layout: self.layout.clone(),
            options: MethodOptions {
                skips_quick_proofs: self.forcing.long_proof,
                ..MethodOptions::of(&self.settings)
            },
            allowed: openings.allowed.clone(),
            has_stores: Firm::BOTH.map(|firm| self.has_stores(firm)),
            customers: self.searched_customers.clone(),
            unmerged: Unmerged {
                customers: self.customers.clone(),
                leaders_stores: openings.required.as_slice().into(),
            },
        };
        if !openings.required.is_empty() {
            open_leaders_stores(&mut game, &openings.required);
        }
        game
    }

    /// The game for valuing positions that a caller gives in full, so that none of their sites is open yet.
    pub(crate) fn prepare_for_given_sites(&self) -> SearchGame {
        self.prepare(&Openings { required: Vec::new(), ..self.openings.clone() })
    }
}

fn open_leaders_stores(game: &mut SearchGame, sites: &[Site]) {
    game.has_stores[Firm::Leader as usize] = true;
    game.allowed.bar(Firm::Leader, sites);
    if game.is_exclusive {
        game.allowed.bar(Firm::Follower, sites);
    }
    match &mut game.layout {
        Layout::Dense => game.customers = game.customers.with_leader_at(sites),
        Layout::Reduced(near) => game.customers = game.customers.with_leader_within(&near.nearest(sites)),
        Layout::Pulls(attraction) => {
            let chain = attraction.of_chain(&game.customers.distances, Firm::Leader, sites);
            attraction.of_stores[Firm::Leader as usize] = chain.into();
        }
    }
}
