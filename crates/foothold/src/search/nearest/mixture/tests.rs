//! The mean table and its tree against enumeration.

use itertools::Itertools;
use proptest::prelude::*;

use super::ReplyTables;
use crate::run::Run;
use crate::search::nearest::tables::DenseTables;
use crate::search::testing::*;
use crate::search::{PreparedGame, TreeKind};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_mixed_table_is_never_above_the_mean(game in games(5..12, 1..4, 1..4), first in 0.0..0.6f64, second in 0.0..0.4f64) {
        with_ranked(&game, |ranked, run| {
            let replies = random_family(&game, 30).iter().take(3).cloned().collect_vec();
            let mut mixer = DenseTables::new(ranked);
            let base = mixer.table(&replies[0], &game.sites(), run).unwrap();
            let mixed = mixer.mix(&base, &game.sites(), &[(replies[1].clone(), first), (replies[2].clone(), second)], run).unwrap();
            for leader in positions(&game, game.p) {
                let won = replies.iter().map(|reply| game.follower_demand(&game.remoteness(&leader), &reply.remoteness)).collect_vec();
                let value = ranked.scale.demand(mixed.value(&leader));
                let mean = (1.0 - first - second) * won[0] + first * won[1] + second * won[2];
                assert_at_most(&game, value, won.iter().copied().fold(0.0, f64::max));
                assert!((value - mean).abs() < 1e-5 * game.total, "{value} for {mean}");
            }
        });
    }

    #[test]
    fn the_mixture_tree_on_the_mean_table_equals_enumeration(game in games(11..16, 2..7, 1..4), budget in 0..200_000u64) {
        let mut search = None;
        check_tree(&game, |ranked, mut branch, oracle, run| {
            let search = search.get_or_insert_with(|| {
                let mut search = PreparedGame::of(ranked).search();
                let best = optimum(&game);
                let mut report = |bound, _: &mut Run| { assert_at_most(&game, bound, best); Ok(()) };
                branch.candidates = search.plan(&game.sites(), &game.sites()[..game.p], oracle, &mut report, run).unwrap().candidates;
                search
            });
            search.explore(branch, TreeKind::Mixture, oracle, budget, run).unwrap()
        });
    }
}
