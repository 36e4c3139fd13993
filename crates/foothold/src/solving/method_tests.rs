//! Every method, whole, against enumeration.

use std::ops::ControlFlow::Continue;

use proptest::prelude::*;

use super::split::{Proof, Prover};
use crate::testing::*;
use crate::*;

#[track_caller]
fn assert_proves(game: &TestGame) {
    let outcome = game.solve(&mut Unwatched);
    assert_eq!((outcome.status, outcome.stopped), (Status::Optimal, false));
    assert_valid(game, &outcome, optimum(game));
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// Includes one site, and p or r equal to the number of sites.
    #[test]
    fn exact_and_iterative_equal_enumeration_on_small_games(game in games(1..10, 1..7, 1..7)) {
        assert_proves(&game);
        assert_proves(&with(&game, |settings| settings.method = Method::Iterative));
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn exact_and_iterative_equal_enumeration_under_proportional_rules(game in proportional_games(2..12, 1..6, 1..5)) {
        assert_proves(&game);
        assert_proves(&with(&game, |settings| settings.method = Method::Iterative));
    }

    /// Exchanging the firms by hand, and then by the setting, is the first game again.
    #[test]
    fn swapping_twice_changes_nothing(game in any_games(2..9, 1..4, 1..4)) {
        let instance = game.instance();
        let mut settings = game.settings().clone();
        let exchanged = |point: &Point| {
            let role = match point.role { Role::Leader => Role::Follower, Role::Follower => Role::Leader, role => role };
            Point { role, alpha: point.beta, beta: point.alpha.map(|alpha| alpha.max(1e-15)), ..point.clone() }
        };
        settings.rule = match settings.rule {
            Rule::Binary { mu } => Rule::Binary { mu: 1.0 - mu },
            Rule::SShaped { alpha, beta } => Rule::SShaped { alpha: beta, beta: alpha.max(1e-15) },
            Rule::SShapedRandom => return Ok(()),
            rule => rule,
        };
        std::mem::swap(&mut settings.p, &mut settings.r);
        settings.swap = true;
        let twice = TestGame::new(&instance.with_points("", instance.points().iter().map(exchanged).collect()).unwrap(), &settings).unwrap();
        assert_close(&game, twice.solve(&mut Unwatched).follower_demand, optimum(&game));
        let first = game.total - with(&game, |settings| settings.swap = true).solve(&mut Unwatched).follower_demand;
        prop_assert!(settings.exclusive || first <= optimum(&game) + 2e-6 * game.total, "moving second is no worse than moving first");
    }

    #[test]
    fn a_firm_with_stores_may_stay_put(game in any_games(2..12, 1..5, 1..5), events in 1..6usize) {
        for (firm, &method) in [Role::Leader, Role::Follower].into_iter().filter(|&firm| game.instance().has_stores(firm)).flat_map(|firm| Method::ALL.iter().map(move |method| (firm, method))) {
            let game = with(&game, |settings| { settings.method = method;
                                              *if firm == Role::Leader { &mut settings.p } else { &mut settings.r } = Some(0); });
            let outcome = game.solve(&mut Unwatched);
            let best = optimum(&game);
            assert_valid(&game, &outcome, best);
            assert_valid(&game, &game.solve(&mut stop_after(events)), best);
            prop_assert!(outcome.status == Status::Optimal || (firm == Role::Follower && !matches!(method, Method::Exact | Method::Iterative)));
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn exact_equals_enumeration_with_many_stores(game in games(16..21, 8..16, 2..4)) {
        assert_proves(&game);
    }

    #[test]
    fn exact_and_iterative_equal_enumeration_on_deep_games(game in games(15..23, 3..8, 1..5)) {
        assert_proves(&game);
        assert_proves(&with(&game, |settings| settings.method = Method::Iterative));
    }

    #[test]
    fn every_method_is_valid_at_every_event_and_wherever_it_stops(game in any_games(2..13, 1..5, 1..4), events in 1..25usize, order in 0..3usize) {
        let best = optimum(&game);
        for &method in Method::ALL {
            let game = with(&game, |settings| { settings.method = method;
                                              settings.kernel.order = BucketOrder::ALL[order]; });
            let outcome = game.solve(&mut |event: &Event, so_far: &Outcome| {
                if matches!(event, Event::Improved | Event::Bound | Event::Tick { .. }) {
                    assert_valid(&game, so_far, best);
                }
                Continue(())
            });
            assert_valid(&game, &outcome, best);
            prop_assert!(outcome.status != Status::Unproven && outcome.notes.is_empty(), "{outcome:?}");
            let evaluated = game.asked.evaluate(&outcome.leader_sites, &mut Unwatched).unwrap();
            prop_assert_eq!(evaluated.status, Status::Optimal);
            assert_close(&game, outcome.follower_demand, evaluated.follower_demand);
            assert_valid(&game, &game.solve(&mut stop_after(events)), best);
        }
    }

    #[test]
    fn a_stopped_evaluation_encloses_the_best_reply(game in any_games(8..16, 1..4, 2..6), events in 1..4usize) {
        let leader = &game.sites()[..game.p];
        let outcome = game.asked.evaluate(leader, &mut stop_after(events)).unwrap();
        prop_assert_eq!(&outcome.leader_sites, leader);
        assert_at_most(&game, outcome.lower_bound, best_reply(&game, leader));
        assert_at_most(&game, best_reply(&game, leader), outcome.upper_bound);
    }

    #[test]
    fn a_proof_in_parts_survives_stopped_provers(game in any_games(14..20, 3..7, 2..4)) {
        let best = optimum(&game);
        let mut proof = Proof::start(&game.asked, &mut Unwatched);
        let mut provers = [Prover::new(&game.asked), Prover::new(&game.asked)];
        for round in 1.. {
            let tasks: Vec<_> = provers.iter().map_while(|_| proof.next_task()).collect();
            for (task, prover) in tasks.into_iter().zip(&mut provers).rev() {
                let task = serde_json::from_str(&serde_json::to_string(&task).unwrap()).unwrap();
                proof.complete(prover.work(task, &mut stop_after(if round < 4 { 2 * round } else { usize::MAX })));
                assert_valid(&game, proof.outcome(), best);
            }
            if proof.is_finished() {
                break;
            }
        }
        prop_assert_eq!(proof.outcome().status, Status::Optimal);
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    /// The answers come from all pairs, and the runs see only those that matter.
    #[test]
    fn exact_equals_enumeration_on_reduced_markets(game in markets(any_games(2..13, 1..6, 1..5))) {
        let outcome = listed(&game).solve(&mut Unwatched);
        prop_assert_eq!(outcome.status, Status::Optimal);
        assert_valid(&game, &outcome, optimum(&game));
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_method_is_valid_on_reduced_markets(game in markets(any_games(2..12, 1..5, 1..4)), events in 1..12usize) {
        let best = optimum(&game);
        for &method in Method::ALL {
            let reduced = listed(&with(&game, |settings| settings.method = method));
            let outcome = reduced.solve(&mut Unwatched);
            assert_valid(&game, &outcome, best);
            prop_assert!(method != Method::Iterative || outcome.status == Status::Optimal);
            assert_valid(&game, &reduced.solve(&mut stop_after(events)), best);
            let evaluated = reduced.asked.evaluate(&outcome.leader_sites, &mut Unwatched).unwrap();
            assert_close(&game, evaluated.follower_demand, best_reply(&game, &outcome.leader_sites));
        }
    }
}

fn generated(customers: usize, seed: u64, settings: &Settings) -> TestGame {
    TestGame::new(&Generator { customers, seed, ..Generator::default() }.generate().unwrap(), settings)
        .unwrap()
}

fn events_of(game: &TestGame) -> Vec<Event> {
    let mut events = Vec::new();
    game.solve(&mut |event: &Event, so_far: &Outcome| {
        events.extend(Step::new(event, so_far).map(|step| step.event));
        Continue(())
    });
    events
}

#[test]
fn the_mip_engine_proves_the_optimum_with_no_fallback() {
    for (customers, p, r, rule) in
        [(8, 2, 3, "inverse"), (14, 3, 2, "binary:0"), (20, 2, 2, "s-shaped:0.1"), (30, 3, 3, "binary:0.5")]
    {
        let game = generated(customers, 3, &Settings { rule: rule.parse().unwrap(), ..Settings::new(p, r) });
        let best = game.solve(&mut Unwatched).follower_demand;
        for method in [Method::Iterative, Method::Ks, Method::Rks, Method::Alternating] {
            let outcome = with(&game, |settings| {
                settings.method = method;
                settings.engine = Engine::Mip;
            })
            .solve(&mut Unwatched);
            assert_valid(&game, &outcome, best);
            assert_eq!(outcome.notes, [""; 0]);
            assert!(method != Method::Iterative || outcome.status == Status::Optimal);
        }
    }
}

#[test]
fn a_program_too_large_for_microlp_falls_back_and_says_so() {
    let game =
        generated(700, 1, &Settings { method: Method::Median, engine: Engine::Mip, ..Settings::new(1, 1) });
    let outcome = game.solve(&mut Unwatched);
    assert!(outcome.notes[0].contains("the tree search solved it instead"));
    assert_close(&game, outcome.follower_demand, best_reply(&game, &outcome.leader_sites));
}

/// Long enough for slices, neighbourhood searches and trial cutoffs, which small games never reach.
#[test]
fn a_long_proof_raises_its_bound_and_agrees_with_threads() {
    let game = generated(100, 2, &Settings { rule: Rule::Binary { mu: 0.0 }, ..Settings::new(10, 11) });
    let mut in_tree = false;
    let mut bounds = Vec::new();
    let outcome = game.solve(&mut |event: &Event, so_far: &Outcome| {
        in_tree |= matches!(event, Event::Tick { explored: Some(_) });
        bounds.extend((in_tree && *event == Event::Bound).then_some(so_far.lower_bound));
        Continue(())
    });
    assert_eq!(outcome.status, Status::Optimal);
    assert!(
        bounds.len() > 1 && bounds.is_sorted() && bounds.last() == Some(&outcome.follower_demand),
        "{bounds:?}"
    );
    let threaded = with(&game, |settings| settings.threads = 3).solve(&mut Unwatched);
    assert_eq!((threaded.status, threaded.follower_demand), (Status::Optimal, outcome.follower_demand));
    assert_eq!(game.solve(&mut Unwatched).leader, outcome.leader, "one thread must repeat itself");
}

#[test]
fn a_time_limit_of_zero_still_gives_a_valid_result() {
    let game = generated(12, 1, &Settings { time_limit: Some(0.0), ..Settings::new(3, 2) });
    for &method in Method::ALL {
        let outcome = with(&game, |settings| settings.method = method).solve(&mut Unwatched);
        assert_eq!((outcome.status, outcome.stopped), (Status::Unproven, true));
        assert_valid(&game, &outcome, optimum(&game));
    }
}

#[test]
fn a_time_limit_cuts_the_distances_short_and_says_so() {
    let settings =
        Settings { time_limit: Some(0.0), rule: "s-shaped:0.1".parse().unwrap(), ..Settings::new(2, 2) };
    let game = generated(1_000, 1, &settings);
    let outcome = game.solve(&mut Unwatched);
    assert_eq!(
        (outcome.status, outcome.lower_bound, outcome.upper_bound),
        (Status::Unproven, 0.0, game.total)
    );
    assert!(outcome.stopped && outcome.notes[0].contains("while distances were computed"));
    assert_close(
        &game,
        game.market(&outcome.leader_sites, &outcome.follower_sites).unwrap().follower_demand(),
        outcome.follower_demand,
    );
    assert!(export::follower_program(&game.asked, &outcome.leader_sites).is_err());
}

#[test]
fn buckets_improve_on_the_kernel_and_sites_leave_it_by_the_rule() {
    let game = generated(60, 1, &Settings { method: Method::Ks, ..Settings::new(3, 3) });
    let mut improvements = 0;
    let mut departures = 0;
    let mut passes = std::collections::BTreeMap::new();
    let mut value = 0.0;
    let mut q = 0;
    let mut tried = 0;
    for event in events_of(&game) {
        match event {
            Event::Relaxation { fractions, .. } => q = fractions.len(),
            Event::Kernel { kernel, leader, demand } => {
                assert_eq!(kernel.len(), q);
                passes = kernel.iter().map(|site| (*site, usize::from(!leader.contains(site)))).collect();
                value = demand;
                tried = 0;
            }
            Event::Bucket { kernel, bucket, leader, demand, entering, leaving } => {
                tried += 1;
                assert!(
                    tried <= 3
                        && bucket.len() <= q
                        && kernel.iter().eq(passes.keys())
                        && bucket.iter().all(|site| !kernel.contains(site))
                );
                assert_eq!(demand < value, !entering.is_empty());
                if demand < value {
                    improvements += 1;
                    for (site, count) in &mut passes {
                        *count += usize::from(!leader.contains(site));
                    }
                }
                assert!(leader.iter().all(|site| kernel.contains(site) || entering.contains(site)));
                assert!(
                    kernel
                        .iter()
                        .all(|site| leaving.contains(site) == (passes[site] >= 2 && !leader.contains(site)))
                );
                departures += leaving.len();
                passes.retain(|site, _| !leaving.contains(site));
                passes.extend(entering.iter().map(|&site| (site, 0)));
                value = demand;
            }
            _ => {}
        }
    }
    assert!(improvements > 0 && departures > 0, "{improvements} improvements, {departures} departures");
    assert!(
        !events_of(&with(&game, |settings| settings.method = Method::Rks))
            .iter()
            .any(|event| matches!(event, Event::Bucket { .. }))
    );
}

#[test]
fn kernel_settings_take_effect() {
    let kernel =
        KernelSettings { size: Some(6), bucket_size: Some(4), buckets: 5, ..KernelSettings::default() };
    let game = generated(
        60,
        1,
        &Settings { method: Method::Ks, max_iterations: Some(1), kernel, ..Settings::new(3, 3) },
    );
    let buckets = |order| {
        let events = events_of(&with(&game, |settings| settings.kernel.order = order));
        assert!(
            events.iter().any(|event| matches!(event, Event::Kernel { kernel, .. } if kernel.len() == 6))
        );
        events
            .into_iter()
            .filter_map(|event| if let Event::Bucket { bucket, .. } = event { Some(bucket) } else { None })
            .collect::<Vec<_>>()
    };
    let [by_cost, by_gain, shuffled] =
        [BucketOrder::ReducedCost, BucketOrder::MarginalGain, BucketOrder::Random].map(buckets);
    assert_eq!(by_cost.iter().map(Vec::len).collect::<Vec<_>>(), [4; 5]);
    assert!(by_cost != by_gain && by_gain != shuffled && by_cost != shuffled);
}

#[test]
fn hints_are_the_demands_that_the_sites_would_give() {
    let game = generated(12, 1, &Settings::new(2, 1));
    let placed = [Site(4)];
    let leader = game.asked.leader_hints(&placed).unwrap();
    let follower = game.asked.follower_hints(&placed, &[]).unwrap();
    for site in game.sites() {
        assert_close(&game, leader[site.index()], game.total - best_reply(&game, &[Site(4), site]));
        assert_close(&game, follower[site.index()], game.market(&placed, &[site]).unwrap().follower_demand());
    }
}

/// Where ties go to the leader, a proof may let replies step aside. The talk's step 2.2 may not.
#[test]
fn the_restricted_problem_is_against_its_family_alone() {
    for (seed, mu) in (1..=20).zip([0.0, 0.3].into_iter().cycle()) {
        let settings =
            Settings { rule: Rule::Binary { mu }, method: Method::Iterative, ..Settings::new(2, 2) };
        let game = generated(9, seed, &settings);
        let (family, outcome) = export::final_family(&game.asked, &mut Unwatched).unwrap();
        let against_family =
            |leader: Vec<Site>| family.iter().map(|reply| game.demand(&leader, reply)).fold(0.0, f64::max);
        let least = positions(&game, game.p).map(against_family).fold(f64::INFINITY, f64::min);
        assert_close(&game, least, outcome.follower_demand);
    }
}

/// One town outweighs the others a millionfold, so all that the firms compete for is within the tolerance.
#[test]
fn whole_customers_are_counted_exactly_beside_a_huge_town() {
    for (seed, huge) in (1..=12).zip([2e7, 3e8, 2e9].into_iter().cycle()) {
        let instance =
            Generator { customers: 14, max_weight: 8, seed, ..Generator::default() }.generate().unwrap();
        let mut points = instance.points().to_vec();
        points[0].weight = huge;
        let instance = instance.with_points("", points).unwrap();
        for method in [Method::Exact, Method::Iterative] {
            let settings = Settings { rule: Rule::Binary { mu: 0.0 }, method, ..Settings::new(4, 2) };
            let game = TestGame::new(&instance, &settings).unwrap();
            let outcome = game.solve(&mut Unwatched);
            let best = optimum(&game);
            assert_eq!([outcome.lower_bound, outcome.follower_demand, outcome.upper_bound], [best; 3]);
        }
    }
}
