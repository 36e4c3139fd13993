//! The rough game, annealing and the bound of a mixed reply, against enumeration.

use itertools::Itertools;
use proptest::prelude::*;

use super::swaps::Swaps;
use super::*;
use crate::generator::Generator;
use crate::model::{Firm, Point, Role, SearchGame, Settings, Site};
use crate::run::{Run, Status};
use crate::search::common::mean_costs::MeanCosts;
use crate::search::testing::*;
use crate::search::{BestReplyOracle, Branch, Oracle, PreparedGame, RootFindings, TreeKind};
use crate::support::random::{Random, Stream};

fn contested_games() -> impl Strategy<Value = TestGame> {
    with_decisions(markets(games(6..13, 1..5, 1..4))).prop_filter("both firms open", |game| {
        let has_no_required_site = game.settings().require.is_empty();
        RoughGame::may_serve(&game.searched()) && has_no_required_site
    })
}

/// Runs a test from a poor position, on all pairs and on the reduced game.
fn in_both_layouts(game: &TestGame, test: impl Fn(&PreparedGame, &mut BestReplyOracle, &mut Run)) {
    for searched in [SearchGame::clone(game), listed(game).searched()] {
        let run = &mut unwatched_run(&searched);
        let prepared = PreparedGame::new(&searched, run).unwrap();
        let mut oracle = prepared.oracle();
        oracle.separate(&prepared.leaders_sites[..game.p], None, run).unwrap();
        test(&prepared, &mut oracle, run);
    }
}

fn with_rough(game: &TestGame, test: impl FnOnce(&RoughGame, &mut Run)) {
    with_sparse(game, |sparse, run| test(&RoughGame::new(sparse, run).unwrap(), run));
}

/// What the follower wins of each customer by the rough rule, in units.
fn rough_wins(rough: &RoughGame, leader: &[Site], follower: &[Site]) -> Vec<f32> {
    let leader = rough.keys_at(Firm::Leader, leader);
    let follower = rough.keys_at(Firm::Follower, follower);
    rough.customers().map(|k| rough.weights[k] * rough.rule.share(leader[k], follower[k])).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_mixed_reply_is_a_bound_and_keeps_every_better_position(game in contested_games()) {
        let all = valued_leaders(&game);
        in_both_layouts(&game, |prepared, _, run| {
            let cutoff = run.cutoff();
            let mixed = prepared.bound_by_mixed_reply(run).unwrap();
            assert_at_most(&game, run.best.lower_bound, all[0].1);
            let Some(mixed) = mixed else { return };
            for (leader, value) in &all {
                let of_customer = |costs: &MeanCosts| {
                    let open = costs.near.iter().filter(|(site, _)| leader.contains(site));
                    open.map(|&(_, cost)| cost).fold(costs.far, f64::min)
                };
                assert_at_most(&game, mixed.costs.iter().map(of_customer).sum(), *value);
                let lies_within = |sites: &[Site]| leader.iter().all(|site| sites.contains(site));
                assert!(*value >= cutoff || !lies_within(&prepared.leaders_sites) || lies_within(&mixed.candidates));
            }
        });
    }

    #[test]
    fn the_lane_tree_on_a_mixed_reply_equals_enumeration(game in contested_games()) {
        in_both_layouts(&game, |prepared, oracle, run| {
            if let Some(mixed) = prepared.bound_by_mixed_reply(run).unwrap() {
                let mut search = prepared.search();
                let mut plan = RootFindings { candidates: mixed.candidates, trees: Vec::new() };
                search.learn_mixed_reply(&mixed.costs, &mut plan);

                let mut branches = vec![Branch::root(plan.candidates)];
                while let Some(branch) = branches.pop() {
                    branches.extend(search.explore(branch, TreeKind::Lanes, oracle, 1, run).unwrap());
                }
                assert_close(&game, run.best.follower_demand, optimum(&game));
            }
        });
    }

    #[test]
    fn annealing_reports_only_allowed_sites_with_exact_replies(game in contested_games()) {
        with_rough(&game, |rough, run| {
            let prepared = PreparedGame::new(&rough.exact.game, run).unwrap();
            let mut oracle = prepared.oracle();
            oracle.separate(&prepared.leaders_sites[..game.p], None, run).unwrap();
            anneal(rough, 7, &mut Random::new(1, Stream::Search), &mut oracle, run).unwrap();
            assert_ne!(run.best.status, Status::Unproven);
            assert!(leaders(&game).contains(&run.best.leader));
            assert_close(&game, run.best.follower_demand, best_reply(&game, &run.best.leader));
        });
    }

    #[test]
    fn swaps_keep_their_sum_and_end_where_no_swap_gains(game in contested_games()) {
        with_rough(&game, |rough, run| {
            let sites = &rough.exact.followers_sites;
            let mut swaps = Swaps::new(rough, &sites[..game.r]);
            let mut random = Random::new(2, Stream::Search);
            let mut worth = Vec::new();
            for customer in rough.customers() {
                let falling = rough.entries(customer).map(|_| random.below(9) as i32).sorted().rev();
                worth.extend(falling);
                swaps.revalue(customer, |entries| entries.copy_from_slice(&worth[rough.entries(customer)]));
            }
            let won = |reply: &[Site]| {
                let is_open = |&entry: &usize| reply.contains(&rough.sites[entry]);
                let nearest = |k| rough.entries(k).find(is_open).unwrap_or(rough.entries(k).end - 1);
                rough.customers().map(|customer| worth[nearest(customer)]).sum::<i32>()
            };
            swaps.search(3, i32::MAX, &mut random, run).unwrap();
            assert_eq!(swaps.won, won(&swaps.reply));
            assert!(swaps.reply.iter().all_unique() && swaps.reply.iter().all(|site| sites.contains(site)));
            for (store, &site) in (0..game.r).cartesian_product(sites) {
                let mut moved = swaps.reply.clone();
                moved[store] = site;
                assert!(won(&moved) <= swaps.won);
            }
        });
    }
}

