//! The bound of a mixed reply.
//!
//! Take any replies, with weights that sum to 1. Against every position, the best reply wins at least their weighted
//! mean. Customer by customer, that mean depends only on the leader's nearest site, and grows with its distance. So it
//! is one table of costs, and a Lagrangian bound on that table's least value is a lower bound on W*.
//!
//! This holds whatever the replies, the weights and the multipliers are. They come from the rough game, but the
//! table is worked out from the true rule, and rounded down.

use std::rc::Rc;

use super::fractional::FractionalPlay;
use super::rough_game::RoughGame;

use crate::model::Site;
use crate::run::{MILLISECOND, Run, Running};
use crate::search::common::mean_costs::MeanCosts;
use crate::search::lagrangian::ascent::Effort;
use crate::search::lagrangian::node::Node;
use crate::search::lagrangian::sparse::SparseTable;
use crate::search::lagrangian::table::CostTable;
use crate::search::nearest::sparse_game::SparseGame;
use crate::support::random::{Random, Stream};

/// The follower's replies to fractional sites. More raise the bound by only hundredths of a point.
const STEPS: usize = 240;
/// In a large game a first bound is worked out after this much work, in case the run is stopped.
const BEFORE_A_FIRST_BOUND: u64 = 300 * MILLISECOND;
/// The steps then end after this much.
const MOST_WORK: u64 = 1_000 * MILLISECOND;
/// The multipliers start near their best, so the ascent takes short steps.
const ASCENT: Effort = Effort { steps: 100, patience: 5, first_step: 0.1 };

/// What the bound leaves for a proof.
pub(crate) struct MixedBound {
    /// The sites that a position below the run's cutoff may hold.
    pub candidates: Vec<Site>,
    pub costs: Rc<[MeanCosts]>,
}

/// Raises the run's bound. Some best position must lie within `sites`. Returns nothing if the bound reaches the cutoff.
pub(crate) fn bound_by_mixed_reply(
    rough: &RoughGame,
    sites: &[Site],
    run: &mut Run,
) -> Running<Option<MixedBound>> {
    let mut play =
        FractionalPlay::new(rough, Random::new(rough.exact.game.options.seed, Stream::Search), run);
    let started = run.work();
    play.step_until(STEPS, started + BEFORE_A_FIRST_BOUND, run)?;
    if play.steps < STEPS {
        bound_root(rough, &play, sites, run)?;
        play.step_until(STEPS, started + MOST_WORK, run)?;
    }
    let root = bound_root(rough, &play, sites, run)?;
    Ok(root.map(|root| MixedBound { costs: mean_costs(rough, &root), candidates: root.sites.candidates }))
}

/// Raises the run's bound by the replies so far. Returns the root, if it may hold a position below the cutoff.
fn bound_root(
    rough: &RoughGame,
    play: &FractionalPlay,
    sites: &[Site],
    run: &mut Run,
) -> Running<Option<Node>> {
    let SparseGame { game, scale, .. } = &*rough.exact;
    let table = Rc::new(CostTable::Sparse(mean_table(rough, play, run)?));
    let known = table.value(&run.best.leader);
    let mut root = Node::new(table, sites.to_vec(), &run.best.leader);
    let multipliers: &mut [u32] = bytemuck::cast_slice_mut(&mut root.multipliers);
    for ((multiplier, level), weight) in multipliers.iter_mut().zip(&play.levels).zip(game.weights()) {
        *multiplier = scale.units(weight * level / play.total_weight);
    }
    if !root.ascend(scale.limit(run.cutoff()), ASCENT, known, run)? {
        return run.raise_bound(run.cutoff()).map(|()| None);
    }
    run.raise_bound(scale.demand(root.bound).min(run.cutoff()))?;
    Ok(Some(root))
}

/// A node's table and multipliers, as demand.
fn mean_costs(rough: &RoughGame, node: &Node) -> Rc<[MeanCosts]> {
    let CostTable::Sparse(table) = &*node.table else { unreachable!("a mean table is sparse") };
    let far: &[u32] = bytemuck::cast_slice(&table.far);
    let multipliers: &[u32] = bytemuck::cast_slice(&node.multipliers);
    let demand = |units: u32| rough.exact.scale.demand(units.into());
    let of_customer = |customer: usize| {
        let pairs = table.near.of_customer(customer).iter();
        MeanCosts {
            near: pairs.map(|pair| (pair.site, demand(table.costs[pair.slot()]))).collect(),
            far: demand(far[customer]),
            multiplier: demand(multipliers[customer]),
        }
    };
    rough.customers().map(of_customer).collect()
}

/// What the mixed reply wins of each customer, for each site that may be the leader's nearest.
fn mean_table(rough: &RoughGame, play: &FractionalPlay, run: &mut Run) -> Running<SparseTable> {
    let SparseGame { game, near, scale, .. } = &*rough.exact;
    let mut table = SparseTable::zeros(near);
    let mut replies: Vec<(f64, f64)> = Vec::new();
    for customer in rough.customers() {
        let distances = near.of_customer(customer).iter().map(|pair| pair.distance).chain([f64::INFINITY]);
        let weights =
            play.reply_weights[rough.entries(customer)].iter().map(|weight| weight / play.total_weight);
        replies.clear();
        replies.extend(distances.zip(weights).filter(|&(_, weight)| weight > 0.0));
        run.spend(6 * replies.len() * rough.entries(customer).len())?;
        table.write(customer, |to_leader| {
            let won = |&(to_follower, weight): &(f64, f64)| {
                weight * game.captured(customer, to_leader, to_follower)
            };
            scale.units(replies.iter().map(won).sum())
        });
    }
    Ok(table)
}
