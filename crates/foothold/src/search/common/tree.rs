//! The seam between whoever schedules the leader's search and the trees that carry it out.

use serde::{Deserialize, Serialize};

use super::branch::{Branch, Slice};
use super::oracle::Oracle;
use crate::run::{Run, Running};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum TreeKind {
    /// Bounds by many replies at once, one in each vector lane.
    Lanes,
    /// Bounds by a weighted mean of replies. The proportional rules have no other tree.
    Mixture,
    /// Branches on regions of sites.
    Regions,
}

/// A way to search the leader's positions. It may keep what it learns from one branch to the next.
pub(crate) trait Tree {
    /// Gives the oracle every position of the branch that may be worth less than its cutoff. Once the
    /// slice is used up, it may leave parts of the branch in the slice instead.
    fn search(
        &mut self,
        branch: Branch,
        oracle: &mut dyn Oracle,
        slice: &mut Slice,
        run: &mut Run,
    ) -> Running;
}
