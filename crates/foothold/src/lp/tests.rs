//! The projected relaxation against the printed one, and the integer programs against enumeration.

use itertools::Itertools;
use microlp::ComparisonOp;
use proptest::prelude::*;

use super::program::Variable;
use super::*;
use crate::model::Site;
use crate::search::{Family, PreparedGame};
use crate::testing::*;

/// The program with its integrality dropped, on minilp, which calls a few valid programs infeasible.
fn relaxation_as_printed(program: &Program) -> Option<f64> {
    let mut problem = minilp::Problem::new(minilp::OptimizationDirection::Minimize);
    let add = |variable: &Variable| match variable {
        Variable::Demand => problem.add_var(1.0, (0.0, f64::INFINITY)),
        _ => problem.add_var(0.0, (0.0, 1.0)),
    };
    let variables = program.variables.iter().map(add).collect_vec();
    for row in &program.rows {
        let relation = if matches!(row.relation, ComparisonOp::Eq) {
            minilp::ComparisonOp::Eq
        } else {
            minilp::ComparisonOp::Le
        };
        problem.add_constraint(
            row.terms.iter().map(|&(index, factor)| (variables[index], factor)),
            relation,
            row.bound,
        );
    }
    problem.solve().ok().map(|solution| solution.objective())
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 60, ..seeded(100) })]

    #[test]
    fn the_projection_equals_the_printed_relaxation_with_true_duals(game in games(6..13, 1..5, 1..4)) {
        prop_assume!(game.n() < 40);
        let sites = game.sites();
        let mut run = unwatched_run(&game);
        let prepared = PreparedGame::new(&game, &mut run).unwrap();
        let mut family = Family::complete();
        let mut relaxation = Relaxation::default();
        // One relaxation for a growing family, as kernel search uses it.
        for reply in positions(&game, game.r).step_by(5).take(5) {
            family.learn(&game, &reply);
            let Relaxed { value, x, reduced_costs, bound } = relaxation.solve(&prepared, &family, &mut run).unwrap();
            // In these units no term is near minilp's own tolerance.
            let unit = game.total / 1e3;
            let printed = relaxation_as_printed(&Program::leader(&game, &sites, &family, unit));
            prop_assume!(printed.is_some(), "minilp failed");
            assert_close(&game, value, unit * printed.unwrap());
            assert_close(&game, bound, value);
            prop_assert!((x.iter().sum::<f64>() - game.p as f64).abs() < 1e-6);
            for (x, cost) in x.iter().zip(&reduced_costs) {
                assert_close(&game, x * cost.max(0.0), 0.0);
                assert_close(&game, (1.0 - x) * cost.min(0.0), 0.0);
            }
            for (row, dual) in relaxation.rows.iter().zip(&relaxation.duals) {
                assert_close(&game, dual * (value - game.total * row.demand_at(&x)), 0.0);
            }
            // A reduced cost is a least price for opening its site.
            for leader in positions(&game, game.p) {
                let (_, demand) = family.strongest(&game, &leader, f64::INFINITY, &mut run).unwrap();
                let price: f64 = leader.iter().map(|site| reduced_costs[site.index()].max(0.0)).sum();
                assert_at_most(&game, bound, demand);
                assert_at_most(&game, bound + price, demand + 1e-6 * game.total);
            }
        }
    }

    /// The methods check microlp's answers by the tree search, which would hide a wrong program.
    #[test]
    fn both_programs_on_microlp_equal_enumeration(game in games(4..10, 1..4, 1..4)) {
        prop_assume!(game.n() < 25);
        let sites = game.sites();
        let mut run = unwatched_run(&game);
        let leader = &sites[..game.p];
        let reply = Program::follower(&game, leader, game.total).solve(&mut run).unwrap();
        assert_close(&game, game.follower_demand(&game.remoteness(leader), &game.remoteness(&reply)), best_reply(&game, leader));

        let mut family = Family::complete();
        for reply in positions(&game, game.r).step_by(3).take(4) { drop(family.learn(&game, &reply)); }
        let value = |leader: &[Site]| family.iter().map(|reply| game.follower_demand(&game.remoteness(leader), &reply.remoteness)).fold(0.0, f64::max);
        let mut program = Program::leader(&game, &sites, &family, game.total);
        assert_close(&game, value(&program.solve(&mut run).unwrap()), positions(&game, game.p).map(|x| value(&x)).fold(f64::INFINITY, f64::min));
        program.require(&sites[..1], 1.1);
        let with_first = positions(&game, game.p).filter(|x| x[0] == sites[0]).map(|x| value(&x)).fold(f64::INFINITY, f64::min);
        assert_close(&game, value(&program.solve(&mut run).unwrap()), with_first);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn both_covering_programs_equal_enumeration(game in markets(games(4..10, 1..4, 1..4))) {
        let reduced = &listed(&game).searched();
        let sites = game.sites();
        let mut run = unwatched_run(reduced);

        let leader = &sites[..game.p];
        let near = reduced.near().unwrap();
        // microlp needs numbers near 1.
        prop_assume!(game.total < 1e4);
        let reply = Program::covering_follower(reduced, near, leader).solve(&mut run).unwrap();
        assert_close(&game, game.demand(leader, &reply), best_reply(&game, leader));

        let mut family = Family::complete();
        for reply in positions(&game, game.r).step_by(3).take(4) { drop(family.learn(reduced, &reply)); }
        let value = |leader: &[Site]| family.iter().map(|reply| game.demand(leader, &reply.sites)).fold(0.0, f64::max);
        let found = Program::covering_leader(reduced, near, &family).solve(&mut run).unwrap();
        assert_close(&game, value(&found), positions(&game, game.p).map(|x| value(&x)).fold(f64::INFINITY, f64::min));
    }
}
