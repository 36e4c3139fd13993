//! The seam between whoever schedules the leader's search and the trees that carry it out.

use serde::{Deserialize, Serialize};

use super::branch::{Branch, Slice};
use super::oracle::Judge;
use crate::run::{Run, Running};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum TreeKind {
    Lanes,
    Levels,
    Regions,
    Pulls,
}

/// A way to search the leader's positions. It may keep what it learns from one branch to the next.
pub(crate) trait Tree {
    /// Gives the judge every position of the branch that may be worth less than its cutoff. Once the
    /// slice is used up, it may leave parts of the branch in the slice instead.
    fn search(&mut self, branch: Branch, judge: &mut dyn Judge, slice: &mut Slice, run: &mut Run) -> Running;
}
