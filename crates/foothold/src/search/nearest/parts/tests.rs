//! The bound by parts, against enumeration.

use proptest::prelude::*;

use super::*;
use crate::search::testing::*;

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn every_round_gives_a_lower_bound(game in markets(games(3..14, 1..6, 1..6))) {
        let best = optimum(&game);
        with_sparse(&game, |sparse, run| {
            let mut take = |bound: f64, _, _: &mut Run| {
                assert_at_most(&game, bound, best);
                Ok(false)
            };
            search(sparse, Patience::LONG, &mut take, run).unwrap();
        });
    }

    /// Thresholds that the search would not choose: most sites weak, or other sites for each firm.
    #[test]
    fn any_thresholds_give_a_lower_bound(game in markets(games(3..13, 1..6, 1..6)), leader in 0.0..0.3f64, follower in 0.0..0.3f64) {
        with_sparse(&game, |sparse, run| {
            let thresholds = Thresholds { leader: leader * game.total, follower: follower * game.total };
            let strong = Strong::new(sparse, thresholds, run).unwrap();
            if let Ok(parts) = Parts::new(sparse, &strong, u64::MAX, run).unwrap() {
                let priced = prices::least(&parts, game.p, game.r, strong.weak_gain, run).unwrap();
                assert_at_most(&game, priced.bound, optimum(&game));
            }
        });
    }
}

/// Four towns far apart, each with three sites in a row between a store of each firm.
#[test]
fn separate_towns_are_proven_by_parts_alone() {
    use crate::model::{Instance, Metric, Point, Role, Settings};
    let town = |number: u32| {
        let x = 100.0 * f64::from(number);
        let size = 1.0 + f64::from(number);
        let places = [
            (0.0, 0.0, Role::Site),
            (2.0, 0.0, Role::Site),
            (4.0, 0.0, Role::Site),
            (-3.0, 0.0, Role::Leader),
            (7.0, 0.0, Role::Follower),
            (-1.0, 2.0, Role::Customer),
            (1.0, 3.0, Role::Customer),
            (3.0, 3.0, Role::Customer),
            (5.0, 2.0, Role::Customer),
        ];
        places.map(|(along, weight, role)| Point { role, ..Point::new(x + along, 0.0, size * weight) })
    };
    let instance = Instance::new("towns", (0..4).flat_map(town).collect(), Metric::Euclidean).unwrap();
    let game = TestGame::new(&instance, &Settings::new(3, 2)).unwrap();
    with_sparse(&game, |sparse, run| {
        let mut oracle = crate::search::PreparedGame::new(&sparse.game, run).unwrap().oracle();
        solve(sparse, Patience::LONG, &mut oracle, run).unwrap();
        assert!(run.is_optimal());
        assert_close(&game, run.best.follower_demand, optimum(&game));
    });
}
