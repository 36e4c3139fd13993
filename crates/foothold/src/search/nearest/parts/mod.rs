//! A bound for a market that falls into parts, once the follower's stores have a price.
//!
//! 1. Keep the follower to some *strong* sites, which only lowers what it wins. Against any reply on those, a
//!    site of the leader gains at most its *catchment*, and less beside other sites. So call the sites whose catchment
//!    is at most π weak, and let a store on any of them count as a gain of π, whatever else is open.
//! 2. Link two strong sites if they share a customer. A *part* is a component, so what happens in one changes no other.
//! 3. For each set that the leader may hold in a part, find what the follower wins with 0, 1, 2, … stores there.
//!    Lower those values until the gains fall from each store to the next.
//! 4. The follower then takes the r largest gains of all parts. That is the least over prices λ ≥ 0 of
//!    rλ + Σ max(0, gain − λ). The leader takes a least too, so the two commute.
//! 5. For one λ, the leader's best spread of p stores over the parts is a knapsack. The least over λ is at most W*.
//!
//! The bound's position gets an exact reply. Until the two meet, more sites count as strong.

mod part;
mod prices;
mod strong;
#[cfg(test)]
mod tests;

use crate::model::Site;
use crate::run::{MILLISECOND, Run, Running};
use crate::search::common::oracle::{BestReplyOracle, Oracle};
use crate::search::nearest::sparse_game::SparseGame;
use crate::support::order::sort_by_value;
use part::{Parts, TooLarge};
use prices::Priced;
use strong::{Strong, Thresholds};

/// A threshold that was too high falls to this part of itself. Smaller steps need more rounds, and a larger one
/// may join parts that are then too large.
const LOWERING: f64 = 0.9;
/// The rounds with no better bound after which it gives up, though no threshold seemed too high.
const IDLE_ROUNDS: usize = 3;
/// By then a threshold has fallen five hundredfold, and a firm has more stores than it can use.
const MOST_ROUNDS: usize = 60;

/// How much work the listing of options may take, in all rounds together. It grows exponentially with a part's
/// size, so parts are mostly either small at once or hopeless.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    at_first: u64,
    per_store: u64,
}

impl Patience {
    /// Less than the other searches would take.
    pub const SHORT: Self = Self { at_first: 2 * MILLISECOND, per_store: MILLISECOND / 10 };
    /// For when they have not proved it at once.
    pub const LONG: Self = Self { at_first: 200 * MILLISECOND, per_store: 20 * MILLISECOND };
}

/// Raises the run's bound, and gives the oracle the positions that may meet it.
pub(crate) fn solve(
    sparse: &SparseGame,
    patience: Patience,
    oracle: &mut BestReplyOracle,
    run: &mut Run,
) -> Running {
    let mut take = |bound: f64, position: Option<Vec<Site>>, run: &mut Run| {
        run.raise_bound(bound)?;
        if let Some(position) = position
            && !run.is_optimal()
        {
            oracle.separate(&position, None, run)?;
        }
        Ok(run.is_optimal())
    };
    search(sparse, patience, &mut take, run)
}

/// Only raises the run's bound, for a method that finds its own sites. Returns whether a position may meet it.
pub(crate) fn bound(sparse: &SparseGame, run: &mut Run) -> Running<bool> {
    let mut may_meet = false;
    let mut take = |bound, position: Option<_>, run: &mut Run| {
        may_meet = position.is_some();
        run.raise_bound(bound).map(|()| may_meet)
    };
    search(sparse, Patience::SHORT, &mut take, run).map(|()| may_meet)
}

/// Gets each round's bound, and its position if that may meet it. Returns whether that is enough.
type Take<'a> = &'a mut dyn FnMut(f64, Option<Vec<Site>>, &mut Run) -> Running<bool>;

pub(crate) fn search(sparse: &SparseGame, patience: Patience, take: Take, run: &mut Run) -> Running {
    let game = &sparse.game;
    let mut budget = patience.at_first + patience.per_store * (game.p + game.r) as u64;
    let Some(mut thresholds) = Thresholds::first(sparse, budget, run)? else { return Ok(()) };
    let mut best = f64::NEG_INFINITY;
    let mut idle = 0;
    for _ in 0..MOST_ROUNDS {
        let strong = Strong::new(sparse, thresholds, run)?;
        let until = run.work() + budget;
        let parts = match Parts::new(sparse, &strong, until, run)? {
            Ok(parts) => parts,
            Err(TooLarge) => break,
        };
        budget = until.saturating_sub(run.work());
        let priced = prices::least(&parts, game.p, game.r, strong.weak_gain, run)?;
        let needs_leaders = priced.sites.len() < game.p && strong.weak_gain > 0.0;
        let needs_followers = priced.price < strong.followers_threshold;
        let may_meet = !needs_leaders && !needs_followers;
        idle += usize::from(may_meet && priced.bound <= best);
        best = best.max(priced.bound);
        if take(priced.bound, may_meet.then(|| position(sparse, &strong, &priced)), run)?
            || idle >= IDLE_ROUNDS
        {
            break;
        }
        if needs_leaders || may_meet {
            thresholds.leader *= LOWERING;
        }
        if needs_followers || may_meet {
            thresholds.follower *= LOWERING;
        }
    }
    Ok(())
}

/// The bound's sites, with the best others for any stores that are left.
fn position(sparse: &SparseGame, strong: &Strong, priced: &Priced) -> Vec<Site> {
    let mut others = sparse.leaders_sites.clone();
    others.retain(|site| !priced.sites.contains(site));
    sort_by_value(&mut others, |site| -strong.catchments[site.index()]);
    let mut sites: Vec<Site> = priced.sites.iter().copied().chain(others).take(sparse.game.p).collect();
    sites.sort_unstable();
    sites
}
