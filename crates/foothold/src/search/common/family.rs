//! The follower's replies that the leader knows of.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::model::{Game, Site};
use crate::run::{Run, Running};

#[derive(Debug)]
pub(crate) struct Reply {
    pub sites: Vec<Site>,
    /// As [`Game::reach`] gives it.
    pub reach: Vec<f64>,
}

impl Reply {
    pub fn new(game: &Game, sites: Vec<Site>) -> Rc<Self> {
        Rc::new(Self { reach: game.reach(&sites), sites })
    }
}

/// Replies, the most recently useful first.
pub(crate) struct Family {
    replies: VecDeque<Rc<Reply>>,
    capacity: usize,
}

impl Family {
    /// A family that keeps every reply, as the iterative procedures need.
    pub fn complete() -> Self {
        Self { replies: VecDeque::new(), capacity: usize::MAX }
    }

    /// A family that forgets its least useful replies. They only save time: any can be found again.
    pub fn recent() -> Self {
        Self { replies: VecDeque::new(), capacity: 128 }
    }

    pub fn len(&self) -> usize {
        self.replies.len()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Rc<Reply>> + ExactSizeIterator {
        self.replies.iter()
    }

    /// Puts a reply first, adding it if it is new.
    pub fn learn(&mut self, game: &Game, sites: &[Site]) -> Rc<Reply> {
        let known = self.replies.iter().position(|reply| reply.sites == sites);
        let reply = known.and_then(|index| self.replies.remove(index));
        let reply = reply.unwrap_or_else(|| Reply::new(game, sites.to_vec()));
        self.replies.push_front(reply.clone());
        self.replies.truncate(self.capacity);
        reply
    }

    /// The reply that wins most against a leader, or the first that wins `enough`.
    pub fn strongest(
        &mut self,
        game: &Game,
        leader: &[Site],
        enough: f64,
        run: &mut Run,
    ) -> Running<(Rc<Reply>, f64)> {
        let (mut strongest, mut most) = (0, f64::NEG_INFINITY);
        let reach = game.reach(leader);
        for (index, reply) in self.replies.iter().enumerate() {
            run.spend(game.valuing(0) * 2 / 3)?;
            let is_whole = reply.sites.iter().all(|&site| game.is_free(site, leader));
            let demand = if is_whole {
                game.follower_demand(&reach, &reply.reach)
            } else {
                game.demand(leader, &reply.sites)
            };
            if demand > most {
                (strongest, most) = (index, demand);
            }
            if demand >= enough {
                break;
            }
        }
        let reply = self.replies.remove(strongest).expect("a family starts with a reply");
        self.replies.push_front(reply.clone());
        Ok((reply, most))
    }
}
