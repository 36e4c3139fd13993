//! All the settings at once, on dense and sparse markets, against enumeration.

use std::ops::ControlFlow::Continue;

use itertools::Itertools;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

use super::split::{Proof, Prover};
use crate::model::{Details, Forcing};
use crate::testing::*;
use crate::*;

/// Exact comes often, as it alone has threads and plans.
fn methods() -> impl Strategy<Value = Method> {
    prop_oneof![Just(Method::Exact), select(Method::ALL)]
}

prop_compose! {
    fn kernels()(
        size in weighted(0.3, 1..6usize),
        bucket_size in weighted(0.3, 1..4usize),
        buckets in 0..4usize,
        drop_after in 1..3usize,
        order in select(BucketOrder::ALL),
    ) -> KernelSettings {
        KernelSettings { size, bucket_size, buckets, drop_after, order }
    }
}

/// The same places with a cutoff that keeps about this share of the pairs in reach.
fn with_cutoff(game: &TestGame, share: f64) -> Instance {
    let pairs = (0..game.n())
        .flat_map(|customer| game.row(customer).to_vec())
        .sorted_by(f64::total_cmp)
        .collect_vec();
    let cutoff = Some(pairs[(share * pairs.len() as f64) as usize]).filter(|cutoff| cutoff.is_finite());
    game.instance().clone().with_details(Details { cutoff, ..Details::default() }).unwrap()
}

prop_compose! {
    /// The settings are written out in full, so a new one doesn't compile until it is drawn here.
    fn experiments()(
        game in with_decisions(prop_oneof![any_games(4..12, 1..6, 1..4), markets(any_games(4..12, 1..6, 1..4))]),
        cutoff in weighted(0.4, 0.1..0.9f64),
        method in methods(),
        engine in prop_oneof![9 => Just(Engine::Search), 1 => Just(Engine::Mip)],
        plans in weighted(0.4, 1..7usize),
        threads in 1..4usize,
        seed in 0..9u64,
        time_limit in weighted(0.15, select(&[0.0, 1e-4, 1e-3, 1e6])),
        gap in weighted(0.4, select(&[0.0, 1e-5, 0.3, 2.0, 5.0, 15.0, 100.0])),
        max_iterations in weighted(0.3, 1..4usize),
        kernel in kernels(),
        sparse: bool,
        long_proof in prop::bool::weighted(0.6),
    ) -> TestGame {
        // These were drawn with the places, which they must fit.
        let Settings { p, r, rule, exclusive, swap, require, forbid, outside, size_power, .. } = game.settings().clone();
        let mut settings = Settings {
            p, r, rule, exclusive, swap, require, forbid, outside, size_power,
            plans, method, engine, seed, time_limit, gap, threads, max_iterations, kernel,
        };
        settings.set_rule(rule);
        settings.set_method(method);
        let instance = cutoff.map_or(game.instance().clone(), |share| with_cutoff(&game, share));
        TestGame::forced(&instance, &settings, Forcing { sparse, long_proof }).unwrap()
    }
}

/// Whether the settings promise that a run which no observer stops ends with a proof, or within its gap.
fn promises_a_proof(settings: &Settings) -> bool {
    let is_exhaustive = match settings.method {
        Method::Exact => true,
        Method::Iterative => settings.max_iterations.is_none(),
        _ => false,
    };
    is_exhaustive && settings.time_limit.is_none_or(|seconds| seconds > 1.0)
}

/// The gap that the settings accept, as demand.
fn accepted_gap(game: &TestGame) -> f64 {
    game.settings().gap.unwrap_or(0.0) / 100.0 * game.total
}

/// A run that ends by itself has a proof, or bounds within its gap.
#[track_caller]
fn assert_good_enough(game: &TestGame, outcome: &Outcome) {
    assert!(!outcome.stopped);
    assert!(
        outcome.status == Status::Optimal || outcome.gap_percent <= game.settings().gap.unwrap_or(-1.0),
        "{outcome:?}"
    );
}

/// The listed plans are different, have proven replies, and are the best there are but for the gap.
#[track_caller]
fn assert_best_plans(game: &TestGame, outcome: &Outcome, all: &[(Vec<Site>, f64)]) {
    assert!(outcome.plans.iter().map(|plan| &plan.leader_sites).all_unique());
    assert!(outcome.plans.first().is_none_or(|first| first.leader_sites == outcome.leader_sites));
    for (plan, (_, value)) in outcome.plans.iter().zip(all) {
        let (_, own_value) =
            all.iter().find(|(leader, _)| *leader == plan.leader_sites).expect("an allowed position");
        assert!(plan.status == Status::Optimal || accepted_gap(game) > 0.0);
        assert_close(game, plan.follower_demand, *own_value);
        let allowed = if outcome.status == Status::Optimal { 0.0 } else { accepted_gap(game) };
        assert_at_most(game, plan.follower_demand, value + allowed + 1e-6 * game.total);
    }
    if !outcome.stopped {
        assert_eq!(outcome.plans.len(), game.settings().plans.unwrap_or(0).min(all.len()));
    }
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn any_settings_solve_as_enumeration_does(game in experiments(), events in 1..30usize) {
        let all = valued_leaders(&game);
        let whole = game.solve(&mut Unwatched);
        if promises_a_proof(game.settings()) {
            assert_good_enough(&game, &whole);
        }
        for outcome in [whole, game.solve(&mut stop_after(events))] {
            assert_valid(&game, &outcome, all[0].1);
            assert_best_plans(&game, &outcome, &all);
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_settings_rank_as_enumeration_does(game in experiments()) {
        let all = valued_leaders(&game);
        let ranking = game.asked.rank(&mut |_| Continue(())).checked().unwrap();
        if promises_a_proof(game.settings()) {
            prop_assert!(!ranking.stopped && ranking.status != Status::Unproven);
            prop_assert!(ranking.status == Status::Optimal || accepted_gap(&game) > 0.0);
            for plan in ranking.sites.iter().flat_map(|site| [&site.with, &site.without]).flatten() {
                assert_at_most(&game, plan.follower_demand, plan.lower_bound + accepted_gap(&game) + 1e-6 * game.total);
            }
        }
        assert_true_ranking(&game, &ranking, &all);
    }

    #[test]
    fn any_settings_reply_as_enumeration_does(game in experiments(), index: prop::sample::Index) {
        let all = valued_leaders(&game);
        let (leader, value) = index.get(&all);
        let outcome = game.asked.evaluate(leader, &mut Unwatched).unwrap();
        prop_assert_eq!(&outcome.leader_sites, leader);
        if !outcome.stopped {
            assert_good_enough(&game, &outcome);
        }
        assert_at_most(&game, outcome.lower_bound, *value);
        assert_at_most(&game, *value, outcome.upper_bound);
    }

    /// The page's workers share a proof in this way.
    #[test]
    fn any_settings_are_proven_in_parts(game in experiments()) {
        let best = optimum(&game);
        let mut proof = Proof::start(&game.asked, &mut Unwatched);
        let mut provers = [Prover::new(&game.asked), Prover::new(&game.asked)];
        while !proof.is_finished() && game.settings().time_limit.is_none() {
            let tasks = provers.iter().map_while(|_| proof.next_task()).collect_vec();
            for (task, prover) in tasks.into_iter().zip(&mut provers).rev() {
                proof.complete(prover.work(task, &mut Unwatched));
            }
        }
        assert_valid(&game, proof.outcome(), best);
        if game.settings().time_limit.is_none() {
            assert_good_enough(&game, proof.outcome());
        }
    }
}
