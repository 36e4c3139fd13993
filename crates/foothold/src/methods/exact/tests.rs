//! The schedule against enumeration, on a clock so fast that small games reach trial cutoffs and races.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use proptest::prelude::*;
use web_time::Instant;

use super::record;
use super::schedule::{Job, SLICE, Schedule};
use crate::generator::Generator;
use crate::model::Settings;
use crate::run::{Event, Findings, Run};
use crate::search::{Oracle, PreparedGame, RootFindings, TreeKind};
use crate::testing::*;

/// Two jobs are out at a time, and a node of the `slow` tree counts for fifty. Returns the tree at the end.
fn prove(game: &TestGame, trees: [TreeKind; 2], slow: TreeKind, best: f64) -> TreeKind {
    let run = &mut unwatched_run(game);
    let prepared = PreparedGame::new(game, run).unwrap();
    let mut oracle = prepared.oracle();
    let mut search = prepared.search();
    oracle.separate(&prepared.leaders_sites[..game.p], None, run).unwrap();
    let mut schedule = Schedule::new(
        RootFindings { candidates: prepared.leaders_sites.clone(), trees: trees.into() },
        false,
    );
    let mut out = VecDeque::new();
    while !run.is_optimal() {
        out.extend((out.len()..2).filter_map(|_| schedule.next(run.best.lower_bound, run.cutoff())));
        let job = out.pop_front().expect("an open proof has a branch");
        let (rest, work) = match &job {
            Job::Search(piece) => {
                oracle.ceiling = piece.ceiling.unwrap_or(f64::INFINITY);
                let rest = search.explore(piece.branch.clone(), piece.tree, &mut oracle, 0, run).unwrap();
                (rest, if piece.tree == slow { 5 * SLICE } else { SLICE / 10 })
            }
            Job::Neighbourhood(_) => (Vec::new(), SLICE),
        };
        let closed = schedule.complete(&job, rest, work);
        record(&schedule, closed, run).unwrap();
        assert_at_most(game, run.best.lower_bound, best);
    }
    assert_close(game, run.best.follower_demand, best);
    schedule.tree()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn trial_cutoffs_and_races_keep_the_bounds_valid(game in games(14..20, 3..6, 1..4)) {
        let best = optimum(&game);
        for trees in [[TreeKind::Lanes, TreeKind::Regions], [TreeKind::Regions, TreeKind::Lanes], [TreeKind::Mixture, TreeKind::Regions]] {
            prove(&game, trees, trees[0], best);
        }
    }
}

#[test]
fn the_faster_tree_takes_the_proof() {
    let game = TestGame::new(
        &Generator { customers: 40, ..Generator::default() }.generate().unwrap(),
        &Settings::new(4, 2),
    )
    .unwrap();
    let trees = [TreeKind::Regions, TreeKind::Lanes];
    let best = optimum(&game);
    assert_eq!(trees.map(|slow| prove(&game, trees, slow, best)), [TreeKind::Lanes, TreeKind::Regions]);
}

#[test]
fn a_thread_that_fails_ends_the_run_with_its_cause() {
    let settings = Settings { threads: 2, ..Settings::new(4, 2) };
    let game = TestGame::new(&Generator::default().generate().unwrap(), &settings).unwrap();
    let mut polls = 0;
    let mut until_plainly_stuck = |_: &Event, _: &Findings| {
        polls += 1;
        assert!(polls < 400, "the run still waits for the thread");
        ControlFlow::Continue(())
    };
    let mut run = Run::new(&game, Instant::now(), Some(&mut until_plainly_stuck));
    let schedule =
        Schedule::new(RootFindings { candidates: game.sites(), trees: vec![TreeKind::Lanes] }, false);
    let finish = || super::threads::finish(&game, schedule, |_, _, _| panic!("a fault"), &mut run);
    let cause = std::panic::catch_unwind(std::panic::AssertUnwindSafe(finish)).unwrap_err();
    assert_eq!(cause.downcast_ref::<&str>(), Some(&"a fault"));
}