/// Sixty towns, of which a few have a store of each firm.
fn towns_with_stores(rule: &str) -> TestGame {
    let instance = Generator { customers: 60, ..Generator::default() }.generate().unwrap();
    let mut points = instance.points().to_vec();
    for (town, role) in [Role::Leader, Role::Follower].into_iter().cycle().take(8).enumerate() {
        points.push(Point { role, weight: 0.0, id: format!("S{town}"), ..points[town].clone() });
    }
    let settings = Settings { rule: rule.parse().unwrap(), ..Settings::new(3, 2) };
    TestGame::new(&instance.with_points("towns", points).unwrap(), &settings).unwrap()
}

const RULES: [&str; 6] =
    ["binary:0.5", "binary:0", "s-shaped:0.02", "s-shaped:0,0.1", "logit:0.05", "inverse"];

#[test]
fn the_rough_rules_agree_with_the_true_ones() {
    for game in RULES.map(towns_with_stores) {
        with_rough(&game, |rough, _| {
            for sites in game.sites().windows(4) {
                let [leader, follower] = [&sites[..3], &sites[2..]];
                let won = f64::from(rough_wins(rough, leader, follower).iter().sum::<f32>())
                    / rough.units_per_demand;
                assert!((won - game.demand(leader, follower)).abs() < 1e-4 * game.total);
            }
        });
    }
}

#[test]
fn annealing_finds_the_optimum_and_a_mixed_reply_comes_near_it() {
    for game in RULES.map(towns_with_stores) {
        let best = optimum(&game);
        with_rough(&game, |rough, run| {
            let mut oracle = PreparedGame::new(&rough.exact.game, run).unwrap().oracle();
            oracle.separate(&game.sites()[..game.p], None, run).unwrap();
            let poor = run.best.follower_demand;
            let mut random = Random::new(1, Stream::Search);
            for round in 0..8 {
                anneal(rough, round, &mut random, &mut oracle, run).unwrap();
            }
            assert_close(&game, run.best.follower_demand, best);
            bound_by_mixed_reply(rough, &game.sites(), run).unwrap();
            assert!(
                best - run.best.lower_bound < (poor - best) / 2.0,
                "{} below {best}",
                run.best.lower_bound
            );
        });
    }
}
