//! The follower's replies that the leader knows of.

use std::rc::Rc;

use super::recent::Recent;
use crate::model::{SearchGame, Site};
use crate::run::{Run, Running};

/// Replies that a search keeps. More refute more positions, but each is tried on every one.
const KEPT: usize = 128;

#[derive(Debug)]
pub(crate) struct Reply {
    pub sites: Vec<Site>,
    /// As [`SearchGame::remoteness`] gives it.
    pub remoteness: Vec<f64>,
}

impl Reply {
    pub fn new(game: &SearchGame, sites: Vec<Site>) -> Rc<Self> {
        Rc::new(Self { remoteness: game.remoteness(&sites), sites })
    }
}

/// Replies, the most recently useful first.
pub(crate) struct Family(Recent<Rc<Reply>>);

impl Family {
    /// A family that keeps every reply, as the iterative procedures need.
    pub fn complete() -> Self {
        Self(Recent::new(usize::MAX))
    }

    /// A family that forgets its least useful replies. They only save time: any can be found again.
    pub fn recent() -> Self {
        Self(Recent::new(KEPT))
    }

    pub fn len(&self) -> usize {
        self.0.iter().len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Rc<Reply>> + ExactSizeIterator {
        self.0.iter()
    }

    /// Puts a reply first, adding it if it is new.
    pub fn learn(&mut self, game: &SearchGame, sites: &[Site]) -> Rc<Reply> {
        self.0.put_first(|reply| reply.sites == sites, || Reply::new(game, sites.to_vec())).clone()
    }

    /// The reply that wins most against a leader, or the first that wins `enough`.
    pub fn strongest(
        &mut self,
        game: &SearchGame,
        leader: &[Site],
        enough: f64,
        run: &mut Run,
    ) -> Running<(Rc<Reply>, f64)> {
        let remoteness = game.remoteness(leader);
        let demand = |reply: &Rc<Reply>| {
            run.spend(game.valuing_work(0) * 2 / 3)?;
            let is_whole = reply.sites.iter().all(|&site| game.is_free(site, leader));
            Ok(if is_whole {
                game.follower_demand(&remoteness, &reply.remoteness)
            } else {
                game.demand(leader, &reply.sites)
            })
        };
        let (reply, most) = self.0.strongest(demand, |demand| demand >= enough)?;
        Ok((reply.clone(), most))
    }
}
