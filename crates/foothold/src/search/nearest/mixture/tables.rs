//! The leader's problem as one table: a weighted mean of the tables of several replies.
//!
//! The follower wins at least the mean of what its replies win. All tables rank a customer's sites alike,
//! so that mean is the value of the mean table, which is therefore as valid as any one of them, whatever
//! the weights.

use std::rc::Rc;

use crate::model::{SearchGame, Site};
use crate::run::{Run, Running};
use crate::search::common::family::Reply;
use crate::search::lagrangian::table::CostTable;
use crate::search::support::scale::Scale;

/// Weights are whole parts of this.
const WHOLE: u64 = 1 << 20;

/// Makes the leader's tables against replies.
pub(crate) trait ReplyTables {
    fn game(&self) -> &SearchGame;

    fn scale(&self) -> Scale;

    /// One reply's table, with a row for each of `sites`.
    fn table(&mut self, reply: &Reply, sites: &[Site], run: &mut Run) -> Running<CostTable>;

    /// One of its own tables, with each reply's table mixed in at its weight.
    fn mix(
        &mut self,
        base: &CostTable,
        sites: &[Site],
        replies: &[(Rc<Reply>, f64)],
        run: &mut Run,
    ) -> Running<CostTable>;

    /// For each reply, about what it wins against each position, as a share of all demand.
    fn payoffs(
        &mut self,
        replies: &[Rc<Reply>],
        positions: &[Vec<Site>],
        run: &mut Run,
    ) -> Running<Vec<Vec<f64>>>;
}

/// How much of a table goes into a mean of two.
#[derive(Clone, Copy)]
pub(crate) struct Blend(u32);

impl Blend {
    /// The steps that mix some replies into a base. Each is a mean of two tables, so the result is a mean of all.
    pub fn steps(replies: &[(Rc<Reply>, f64)]) -> impl Iterator<Item = (&Reply, Self)> {
        let part = |weight: f64| (weight * WHOLE as f64) as u64;
        let mut so_far = WHOLE - replies.iter().map(|(_, weight)| part(*weight)).sum::<u64>().min(WHOLE - 1);
        replies.iter().map(move |(reply, weight)| {
            so_far += part(*weight);
            (&**reply, Self((part(*weight) * WHOLE / so_far) as u32))
        })
    }

    /// It rounds down.
    pub fn apply(self, costs: &mut [u32], others: &[u32]) {
        let new = self.0;
        let old = WHOLE as u32 - self.0;
        for (cost, &other) in costs.iter_mut().zip(others) {
            *cost = ((u64::from(*cost) * u64::from(old) + u64::from(other) * u64::from(new)) / WHOLE) as u32;
        }
    }
}
