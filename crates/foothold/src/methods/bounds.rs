//! Lower bounds that need no tree.

use crate::model::{Firm, Game};
use crate::run::{Run, Running};
use crate::search::{Family, FamilyOracle, PreparedGame};

/// If r ≥ p and the leader has no stores yet, the follower can open on top of it and tie everywhere.
/// With exclusive sites it can't.
pub(super) fn by_copying(game: &Game, run: &mut Run) -> Running {
    if game.r < game.p || game.has_stores(Firm::Leader) {
        return Ok(());
    }
    if game.is_proportional() {
        return if game.settings().exclusive { Ok(()) } else { run.raise_bound(game.total / 2.0) };
    }
    let mut bound = 0.0;
    for customer in 0..game.n() {
        run.spend(3 * game.m)?;
        let on_a_tie = game.row(customer).iter().map(|&distance| game.captured(customer, distance, distance));
        bound += on_a_tie.fold(f64::INFINITY, f64::min);
    }
    run.raise_bound(bound)
}

/// The root bound against the replies that a heuristic has met. It leaves the run's position alone.
pub(super) fn by_family(prepared: &PreparedGame, family: &mut Family, run: &mut Run) -> Running {
    let (game, start) = (&prepared.game, run.outcome.leader_sites.clone());
    if run.is_optimal() {
        return Ok(());
    }
    let mut oracle = FamilyOracle { game, family, best: start.clone(), value: run.outcome.follower_demand };
    let mut report = |bound, run: &mut Run| run.raise_bound(bound);
    prepared.search().plan(&game.sites(), &start, &mut oracle, &mut report, run).map(drop)
}
