//! Replies that step aside, after Roboredo and Pessoa, "A branch-and-cut algorithm for the discrete
//! (r|p)-centroid problem".
//!
//! Under the binary rule the leader spoils a known reply by opening on its sites. So a site y of the reply
//! may get a fallback, where the follower opens instead if the leader takes y. That is still a reply to every
//! position. It changes only the customers whose nearest site of the reply is y, and only when y is taken.
//! Their nearest leader is then y, or one at least as near:
//!
//! - At a strictly nearer site the reply won nothing anyway.
//! - At y the entry becomes what the fallback wins, but no more than the next entry, so the column still rises.
//! - If another site is as near as y, the table can't tell whether y is taken, and those entries assume
//!   that the reply has no store there at all.

use crate::model::{Choice, Site};
use crate::search::common::family::Reply;
use crate::search::nearest::ranked::RankedGame;

/// For one customer, the follower's distance in the entries at some ranks.
#[derive(Clone, Default)]
pub(super) struct Exception {
    pub ranks: std::ops::Range<usize>,
    pub to_follower: f64,
}

/// An exception for each customer, which may be for no ranks.
pub(super) fn exceptions(ranked: &RankedGame, reply: &Reply) -> Vec<Exception> {
    let game = &ranked.game;
    let choice = ranked.game.choice();
    let mut exceptions = vec![Exception::default(); game.n()];
    // With half of every tie or more, staying is as good.
    if !matches!(choice, Choice::Binary { mu, .. } if *mu < 0.5) {
        return exceptions;
    }
    for &site in &reply.sites {
        let distance = |k: usize, site: Site| game.row(k)[site.index()];
        // A store past a customer's horizon wins nothing of it, wherever it goes.
        let is_served = |&k: &usize| {
            choice.ties(reply.remoteness[k], distance(k, site)) && distance(k, site) <= game.horizon(k)
        };
        let customers: Vec<usize> = (0..game.n()).filter(is_served).collect();
        let worth = |other: Site| {
            customers.iter().map(|&k| game.captured(k, distance(k, site), distance(k, other))).sum::<f64>()
        };
        // The site itself comes first, and stays unless another does better.
        let options = ranked
            .neighbourhoods
            .around(&ranked.clusters, &ranked.quantised, site)
            .sites
            .iter()
            .map(|&other| (worth(other), other));
        let best = options.reduce(|best, option| if option.0 > best.0 { option } else { best });
        let Some((_, fallback)) = best.filter(|&(_, fallback)| fallback != site) else { continue };
        for k in customers {
            let order = ranked.order(k);
            let rank = usize::from(ranked.ranks(site)[k]);
            let here = reply.remoteness[k];
            let is_tied =
                |other: &&Site| choice.ties(here.min(distance(k, **other)), here.max(distance(k, **other)));
            let ranks = rank - order[..rank].iter().rev().take_while(is_tied).count()
                ..rank + order[rank..].iter().take_while(is_tied).count();
            let to_follower = if ranks.len() == 1 { distance(k, fallback) } else { f64::INFINITY };
            exceptions[k] = Exception { ranks, to_follower };
        }
    }
    exceptions
}
