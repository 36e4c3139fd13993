//! The cuts and the tree against enumeration.

use std::rc::Rc;

use itertools::Itertools;
use proptest::prelude::*;

use super::matrix::{PullMatrix, View, whole};
use crate::model::Firm;
use crate::run::Run;
use crate::search::support::cluster_tree::ClusterTree;
use crate::search::testing::*;
use crate::search::{Branch, Cut, FamilyOracle, Oracle, PreparedGame, TreeKind};

fn with_run(game: &TestGame, test: impl FnOnce(&mut Run)) {
    test(&mut unwatched_run(game));
}

/// Allows for the kernels' rounding, which is a hundred times below what bounds are lowered by.
#[track_caller]
fn assert_valid(game: &TestGame, bound: f64, truth: f64) {
    assert!(bound <= truth + 1e-11 * game.total, "{bound} is above {truth}");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_cut_holds_at_every_position(game in proportional_games(7..11, 1..5, 1..4), x in proptest::collection::vec(0.0..1.0f64, 0..7)) {
        with_run(&game, |run| {
            let matrix = Rc::new(PullMatrix::new(&game, &Rc::new(ClusterTree::new(&game, run).unwrap()), run).unwrap());
            let sites = game.sites();
            let mut view = View::new(&matrix, Firm::Leader);
            let mut cut = Cut::default();
            let open = &sites[..game.p / 2];
            let candidates = &sites[game.p / 2..];
            let reply = &sites[game.m - game.r..];
            view.face(whole(reply), run).unwrap();
            view.stand(whole(open), run).unwrap();
            view.cut(candidates.iter().copied().zip(x.iter().copied()), candidates, &mut cut, run).unwrap();
            view.allow_for_removal(reply, candidates, &mut cut);
            for more in (1..4).flat_map(|count| (0..candidates.len()).combinations(count)) {
                let leader = open.iter().copied().chain(more.iter().map(|&index| candidates[index])).collect_vec();
                let bound = cut.total - more.iter().map(|&index| cut.gains[index]).sum::<f64>();
                let truth = game.demand(&leader, reply);
                assert_valid(&game, bound, truth);
                if x.is_empty() && more.len() == 1 && game.is_free(candidates[more[0]], reply) {
                    assert_valid(&game, truth, bound);
                }
            }
        });
    }

    #[test]
    fn the_followers_search_equals_enumeration(game in proportional_games(12..19, 1..5, 1..7)) {
        with_run(&game, |run| {
            let mut follower = PreparedGame::new(&game, run).unwrap().follower();
            let sites = game.sites();
            let mut position = follower.value(&sites[..game.p], sites[game.m - game.r..].to_vec(), run).unwrap();
            follower.prove(&mut position, f64::INFINITY, u64::MAX, run).unwrap();
            assert!(position.proven);
            assert_close(&game, position.demand, best_reply(&game, &position.leader));
            assert_at_most(&game, best_reply(&game, &position.leader), position.ceiling);
        });
    }

    /// From a poor start, in slices so small that every branch is put aside and resumed.
    #[test]
    fn the_leaders_tree_equals_enumeration(game in proportional_games(10..15, 2..6, 1..4), budget in proptest::sample::select(&[0, u64::MAX])) {
        let best = optimum(&game);
        with_run(&game, |run| {
            let prepared = PreparedGame::new(&game, run).unwrap();
            let sites = game.sites();
            let mut oracle = prepared.oracle();
            let mut search = prepared.search();
            oracle.separate(&sites[..game.p], None, run).unwrap();
            let mut report = |bound, _: &mut Run| { assert_valid(&game, bound, best); Ok(()) };
            let mut branches = vec![Branch::root(search.plan(&sites, &sites[..game.p], &mut oracle, &mut report, run).unwrap().candidates)];
            while let Some(branch) = branches.pop() {
                branches.extend(search.explore(branch, TreeKind::Mixture, &mut oracle, budget, run).unwrap());
            }
            assert_close(&game, run.best.follower_demand, best);
        });
    }

    #[test]
    fn a_restricted_search_and_the_lps_cuts_keep_to_their_family(game in proportional_games(8..13, 1..5, 1..4)) {
        with_run(&game, |run| {
            let prepared = PreparedGame::new(&game, run).unwrap();
            let sites = game.sites();
            let mut family = random_family(&game, 3);
            let value = |leader: &[_]| family.iter().map(|reply| game.demand(leader, &reply.sites)).fold(0.0, f64::max);
            let cut = prepared.tightest_cut(&family, &vec![game.p as f64 / game.m as f64; game.m], run).unwrap();
            for leader in positions(&game, game.p) {
                assert_valid(&game, cut.total - leader.iter().map(|site| cut.gains[site.index()]).sum::<f64>(), value(&leader));
            }
            let best = positions(&game, game.p).map(|leader| value(&leader)).fold(f64::INFINITY, f64::min);
            let start = value(&sites[..game.p]);
            let mut oracle = FamilyOracle { game: &game, family: &mut family, best: sites[..game.p].to_vec(), value: start };
            prepared.search().explore(Branch::root(sites), TreeKind::Mixture, &mut oracle, u64::MAX, run).unwrap();
            assert_close(&game, oracle.value, best);
        });
    }
}
