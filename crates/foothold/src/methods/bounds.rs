//! Lower bounds that need no tree.

use crate::model::{Firm, SearchGame};
use crate::run::{Position, Run, Running};
use crate::search::{Family, FamilyOracle, PreparedGame};

/// If the leader has no stores yet, the follower can open on top of r of its p new ones and tie there. On average
/// those have r/p of what ties everywhere would win. With exclusive sites it can't, nor where it may not open.
pub(super) fn by_copying(game: &SearchGame, run: &mut Run) -> Running {
    let copied = (game.r as f64 / game.p as f64).min(1.0);
    let can_copy = game.sites_of(Firm::Leader).iter().all(|&site| game.allows(Firm::Follower, site));
    if game.has_stores(Firm::Leader) || !can_copy {
        return Ok(());
    }
    if game.near().is_some() {
        // Its rival's open stores give a far better bound, at once.
        return Ok(());
    }
    if game.is_proportional() {
        return if game.is_exclusive { Ok(()) } else { run.raise_bound(copied * game.total / 2.0) };
    }
    let mut bound = 0.0;
    for customer in 0..game.n() {
        run.spend(3 * game.m)?;
        let on_a_tie = game.row(customer).iter().map(|&distance| game.captured(customer, distance, distance));
        bound += on_a_tie.fold(f64::INFINITY, f64::min);
    }
    run.raise_bound(copied * bound)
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
