//! The reduction and its searches, against enumeration on all pairs.

use proptest::prelude::*;

use super::*;
use crate::model::{Firm, Role};
use crate::run::Position;
use crate::search::nearest::sparse_game::SparseGame;
use crate::search::testing::*;
use crate::search::{BestReplyOracle, Branch, Follower, LeaderSearch, Oracle, PreparedGame, TreeKind};

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_reduced_game_values_every_pair_of_positions_alike(game in markets(games(1..9, 1..4, 1..4))) {
        let reduced = listed(&game).searched();
        for leader in positions(&game, game.p) {
            for follower in positions(&game, game.r) {
                let difference = reduced.demand(&leader, &follower) - game.demand(&leader, &follower);
                prop_assert!(difference.abs() <= 1e-12 * game.total);
            }
        }
    }

    #[test]
    fn the_index_finds_the_nearest_stores(game in markets(games(5..14, 1..2, 1..2))) {
        for (k, store) in game.unmerged_customers().nearest_stores(Firm::Leader, &game.sites()).iter().enumerate() {
            let own = game.instance().stores_of(if game.settings().swap { Role::Follower } else { Role::Leader }).map(|point| game.distances().to_point(k, point));
            prop_assert_eq!(store.distance, game.row(k).iter().copied().chain(own).fold(f64::INFINITY, f64::min));
        }
    }

    #[test]
    fn the_follower_equals_enumeration(game in markets(games(8..16, 1..4, 2..7))) {
        with_sparse(&game, |sparse, run| {
            let leader = game.sites()[..game.p].to_vec();
            let reply = sparse.followers_sites[..game.r].to_vec();
            let demand = game.demand(&leader, &reply);
            let mut position = Position { leader, follower: reply, demand, ceiling: game.total, proven: false };
            let follower: &mut dyn Follower = &mut SparseFollower::new(sparse);
            follower.prove(&mut position, f64::INFINITY, u64::MAX, run).unwrap();
            assert_close(&game, position.demand, best_reply(&game, &position.leader));
            assert_at_most(&game, best_reply(&game, &position.leader), position.ceiling);
        });
    }

    #[test]
    fn each_tree_equals_enumeration(game in markets(games(6..13, 1..6, 1..4)), tree in proptest::sample::select(&[TreeKind::Lanes, TreeKind::Mixture, TreeKind::Regions])) {
        prop_assume!(game.p > 0 && (game.r > 0 || tree == TreeKind::Mixture));
        with_sparse(&game, |sparse, run| {
            let mut oracle = oracle_from_a_poor_start(sparse, run);
            let mut search = SparseSearch::new(sparse);
            let mut branches = vec![Branch::root(sparse.leaders_sites.clone())];
            while let Some(branch) = branches.pop() {
                branches.extend(search.explore(branch, tree, &mut oracle, 1, run).unwrap());
            }
            assert_close(&game, run.best.follower_demand, optimum(&game));
        });
    }

    /// With this number of stores, some sites are forced open.
    #[test]
    fn the_capture_problem_equals_enumeration(game in markets(games(12..17, 8..12, 1..2)).prop_filter("a rival", |game| game.p + game.r > 7 && game.instance().has_stores(Role::Follower))) {
        let game = with(&game, |settings| { settings.p = Some(game.p.max(game.r));
                                          settings.r = Some(0);
                                          settings.swap = false; });
        with_sparse(&game, |sparse, run| {
            sparse.prove_capture(&mut oracle_from_a_poor_start(sparse, run), run).unwrap();
            assert!(run.is_optimal());
            assert_close(&game, run.best.follower_demand, optimum(&game));
        });
    }
}

fn oracle_from_a_poor_start(sparse: &SparseGame, run: &mut crate::run::Run) -> BestReplyOracle {
    let mut oracle = PreparedGame::new(&sparse.game, run).unwrap().oracle();
    oracle.separate(&sparse.leaders_sites[..sparse.game.p], None, run).unwrap();
    oracle
}
