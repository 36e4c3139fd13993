//! The kernels against scalar code, and the tree against enumeration.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use itertools::Itertools;
use proptest::prelude::*;

use super::kernels::{Cells, Gains};
use super::store::LaneStore;
use super::tree::LaneTree;
use crate::generator::Generator;
use crate::model::{Rule, Settings, Site};
use crate::search::common::branch::Slice;
use crate::search::common::tree::Tree;
use crate::search::nearest::ranked::RankedGame;
use crate::search::support::line::{Lane, Line};
use crate::search::testing::*;

fn table_value<L: Lane>(ranked: &RankedGame, costs: &[Line], lane: usize, open: &[Site]) -> u64 {
    let rank = |k: usize| open.iter().map(|&site| usize::from(ranked.ranks(site)[k])).min().unwrap();
    (0..ranked.game.n())
        .map(|k| u64::from(L::lanes(&costs[ranked.rank_starts()[k] + rank(k)])[lane].into()))
        .sum()
}

/// A table is its reply's own, or with fallbacks one that the follower can still match at every position.
/// Returns whether a fallback raised any value.
fn check_tables(game: &TestGame) -> bool {
    let mut raised = false;
    with_ranked(game, |ranked, run| {
        let mut store = LaneStore::<u32>::new(ranked, 1, true);
        for reply in random_family(game, 40).iter() {
            store.insert(ranked, reply, run).unwrap();
        }
        let costs = &store.blocks[0].costs;
        for leader in positions(game, game.p) {
            let remoteness = game.remoteness(&leader);
            let best = best_reply(game, &leader);
            for (lane, reply) in (0..16).filter_map(|lane| Some((lane, store.reply(0, lane)?))) {
                let value = table_value::<u32>(ranked, costs, lane, &leader);
                let plain: u64 = (0..game.n())
                    .map(|k| {
                        u64::from(store.scale.units(game.captured(k, remoteness[k], reply.remoteness[k])))
                    })
                    .sum();
                assert_at_most(game, store.scale.demand(value as i64), best);
                assert!(value == plain || matches!(game.settings().rule, Rule::Binary { mu } if mu < 0.5));
                raised |= value > plain;
            }
        }
    });
    raised
}

#[test]
fn replies_step_aside_when_ties_go_to_the_leader() {
    let instance = Generator { customers: 14, ..Generator::default() }.generate().unwrap();
    let game = |mu| {
        TestGame::new(&instance, &Settings { rule: Rule::Binary { mu }, ..Settings::new(2, 2) }).unwrap()
    };
    assert!(check_tables(&game(0.0)) && !check_tables(&game(0.5)));
}

fn check_lane_kernels<L: Lane>(game: &TestGame) {
    with_ranked(game, |ranked, run| {
        // More replies than lanes, so that some columns are rewritten.
        let mut store = LaneStore::<L>::new(ranked, 1, true);
        for reply in random_family(game, 50).iter() {
            store.insert(ranked, reply, run).unwrap();
        }
        let sites = game.sites();
        let costs = &store.blocks[0].costs;
        let mut cells = [(); 3].map(|()| Cells::new(ranked));
        let mut gains = [(); 3].map(|()| Gains::new(game.m));
        let mut from_scratch = Gains::new(game.m);
        let live = &sites[2..];
        let t = game.p;
        let (largest, kept) = dispatch!(Level::new(), simd => {
            cells[0].find(simd, ranked, &sites);
            gains[0].compute::<_, L>(simd, ranked, costs, &cells[0], &sites);
            for depth in 1..3 {
                let parent_cells = cells[depth - 1].clone();
                let parent_gains = gains[depth - 1].clone();
                cells[depth].open(simd, ranked, &parent_cells, sites[depth - 1]);
                cells[depth].find(simd, ranked, &sites[depth..]);
                gains[depth].derive::<_, L>(simd, ranked, costs, (&parent_gains, &parent_cells), sites[depth - 1], &sites[depth..]);
            }
            from_scratch.compute::<_, L>(simd, ranked, costs, &cells[2], live);
            let mut kept = live.to_vec();
            gains[2].filter::<_, L>(simd, &mut kept, L::load(simd, &gains[2].by_site[2]) >> 2);
            (gains[2].largest::<_, L>(simd, live, t).map(|sums| sums.as_slice().to_vec()), kept)
        });
        let in_lane = |line: &Line, lane: usize| u64::from(L::lanes(line)[lane].into());
        for lane in 0..L::PER_LINE {
            let value = |open: &[Site]| table_value::<L>(ranked, costs, lane, open);
            let expected = live
                .iter()
                .map(|&site| value(&sites[..2]) - value(&[sites[0], sites[1], site]))
                .collect_vec();
            for found in [&gains[2], &from_scratch] {
                assert_eq!(in_lane(&found.total, lane), value(&sites[..2]));
                assert_eq!(
                    live.iter().map(|site| in_lane(&found.by_site[site.index()], lane)).collect_vec(),
                    expected
                );
            }
            let top = |count: usize| {
                expected.iter().sorted().rev().take(count).sum::<u64>().min((1 << (8 * size_of::<L>())) - 1)
            };
            assert_eq!(largest.each_ref().map(|sums| u64::from(sums[lane].into())), [top(t), top(t - 1)]);
        }
        let by_site = &gains[2].by_site;
        let reaches = |site: &&Site| {
            (0..L::PER_LINE)
                .all(|lane| in_lane(&by_site[site.index()], lane) >= in_lane(&by_site[2], lane) / 4)
        };
        assert_eq!(kept, live.iter().filter(reaches).copied().collect_vec());
    });
}

fn check_lane_tree<L: Lane>(game: &TestGame, blocks: usize, budget: u64) {
    let mut tree = None;
    check_tree(game, |ranked, branch, oracle, run| {
        let mut slice = Slice::of(budget, run);
        let tree = tree.get_or_insert_with(|| LaneTree::<L>::new(ranked, blocks, true));
        tree.search(branch, oracle, &mut slice, run).unwrap();
        slice.rest
    });
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn lane_kernels_equal_scalar_code(game in games(11..16, 1..9, 1..4)) {
        check_lane_kernels::<u16>(&game);
        check_lane_kernels::<u32>(&game);
    }

    #[test]
    fn no_table_is_above_the_best_reply(game in games(5..11, 1..4, 1..4), mu in 0..3) {
        check_tables(&game);
        check_tables(&with(&game, |settings| settings.rule = Rule::Binary { mu: f64::from(mu) / 5.0 }));
    }

    #[test]
    fn the_lane_tree_equals_enumeration(game in games(13..19, 3..9, 1..5)) {
        check_lane_tree::<u16>(&game, 1, 1 << 60);
        check_lane_tree::<u16>(&game, 1, 0);
        check_lane_tree::<u16>(&with(&game, |settings| settings.rule = Rule::Binary { mu: 0.0 }), 1, 1 << 60);
        check_lane_tree::<u32>(&game, 2, 3_000);
    }
}
