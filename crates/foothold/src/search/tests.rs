//! What the trees share, against enumeration.

use proptest::prelude::*;

use super::testing::*;
use super::*;
use crate::model::{Firm, Rule, Site};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_followers_search_equals_enumeration(game in games(12..21, 1..5, 2..7)) {
        with_ranked(&game, |ranked, run| {
            let mut follower = PreparedGame::of(ranked).follower();
            let leader = &game.sites()[..game.p];
            // A table that was written for other sites first, and a poor reply to start from.
            let mut position = follower.good_reply(&game.sites()[game.p..], &[], run).unwrap();
            position.leader = leader.to_vec();
            position.demand = game.follower_demand(&game.remoteness(leader), &game.remoteness(&position.follower));
            follower.prove(&mut position, f64::INFINITY, u64::MAX, run).unwrap();
            assert!(position.proven);
            assert_close(&game, position.demand, best_reply(&game, leader));
            assert_at_most(&game, best_reply(&game, leader), position.ceiling);
        });
    }

    #[test]
    fn an_easier_cutoff_finds_a_position_exactly_if_one_is_below_it(game in games(10..15, 2..6, 1..4), above: bool, tree in proptest::sample::select(&[TreeKind::Lanes, TreeKind::Mixture, TreeKind::Regions])) {
        let best = optimum(&game);
        with_ranked(&game, |ranked, run| {
            let mut oracle = PreparedGame::of(ranked).oracle();
            oracle.separate(&game.sites()[..game.p], None, run).unwrap();
            oracle.ceiling = best + if above { 2e-6 } else { -2e-6 } * game.total;
            PreparedGame::of(ranked).search().explore(Branch::root(game.sites()), tree, &mut oracle, u64::MAX, run).unwrap();
            assert_eq!(run.best.follower_demand < oracle.ceiling, above);
        });
    }

    #[test]
    fn every_restricted_tree_equals_enumeration(game in games(6..13, 1..5, 1..4), mu in 0..3, tree in proptest::sample::select(&[TreeKind::Lanes, TreeKind::Mixture])) {
        for game in [with(&game, |settings| settings.rule = Rule::Binary { mu: f64::from(mu) / 5.0 }), game] {
            with_ranked(&game, |ranked, run| {
                let mut family = random_family(&game, 5);
                let start = game.sites()[..game.p].to_vec();
                let worst_case = |leader: &[Site]| family.iter().map(|reply| game.demand(leader, &reply.sites)).fold(0.0, f64::max);
                let least = positions(&game, game.p).map(|leader| worst_case(&leader)).fold(f64::INFINITY, f64::min);
                let value = worst_case(&start);
                let mut oracle = FamilyOracle { game: &game, family: &mut family, best: start, value };
                PreparedGame::of(ranked).search().explore(Branch::root(game.sites()), tree, &mut oracle, u64::MAX, run).unwrap();
                assert_close(&game, oracle.value, least);
            });
        }
    }

    #[test]
    fn the_median_equals_enumeration(game in games(1..17, 1..6, 1..2)) {
        with_ranked(&game, |ranked, run| {
            let found = PreparedGame::of(ranked).median(Firm::Leader, u64::MAX / 2, run).unwrap();
            let least = positions(&game, game.p).map(|sites| game.unmerged_customers().travel(Firm::Leader, &sites)).fold(f64::INFINITY, f64::min);
            assert!(found.proven && found.sites.len() == game.p && found.cost <= least * (1.0 + 1e-6), "{} against {least}", found.cost);
        });
    }
}
