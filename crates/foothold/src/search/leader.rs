//! The leader's search: bounds the root, and gives the branches to the tree that suits the gap.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::branch::{Branch, Slice};
use super::levels::LevelTree;
use super::tree::{Tree, TreeKind};
use super::{Arena, Judge, lanes};
use crate::model::Site;
use crate::run::{Run, Running};

/// What the root's bound showed.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// Every position worth less than the cutoff lies within these sites.
    pub candidates: Vec<Site>,
    pub tree: TreeKind,
}

/// Keeps its trees from one search to the next. Every judge it is given must know the replies of those before.
pub(crate) struct LeaderSearch {
    arena: Rc<Arena>,
    lanes: Option<Box<dyn Tree>>,
    levels: LevelTree,
}

impl LeaderSearch {
    pub fn new(arena: &Rc<Arena>) -> Self {
        Self { arena: arena.clone(), lanes: None, levels: LevelTree::new(arena) }
    }

    /// Bounds the positions within `candidates`, of which `start` is one. `report` gets each better bound.
    pub fn plan(
        &mut self,
        candidates: &[Site],
        start: &[Site],
        judge: &mut dyn Judge,
        report: &mut dyn FnMut(f64, &mut Run) -> Running,
        run: &mut Run,
    ) -> Running<Plan> {
        let (candidates, close) = self.levels.bound_root(candidates, start, judge, report, run)?;
        let tree = if close || !lanes::fits(&self.arena.game) { TreeKind::Levels } else { TreeKind::Lanes };
        Ok(Plan { candidates, tree })
    }

    /// Searches a branch for about `budget` work, and returns what is left of it, deepest first.
    pub fn explore(
        &mut self,
        branch: Branch,
        kind: TreeKind,
        judge: &mut dyn Judge,
        budget: u64,
        run: &mut Run,
    ) -> Running<Vec<Branch>> {
        let p = self.arena.game.p;
        let mut slice = Slice { until: run.work().saturating_add(budget), rest: Vec::new() };
        if branch.open.len() + branch.candidates.len() >= p {
            let kind = if branch.open.len() == p { TreeKind::Levels } else { kind };
            self.tree(kind).search(branch, judge, &mut slice, run)?;
        }
        Ok(slice.rest)
    }

    fn tree(&mut self, kind: TreeKind) -> &mut dyn Tree {
        match kind {
            TreeKind::Lanes => self.lanes.get_or_insert_with(|| lanes::new(&self.arena)).as_mut(),
            TreeKind::Levels => &mut self.levels,
        }
    }
}
