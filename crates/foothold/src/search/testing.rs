//! What the trees' tests share.

use std::rc::Rc;

use itertools::Itertools;

use super::nearest::ranked::RankedGame;
use super::nearest::sparse_game::SparseGame;
use super::{BestReplyOracle, Branch, Family, Oracle, PreparedGame};
use crate::run::Run;
use crate::support::random::{Random, Stream};
pub use crate::testing::*;

pub fn with_ranked(game: &TestGame, test: impl FnOnce(&Rc<RankedGame>, &mut Run)) {
    let mut run = unwatched_run(game);
    test(&Rc::new(RankedGame::new(game, &mut run).unwrap()), &mut run);
}

pub fn with_sparse(game: &TestGame, test: impl FnOnce(&Rc<SparseGame>, &mut Run)) {
    let reduced = listed(game).searched();
    test(&Rc::new(SparseGame::new(&reduced, reduced.near().unwrap())), &mut unwatched_run(&reduced));
}

pub fn random_family(game: &TestGame, size: usize) -> Family {
    let mut family = Family::complete();
    let mut random = Random::new(1, Stream::Search);
    let mut sites = game.sites();
    for _ in 0..size {
        random.shuffle(&mut sites);
        family.learn(game, &sites[..game.r].iter().copied().sorted().collect_vec());
    }
    family
}

/// Runs a tree from a poor start, in slices so small that every branch is put aside and resumed.
pub fn check_tree(
    game: &TestGame,
    mut explore: impl FnMut(&Rc<RankedGame>, Branch, &mut BestReplyOracle, &mut Run) -> Vec<Branch>,
) {
    with_ranked(game, |ranked, run| {
        let mut oracle = PreparedGame::of(ranked).oracle();
        oracle.separate(&game.sites()[..game.p], None, run).unwrap();
        let mut branches = vec![Branch::root(game.sites())];
        while let Some(branch) = branches.pop() {
            branches.extend(explore(ranked, branch, &mut oracle, run));
        }
        assert_close(game, run.best.follower_demand, optimum(game));
    });
}
