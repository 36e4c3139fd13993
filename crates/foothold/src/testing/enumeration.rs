//! A small game's answers by plain enumeration, and comparisons with them.
//!
//! Which sites are open to whom is worked out afresh from the settings and the points.

use itertools::Itertools;

use super::test_game::TestGame;
use crate::analysis::Ranking;
use crate::model::{Firm, OpenTo, Site};
use crate::run::Status;
use crate::solving::Outcome;

fn may_open(game: &TestGame, firm: Firm, site: Site) -> bool {
    let instance = game.instance();
    let point = instance.site_point(site);
    let is_forbidden =
        firm == Firm::Leader && game.settings().forbid.iter().any(|id| id == instance.label(point));
    let own = if (firm == Firm::Leader) != game.settings().swap { OpenTo::Leader } else { OpenTo::Follower };
    !is_forbidden && [own, OpenTo::Both].contains(&instance.points()[point].open_to)
}

/// The leader's positions that its decisions allow.
pub fn leaders(game: &TestGame) -> impl Iterator<Item = Vec<Site>> {
    let required =
        game.settings().require.iter().map(|id| game.instance().find_site(id).unwrap()).collect_vec();
    let allowed = Site::all(game.m).filter(|&site| may_open(game, Firm::Leader, site));
    allowed.combinations(game.p).filter(move |sites| required.iter().all(|site| sites.contains(site)))
}

fn replies(game: &TestGame) -> impl Iterator<Item = Vec<Site>> {
    Site::all(game.m).filter(|&site| may_open(game, Firm::Follower, site)).combinations(game.r)
}

pub fn positions(game: &TestGame, count: usize) -> impl Iterator<Item = Vec<Site>> + use<> {
    Site::all(game.m).combinations(count)
}

/// S(X).
pub fn best_reply(game: &TestGame, leader: &[Site]) -> f64 {
    let remoteness = game.remoteness(leader);
    let replies = replies(game).filter(|reply| reply.iter().all(|&site| game.is_free(site, leader)));
    replies.map(|reply| game.follower_demand(&remoteness, &game.remoteness(&reply))).fold(0.0, f64::max)
}

/// W*. The only shortcut is to leave a position once some reply shows that it is no better.
pub fn optimum(game: &TestGame) -> f64 {
    let mut replies = replies(game).map(|reply| (game.remoteness(&reply), reply)).collect_vec();
    let mut best = f64::INFINITY;
    for leader in leaders(game) {
        let remoteness = game.remoteness(&leader);
        match replies.iter().position(|(reply, sites)| {
            sites.iter().all(|&site| game.is_free(site, &leader))
                && game.follower_demand(&remoteness, reply) >= best
        }) {
            Some(refuting) => replies[..=refuting].rotate_right(1),
            None => best = best_reply(game, &leader),
        }
    }
    best
}

#[track_caller]
pub fn assert_close(game: &TestGame, found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * game.total, "found {found}, expected {expected}");
}

/// Allows for the order of summation, and nothing more.
#[track_caller]
pub fn assert_at_most(game: &TestGame, low: f64, high: f64) {
    assert!(low <= high + 1e-12 * game.total, "{low} is above {high}");
}

/// Each of the leader's positions with its value, the best first.
pub fn valued_leaders(game: &TestGame) -> Vec<(Vec<Site>, f64)> {
    let all = leaders(game).map(|leader| (leader.clone(), best_reply(game, &leader)));
    all.sorted_by(|a, b| a.1.total_cmp(&b.1)).collect()
}

/// Whatever an outcome claims is true.
#[track_caller]
pub fn assert_valid(game: &TestGame, outcome: &Outcome, optimum: f64) {
    assert_eq!((outcome.leader_sites.len(), outcome.follower_sites.len()), (game.p, game.r));
    assert_eq!(outcome.fault, None);
    let market = game.market(&outcome.leader_sites, &outcome.follower_sites).unwrap();
    assert!((market.follower_demand() - outcome.follower_demand).abs() <= 1e-11 * game.total);
    assert!(leaders(game).any(|allowed| allowed == outcome.leader_sites));
    assert!(outcome.follower_sites.iter().all(|&site| may_open(game, Firm::Follower, site)));
    let reply = best_reply(game, &outcome.leader_sites);
    assert_at_most(game, outcome.lower_bound, optimum);
    assert_at_most(game, reply, outcome.upper_bound);
    if outcome.status != Status::Unproven {
        assert_close(game, outcome.follower_demand, reply);
    }
    if outcome.is_exact() {
        assert_at_most(game, reply, optimum);
    }
    if outcome.status == Status::Optimal {
        assert_close(game, outcome.follower_demand, optimum);
        assert_close(game, reply, optimum);
    }
}

/// Whatever a ranking claims is true. `all` are the [`valued_leaders`].
#[track_caller]
pub fn assert_true_ranking(game: &TestGame, ranking: &Ranking, all: &[(Vec<Site>, f64)]) {
    for worth in &ranking.sites {
        for (plan, holds_site) in [(&worth.with, true), (&worth.without, false)] {
            let mut rivals =
                all.iter().filter(|(leader, _)| leader.contains(&worth.site) == holds_site).peekable();
            assert_eq!(plan.is_some(), rivals.peek().is_some());
            let Some(plan) = plan else { continue };
            let best = rivals.peek().unwrap().1;
            assert!(rivals.any(|(leader, _)| *leader == plan.leader_sites), "{plan:?}");
            assert_at_most(game, plan.lower_bound, best);
            assert_at_most(game, best, plan.follower_demand + 1e-6 * game.total);
            if plan.status == Status::Optimal {
                assert_close(game, plan.follower_demand, best);
            }
        }
    }
}
