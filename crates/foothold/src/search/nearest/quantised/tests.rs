//! The quantised game against the rules in f64, and its kernels against each other.

use itertools::Itertools;
use proptest::prelude::*;

use super::Sides;
use crate::generator::Generator;
use crate::model::{Firm, Metric, Settings};
use crate::search::testing::*;
use crate::support::random::{Random, Stream};

fn check(game: &TestGame) {
    with_ranked(game, |ranked, _| {
        let quantised = &ranked.quantised;
        let mut random = Random::new(1, Stream::Search);
        let mut sites = game.sites();
        let won = |leader: &[_], follower: &[_]| {
            quantised.won(Sides {
                leader: &quantised.row(Firm::Leader, leader),
                follower: &quantised.row(Firm::Follower, follower),
            })
        };
        for _ in 0..20 {
            let [leader, follower, tried] = [game.p, game.r, game.m.min(7)].map(|count| {
                random.shuffle(&mut sites);
                sites[..count].to_vec()
            });
            let truth = game.follower_demand(&game.remoteness(&leader), &game.remoteness(&follower));
            let units = i64::from(won(&leader, &follower));
            assert!(units <= quantised.scale.limit(truth + 1e-13 * game.total), "{units} units for {truth}");
            // Chains of near ties, which only the matrices have, are given up.
            let is_close = truth - quantised.scale.demand(units) <= 1e-3 * game.total;
            assert!(is_close || *game.instance().metric() != Metric::Euclidean, "{units} units for {truth}");

            let sides = Sides {
                leader: &quantised.row(Firm::Leader, &leader),
                follower: &quantised.row(Firm::Follower, &follower),
            };
            for firm in [Firm::Leader, Firm::Follower] {
                let with = |more: &[_]| match firm {
                    Firm::Leader => won(&[&leader, more].concat(), &follower),
                    Firm::Follower => won(&leader, &[&follower, more].concat()),
                };
                let mut lines = Vec::new();
                let mut trials = Vec::new();
                let effect = quantised.effect(firm, sides, &quantised.row_of(&tried), &mut lines);
                quantised.trials(firm, sides, &tried, &lines, &mut trials);
                assert_eq!(effect.won, with(&tried));
                let totals = trials.iter().map(|won| won + effect.elsewhere).collect_vec();
                assert_eq!(totals, tried.iter().map(|&site| with(&[site])).collect_vec());
            }
        }
    });
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_quantised_game_is_just_below_the_truth(game in games(2..20, 1..5, 1..5)) {
        check(&game);
    }
}

#[test]
fn no_lane_overflows_with_many_customers() {
    for (rule, max_weight) in
        [("binary:1", 1), ("binary:0.5", 1_000_000), ("s-shaped:0.1", 200), ("logit:0.01", 200)]
    {
        let instance =
            Generator { customers: 5_000, sites: 30, max_weight, ..Generator::default() }.generate().unwrap();
        check(
            &TestGame::new(&instance, &Settings { rule: rule.parse().unwrap(), ..Settings::new(1, 25) })
                .unwrap(),
        );
    }
}
