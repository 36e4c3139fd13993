//! Lower bounds that need no tree.

use crate::model::{Firm, SearchGame, Site};
use crate::run::{Position, Run, Running};
use crate::search::{BestReplyOracle, Family, FamilyOracle, PreparedGame};

/// If the leader has no stores yet, the follower can open on top of r of its p new ones and tie there. On average
/// those have r/p of what ties everywhere would win. With exclusive sites it can't, nor where it may not open.
pub(super) fn of_copying(game: &SearchGame, run: &mut Run) -> Running<f64> {
    let copied = (game.r as f64 / game.p as f64).min(1.0);
    let can_copy = game.sites_of(Firm::Leader).iter().all(|&site| game.allows(Firm::Follower, site));
    if game.has_stores(Firm::Leader) || !can_copy {
        return Ok(0.0);
    }
    if game.near().is_some() {
        // Its rival's open stores give a far better bound, at once.
        return Ok(0.0);
    }
    if game.is_proportional() {
        return Ok(if game.is_exclusive { 0.0 } else { copied * game.total / 2.0 });
    }
    let mut bound = 0.0;
    for customer in 0..game.n() {
        run.spend(3 * game.m)?;
        let on_a_tie = game.row(customer).iter().map(|&distance| game.captured(customer, distance, distance));
        bound += on_a_tie.fold(f64::INFINITY, f64::min);
    }
    Ok(copied * bound)
}

pub(super) fn by_copying(game: &SearchGame, run: &mut Run) -> Running {
    let bound = of_copying(game, run)?;
    if bound > 0.0 { run.raise_bound(bound) } else { Ok(()) }
}

/// The best that a market allows in a fraction of a second: the bound of its parts, or else of a follower who replies
/// to fractional sites. `reply` is any reply to start from.
pub(super) fn of_the_market(prepared: &PreparedGame, reply: &[Site], run: &mut Run) -> Running {
    if prepared.game.is_proportional() {
        return at_root(prepared, &mut BestReplyOracle::new(prepared.follower(), reply), run);
    }
    if !prepared.bound_by_parts(run)? {
        prepared.bound_by_mixed_reply(run)?;
    }
    Ok(())
}

/// The root bound of a proof. Under the proportional rules it needs no exact reply.
pub(super) fn at_root(prepared: &PreparedGame, oracle: &mut BestReplyOracle, run: &mut Run) -> Running {
    // Sites that can't get below the upper bound are dropped on the way, which saves most of the work.
    let ceiling = std::mem::replace(&mut oracle.ceiling, run.best.upper_bound);
    let planned = prepared.search().plan_proof(oracle, run);
    oracle.ceiling = ceiling;
    planned.map(drop)
}

/// One cut of a position's reply. It is a weak bound, but costs only a pass over the pairs.
pub(super) fn by_one_reply(prepared: &PreparedGame, position: &Position, run: &mut Run) -> Running {
    let game = &prepared.game;
    let mut family = Family::complete();
    family.learn(game, &position.follower);
    let mut x = vec![0.0; game.m];
    for site in &position.leader {
        x[site.index()] = 1.0;
    }
    let cut = prepared.tightest_cut(&family, &x, run)?;
    run.raise_bound(cut.bound(game.p))
}

/// The root bound against the replies that a heuristic has met. It leaves the run's position alone.
pub(super) fn by_family(prepared: &PreparedGame, family: &mut Family, run: &mut Run) -> Running {
    let game = &prepared.game;
    let start = run.leader();
    if run.is_optimal() {
        return Ok(());
    }
    let mut oracle = FamilyOracle { game, family, best: start.clone(), value: run.best.follower_demand };
    let mut report = |bound, run: &mut Run| run.raise_bound(bound);
    prepared.search().plan(&game.sites_of(Firm::Leader), &start, &mut oracle, &mut report, run).map(drop)
}
