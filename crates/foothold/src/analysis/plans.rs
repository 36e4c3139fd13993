//! The K best positions, by Lawler's partition ("A procedure for computing the K best solutions to discrete
//! optimization problems and its application to the shortest path problem", 1972).
//!
//! Take a cell's best position out. Every other position in the cell lacks a first one of its sites, so the cell
//! falls into one for each site: with the sites before it required, and that one forbidden.

use super::variants::Variants;
use crate::lp::Microlp;
use crate::model::{Game, Site};
use crate::run::{Event, Observer, Outcome, Plan, Status};

/// The positions that hold all of some sites and none of some others, with the best of them.
struct Cell {
    required: Vec<Site>,
    forbidden: Vec<Site>,
    best: Plan,
}

impl Game {
    /// Adds the plans to the outcome of the game itself, which stays optimal only if they are all proven.
    pub(crate) fn list_plans(&self, count: usize, outcome: &mut Outcome, observer: &mut dyn Observer) {
        let mut variants = Variants::new(self, Microlp::ABSENT, outcome);
        let status = outcome.status;
        let mut cells = vec![Cell {
            required: self.openings.required.clone(),
            forbidden: Vec::new(),
            best: Plan::from(&*outcome),
        }];
        if status == Status::Optimal {
            outcome.status = Status::Feasible;
        }
        while let Some(Cell { mut required, forbidden, best }) = cells.pop() {
            outcome.plans.push(best.clone());
            if outcome.plans.len() == count {
                break;
            }
            for &site in &best.leader_sites {
                if required.contains(&site) || variants.is_stopped {
                    continue;
                }
                let forbidden = [&forbidden[..], &[site]].concat();
                let started = variants.started;
                let mut tick = || {
                    outcome.seconds = started.elapsed().as_secs_f64();
                    observer.observe(
                        &Event::Tick { explored: Some(outcome.plans.len() as f64 / count as f64) },
                        outcome,
                    )
                };
                let best = variants
                    .solve(&required, &forbidden, &mut tick)
                    .filter(|best| best.status != Status::Unproven);
                cells.extend(best.map(|best| Cell { required: required.clone(), forbidden, best }));
                required.push(site);
            }
            // After a stop some cells are unsolved, so the list ends with what is proven.
            if variants.is_stopped {
                break;
            }
            let least = (0..cells.len())
                .min_by(|&a, &b| cells[a].best.follower_demand.total_cmp(&cells[b].best.follower_demand));
            least.into_iter().for_each(|least| cells[least..].rotate_left(1));
        }
        outcome.stopped = variants.is_stopped;
        outcome.seconds = variants.started.elapsed().as_secs_f64();
        if !variants.is_stopped {
            outcome.status = status;
        }
    }
}
