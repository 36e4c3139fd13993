//! The leader's tables of the pairs that matter.

use std::rc::Rc;

use crate::model::{SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::family::Reply;
use crate::search::common::recent::Recent;
use crate::search::lagrangian::table::CostTable;
use crate::search::nearest::mixture::{Blend, ReplyTables};
use crate::search::nearest::sparse_game::SparseGame;
use crate::search::support::scale::Scale;

/// The most tables that are kept, and the most memory for them. Past the replies that are weighed, more save little.
const KEPT: usize = 64;
const CACHE_BYTES: usize = 96 << 20;

pub(super) struct SparseTables {
    sparse: Rc<SparseGame>,
    kept: Recent<(Vec<Site>, Rc<CostTable>)>,
}

impl SparseTables {
    pub fn new(sparse: &Rc<SparseGame>) -> Self {
        let bytes = size_of::<u32>() * (sparse.near.pairs() + sparse.game.n());
        Self { sparse: sparse.clone(), kept: Recent::new((CACHE_BYTES / bytes).clamp(1, KEPT)) }
    }

    fn kept(&mut self, reply: &Reply, run: &mut Run) -> Running<Rc<CostTable>> {
        let is_it = |(sites, _): &(Vec<Site>, _)| *sites == reply.sites;
        let known = self.kept.iter().find(|kept| is_it(kept)).map(|(_, table)| table.clone());
        let table = known.map_or_else(|| self.table(reply, &[], run).map(Rc::new), Ok)?;
        self.kept.put_first(is_it, || (reply.sites.clone(), table.clone()));
        Ok(table)
    }
}

impl ReplyTables for SparseTables {
    fn game(&self) -> &SearchGame {
        &self.sparse.game
    }

    fn scale(&self) -> Scale {
        self.sparse.scale
    }

    fn table(&mut self, reply: &Reply, _: &[Site], run: &mut Run) -> Running<CostTable> {
        self.sparse.leaders_table(&reply.remoteness, run).map(CostTable::Sparse)
    }

    fn mix(
        &mut self,
        base: &CostTable,
        _: &[Site],
        replies: &[(Rc<Reply>, f64)],
        run: &mut Run,
    ) -> Running<CostTable> {
        let CostTable::Sparse(base) = base else { unreachable!("its own tables are sparse") };
        let mut table = base.clone();
        for (reply, blend) in Blend::steps(replies) {
            run.spend(table.costs.len() + self.sparse.game.n())?;
            let CostTable::Sparse(other) = &*self.kept(reply, run)? else {
                unreachable!("its own tables are sparse")
            };
            blend.apply(&mut table.costs, &other.costs);
            blend.apply(bytemuck::cast_slice_mut(&mut table.far), bytemuck::cast_slice(&other.far));
        }
        Ok(CostTable::Sparse(table))
    }

    fn payoffs(
        &mut self,
        replies: &[Rc<Reply>],
        positions: &[Vec<Site>],
        run: &mut Run,
    ) -> Running<Vec<Vec<f64>>> {
        let mut payoffs = Vec::new();
        for reply in replies {
            let table = self.kept(reply, run)?;
            let sparse = &self.sparse;
            run.spend(positions.len() * (300 + table.work(sparse.game.p)))?;
            let share = |position: &Vec<Site>| sparse.scale.demand(table.value(position)) / sparse.game.total;
            payoffs.push(positions.iter().map(share).collect());
        }
        Ok(payoffs)
    }
}
