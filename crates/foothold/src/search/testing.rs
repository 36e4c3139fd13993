//! What the trees' tests share.

use std::rc::Rc;

use itertools::Itertools;
use web_time::Instant;

use super::nearest::ranked::Arena;
use super::{Board, Branch, Family, Judge, TrueJudge};
use crate::model::Game;
use crate::random::{Random, Stream};
use crate::run::{Run, Unwatched};
pub use crate::testing::*;

pub fn in_arena(game: &Game, test: impl FnOnce(&Rc<Arena>, &mut Run)) {
    let mut unwatched = Unwatched;
    let mut run = Run::new(game, &game.sites()[..game.p], Instant::now(), &mut unwatched);
    test(&Rc::new(Arena::new(game, &mut run).unwrap()), &mut run);
}

pub fn random_family(game: &Game, size: usize) -> Family {
    let (mut family, mut random, mut sites) =
        (Family::complete(), Random::new(1, Stream::Search), game.sites());
    for _ in 0..size {
        random.shuffle(&mut sites);
        family.learn(game, &sites[..game.r].iter().copied().sorted().collect_vec());
    }
    family
}

/// Runs a tree from a poor start, in slices so small that every branch is put aside and resumed.
pub fn check_tree(
    game: &Game,
    mut explore: impl FnMut(&Rc<Arena>, Branch, &mut TrueJudge, &mut Run) -> Vec<Branch>,
) {
    in_arena(game, |arena, run| {
        let mut judge = Board::of(arena).judge();
        judge.judge(&game.sites()[..game.p], None, run).unwrap();
        let mut branches = vec![Branch::root(game.sites())];
        while let Some(branch) = branches.pop() {
            branches.extend(explore(arena, branch, &mut judge, run));
        }
        assert_close(game, run.outcome.follower_demand, optimum(game));
    });
}
