//! Who may open where, staying at home, sizes, plans and ranks, against enumeration.

use std::ops::ControlFlow::{Break, Continue};

use itertools::Itertools;
use proptest::prelude::*;

use crate::search::{Branch, Oracle, PreparedGame, TreeKind};
use crate::testing::*;
use crate::*;

fn decided() -> impl Strategy<Value = TestGame> {
    with_decisions(prop_oneof![any_games(4..12, 1..5, 1..4), markets(any_games(4..12, 1..5, 1..4))])
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_method_keeps_to_the_decisions(game in decided(), is_listed: bool, events in 1..10usize) {
        let best = optimum(&game);
        for &method in Method::ALL {
            let variant = with(&game, |settings| settings.method = method);
            let variant = if is_listed { listed(&variant) } else { variant };
            let outcome = variant.solve(&mut Unwatched);
            assert_valid(&game, &outcome, best);
            prop_assert!(outcome.status == Status::Optimal || !matches!(method, Method::Exact | Method::Iterative));
            assert_valid(&game, &variant.solve(&mut stop_after(events)), best);
        }
    }

    #[test]
    fn every_tree_keeps_to_the_decisions(game in with_decisions(games(8..14, 2..6, 1..4)), mu in 0..3, tree in proptest::sample::select(&[TreeKind::Lanes, TreeKind::Mixture, TreeKind::Regions])) {
        for game in [with(&game, |settings| settings.rule = Rule::Binary { mu: f64::from(mu) / 4.0 }), game] {
            let searched = game.searched();
            let mut run = unwatched_run(&searched);
            let prepared = PreparedGame::new(&searched, &mut run).unwrap();
            let mut oracle = prepared.oracle();
            let sites = prepared.leaders_sites.clone();
            oracle.separate(&sites[..prepared.game.p], None, &mut run).unwrap();
            if prepared.game.p > 0 {
                prepared.search().explore(Branch::root(sites), tree, &mut oracle, u64::MAX, &mut run).unwrap();
            }
            assert_close(&game, run.best.follower_demand, optimum(&game));
        }
    }

    /// The definition itself: a real store of the follower's, which in a matrix can be as far from everybody.
    #[test]
    fn staying_at_home_is_a_store_at_one_distance_from_everybody(game in any_games(3..9, 1..3, 1..3), distance in 0.5..9.0f64, size in 0.5..9.0f64) {
        let Metric::Matrix(matrix) = game.instance().metric() else { return Ok(()) };
        let rows = matrix.chunks(matrix.len() / game.n()).flat_map(|row| row.iter().copied().chain([distance]));
        let home = Point { role: Role::Follower, attractiveness: Some(size), ..Point::default() };
        let with_store = Instance::new("", [game.instance().points(), &[home]].concat(), Metric::Matrix(rows.collect())).unwrap();
        let expected = TestGame::new(&with_store, game.settings()).unwrap().solve(&mut Unwatched);
        let at_home = with(&game, |settings| settings.outside = Some(Outside { distance, attractiveness: Some(size) }));
        assert_close(&game, optimum(&at_home), expected.follower_demand);
        let market = at_home.market(&expected.leader_sites, &expected.follower_sites).unwrap();
        assert_close(&game, market.outside_demand.unwrap(), expected.stores.last().unwrap().demand);
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn the_plans_are_the_best_and_all_different(game in decided(), is_listed: bool, count in 1..12usize, events in 1..40usize) {
        let all = valued_leaders(&game);
        let asked = with(&game, |settings| settings.plans = Some(count));
        let asked = if is_listed { listed(&asked) } else { asked };
        let whole = asked.solve(&mut Unwatched);
        let stopped = asked.solve(&mut stop_after(events));
        prop_assert_eq!((whole.status, whole.plans.len()), (Status::Optimal, count.min(all.len())));
        prop_assert!(whole.plans.iter().map(|plan| &plan.leader_sites).all_unique());
        prop_assert!(stopped.status != Status::Optimal || stopped.plans.len() == whole.plans.len());
        assert_valid(&game, &stopped, all[0].1);
        for outcome in [whole, stopped] {
            for (plan, (_, value)) in outcome.plans.iter().zip(&all).filter(|(plan, _)| plan.status == Status::Optimal) {
                assert_close(&game, plan.follower_demand, *value);
                assert_close(&game, plan.follower_demand, best_reply(&game, &plan.leader_sites));
            }
        }
    }

    #[test]
    fn a_ranking_has_the_best_plans_with_and_without_each_site(game in decided(), is_listed: bool, mut ticks in 1..40usize) {
        let all = valued_leaders(&game);
        let asked = if is_listed { listed(&game) } else { game.clone() };
        let whole = asked.asked.rank(&mut |_| Continue(()));
        let stopped = asked.asked.rank(&mut |_| {
            ticks = ticks.saturating_sub(1);
            if ticks == 0 { Break(()) } else { Continue(()) }
        });
        prop_assert_eq!((whole.status, whole.solved), (Status::Optimal, whole.sites.len()));
        assert_true_ranking(&game, &whole, &all);
        assert_true_ranking(&game, &stopped, &all);
    }
}

#[test]
fn contradictions_name_their_sites() {
    let instance = read("", b"id,x,y,open_to\nA,0,0,\nB,1,0,leader\nC,2,0,follower\nD,3,0,both").unwrap();
    for (link, says) in [
        ("p=1&require=A,B", "more sites are required than p = 1: \"A\", \"B\""),
        ("p=2&require=A&forbid=A", "barred from opening at \"A\""),
        ("p=2&require=C", "barred from opening at \"C\""),
        ("p=2&forbid=A,B", "the leader opens 2, but has too few sites (\"D\")"),
        ("p=1&r=4", "the follower opens 4, but has too few"),
        ("p=2&r=2&rule=huff:2&exclusive=1", "could leave it too few of \"A\", \"C\", \"D\""),
        ("require=E", "no candidate site has the id \"E\""),
        ("swap=1&outside=3", "--swap can't be combined with --outside, because"),
        ("plans=3&method=ks", "only the method exact"),
        ("plans=101", "between 1 and 100"),
        ("rule=huff:2&size-power=-1", "size power must be"),
    ] {
        let error =
            TestGame::new(&instance, &link.parse::<Link>().unwrap().settings).unwrap_err().to_string();
        assert!(error.contains(says), "{link}: {error}");
    }
}

#[test]
fn a_real_store_at_exactly_that_distance_beats_staying_at_home() {
    let instance = read("", b"x,y,weight,role\n0,0,5,customer\n3,4,,site\n9,9,2,customer").unwrap();
    let outcome = solve(&instance, &"p=1&r=0&outside=5".parse::<Link>().unwrap().settings).unwrap();
    assert_eq!((outcome.leader_demand, outcome.outside_demand), (5.0, Some(2.0)));
}
