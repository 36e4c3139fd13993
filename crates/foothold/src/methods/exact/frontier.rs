//! A tree in pieces, which cores take and bring back.

use serde::{Deserialize, Serialize};

use crate::model::Site;
use crate::search::{Branch, TreeKind};

/// A branch to search for a slice.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Piece {
    pub branch: Branch,
    pub tree: TreeKind,
    /// An easier cutoff than the best position's, if it is a trial's.
    pub ceiling: Option<f64>,
    /// The frontier that it came from.
    pub frontier: u64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Frontier {
    pub id: u64,
    pub tree: TreeKind,
    pub ceiling: Option<f64>,
    pub work: u64,
    /// The estimated share of the tree that is closed.
    pub explored: f64,
    /// The deepest last.
    branches: Vec<Branch>,
    /// Branches handed out and not yet back.
    out: usize,
}

impl Frontier {
    pub fn new(id: u64, tree: TreeKind, ceiling: Option<f64>, candidates: &[Site]) -> Self {
        Self {
            id,
            tree,
            ceiling,
            work: 0,
            explored: 0.0,
            branches: vec![Branch::root(candidates.to_vec())],
            out: 0,
        }
    }

    pub fn take(&mut self) -> Option<Piece> {
        let branch = self.branches.pop()?;
        self.out += 1;
        Some(Piece { branch, tree: self.tree, ceiling: self.ceiling, frontier: self.id })
    }

    pub fn put_back(&mut self, piece: &Piece, rest: Vec<Branch>, work: u64) {
        self.explored += piece.branch.share - rest.iter().map(|left| left.share).sum::<f64>();
        self.branches.extend(rest.into_iter().rev());
        self.out = self.out.saturating_sub(1);
        self.work += work;
    }

    pub fn is_closed(&self) -> bool {
        self.branches.is_empty() && self.out == 0
    }
}
