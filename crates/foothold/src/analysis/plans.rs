//! The K best positions, by Lawler's partition ("A procedure for computing the K best solutions to discrete
//! optimization problems and its application to the shortest path problem", 1972).
//!
//! Take a cell's best position out. Every other position in the cell lacks a first one of its sites, so the cell
//! falls into one for each site: with the sites before it required, and that one forbidden.

use std::ops::ControlFlow;

use super::variants::Variants;
use crate::lp::Microlp;
use crate::model::{Game, Site};
use crate::run::{Event, Findings, Status};
use crate::solving::{Observer, Outcome, Plan, Restorer};

/// The positions that hold all of some sites and none of some others, with the best of them.
struct Cell {
    required: Vec<Site>,
    forbidden: Vec<Site>,
    best: Plan,
}

/// The outcome of the whole game with its `count` best plans. It stays optimal only if they are all proven.
pub(crate) fn list_plans(
    game: &Game,
    count: usize,
    mut outcome: Outcome,
    observer: &mut dyn Observer,
) -> Outcome {
    let mut variants = Variants::new(game, Microlp::ABSENT, &outcome);
    let status = outcome.status;
    let mut cells = vec![Cell {
        required: game.openings.required.clone(),
        forbidden: Vec::new(),
        best: Plan::from(&outcome),
    }];
    if status == Status::Optimal {
        outcome.status = Status::Feasible;
    }
    // After a stop some cells are unsolved, so the list ends with what is proven.
    while !variants.is_stopped
        && let Some(cell) = take_best(&mut cells)
    {
        outcome.plans.push(cell.best.clone());
        if outcome.plans.len() == count {
            break;
        }
        let started = variants.started;
        let explored = Some(outcome.plans.len() as f64 / count as f64);
        let mut tick = || {
            outcome.seconds = started.elapsed().as_secs_f64();
            observer.observe(&Event::Tick { explored }, &outcome)
        };
        cells.extend(cell.partition(&mut variants, &mut tick));
    }
    if let Some(fault) = variants.fault {
        return Restorer { game, openings: &game.openings }.withheld(fault);
    }
    // Where a gap is accepted, a cell's best position may beat those that were listed before it.
    let is_proven = outcome
        .plans
        .iter()
        .chain(cells.iter().map(|cell| &cell.best))
        .all(|plan| plan.status == Status::Optimal);
    if !is_proven {
        outcome = with_best_plan_first(game, outcome);
    }
    outcome.stopped = variants.is_stopped;
    outcome.seconds = variants.started.elapsed().as_secs_f64();
    if is_proven && !variants.is_stopped {
        outcome.status = status;
    }
    outcome
}

/// Puts the plans in order, and gives the outcome the sites of the first.
fn with_best_plan_first(game: &Game, mut outcome: Outcome) -> Outcome {
    outcome.plans.sort_by(|a, b| a.follower_demand.total_cmp(&b.follower_demand));
    let Some(best) = outcome.plans.first().filter(|best| best.leader_sites != outcome.leader_sites) else {
        return outcome;
    };
    let required = &game.openings.required;
    let found = Findings {
        status: Status::Feasible,
        leader: best.leader_sites.iter().copied().filter(|site| !required.contains(site)).collect(),
        follower: best.follower_sites.clone(),
        follower_demand: best.follower_demand,
        lower_bound: outcome.lower_bound.min(best.follower_demand),
        upper_bound: game.precision.proven_ceiling(best.follower_demand),
        iterations: outcome.iterations,
        ..Findings::none(game.total)
    };
    let promoted = Restorer { game, openings: &game.openings }.outcome(&found);
    if promoted.fault.is_some() { promoted } else { Outcome { plans: outcome.plans, ..promoted } }
}

/// Removes the cell whose best position is the best of all. Of equals it is the first.
fn take_best(cells: &mut Vec<Cell>) -> Option<Cell> {
    let demand = |index: usize| cells[index].best.follower_demand;
    let best = (0..cells.len()).min_by(|&a, &b| demand(a).total_cmp(&demand(b)))?;
    Some(cells.remove(best))
}

impl Cell {
    /// The cells that hold all its positions but the best, each solved. After a stop, some are missing.
    fn partition(mut self, variants: &mut Variants, tick: &mut dyn FnMut() -> ControlFlow<()>) -> Vec<Self> {
        let mut cells = Vec::new();
        for site in self.best.leader_sites {
            if self.required.contains(&site) || variants.is_stopped {
                continue;
            }
            let forbidden = [&self.forbidden[..], &[site]].concat();
            if let Some(best) = variants.solve(&self.required, &forbidden, tick) {
                cells.push(Self { required: self.required.clone(), forbidden, best });
            }
            self.required.push(site);
        }
        cells
    }
}
