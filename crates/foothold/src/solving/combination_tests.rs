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
        max_iterations in weighted(0.3, 1..4usize),
        kernel in kernels(),
        sparse: bool,
    ) -> TestGame {
        // These were drawn with the places, which they must fit.
        let Settings { p, r, rule, exclusive, swap, require, forbid, outside, size_power, .. } = game.settings().clone();
        let mut settings = Settings {
            p, r, rule, exclusive, swap, require, forbid, outside, size_power,
            plans, method, engine, seed, time_limit, threads, max_iterations, kernel,
        };
        settings.set_rule(rule);
        settings.set_method(method);
        let instance = cutoff.map_or(game.instance().clone(), |share| with_cutoff(&game, share));
        TestGame::forced(&instance, &settings, Forcing { sparse, threads: true }).unwrap()
    }
}

/// Whether the settings promise a proof of a run that no observer stops.
fn promises_a_proof(settings: &Settings) -> bool {
    let is_exhaustive = match settings.method {
        Method::Exact => true,
        Method::Iterative => settings.max_iterations.is_none(),
        _ => false,
    };
    is_exhaustive && settings.time_limit.is_none_or(|seconds| seconds > 1.0)
}

/// The listed plans are different, proven, and the best there are.
#[track_caller]
fn assert_best_plans(game: &TestGame, outcome: &Outcome, all: &[(Vec<Site>, f64)]) {
    assert!(outcome.plans.iter().map(|plan| &plan.leader_sites).all_unique());
    for (plan, (_, value)) in outcome.plans.iter().zip(all) {
        let (_, own_value) =
            all.iter().find(|(leader, _)| *leader == plan.leader_sites).expect("an allowed position");
        assert_eq!(plan.status, Status::Optimal);
        assert_close(game, plan.follower_demand, *own_value);
        assert_close(game, plan.follower_demand, *value);
    }
    if outcome.status == Status::Optimal {
        assert_eq!(outcome.plans.len(), game.settings().plans.unwrap_or(0).min(all.len()));
    }
}

proptest! {
    #![proptest_config(seeded(2_000))]

    #[test]
    fn any_settings_solve_as_enumeration_does(game in experiments(), events in 1..30usize) {
        let all = valued_leaders(&game);
        let whole = game.solve(&mut Unwatched);
        prop_assert!(whole.status == Status::Optimal || !promises_a_proof(game.settings()));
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
        prop_assert!(ranking.status == Status::Optimal || !promises_a_proof(game.settings()));
        assert_true_ranking(&game, &ranking, &all);
    }

    #[test]
    fn any_settings_reply_as_enumeration_does(game in experiments(), index: prop::sample::Index) {
        let all = valued_leaders(&game);
        let (leader, value) = index.get(&all);
        let outcome = game.asked.evaluate(leader, &mut Unwatched).unwrap();
        prop_assert_eq!(&outcome.leader_sites, leader);
        prop_assert!(outcome.status == Status::Optimal || outcome.stopped);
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
        prop_assert!(proof.outcome().status == Status::Optimal || game.settings().time_limit.is_some());
    }
}
