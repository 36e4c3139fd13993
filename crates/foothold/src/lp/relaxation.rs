//! The LP relaxation of the restricted leader's problem, projected onto x and W.
//!
//! Its rows are the search's cuts. Where only the nearest store counts, adding violated ones until none is
//! left gives the value of the relaxation as printed.
//! Demand is scaled to sum to 1, which keeps microlp's matrices well conditioned.

use microlp::ComparisonOp::{Eq, Ge, Le};
use microlp::OptimizationDirection::{Maximize, Minimize};
use microlp::Variable;

use super::driver::{Failure, finish, new_problem};
use crate::model::{Firm, Site};
use crate::run::{Run, Running};
use crate::search::{Cut, Family, PreparedGame};

/// Twice microlp's own tolerance: a row that it takes for satisfied is never added again.
const VIOLATED: f64 = 2e-7;
/// The proportional rules have no last row, as their relaxation is curved.
const VIOLATED_IF_SMOOTH: f64 = 1e-4;
const MAX_ROWS: usize = 5_000;
/// A coefficient below this upsets microlp.
const TINY: f64 = 1e-10;
/// Rows found this far back towards the last point tried cut deeper than those at the LP's own answer.
const INWARDS: f64 = 0.5;

/// The cut, as the row W + gains · x ≥ total.
fn terms(cut: &Cut, x: &[Variable], demand: Variable) -> Vec<(Variable, f64)> {
    let gains = x.iter().copied().zip(cut.gains.iter().copied()).filter(|(_, gain)| *gain != 0.0);
    gains.chain([(demand, 1.0)]).collect()
}

fn tightest_row(prepared: &PreparedGame, family: &Family, x: &[f64], run: &mut Run) -> Running<Cut> {
    let mut row = prepared.tightest_cut(family, x, run)?;
    row.total /= prepared.game.total;
    for gain in &mut row.gains {
        *gain /= prepared.game.total;
        // Counting it as gained outright keeps the row valid.
        if *gain < TINY {
            row.total -= gain.max(0.0);
            *gain = 0.0;
        }
    }
    Ok(row)
}

/// The solved relaxation, in units of demand.
pub(crate) struct Relaxed {
    pub value: f64,
    pub x: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    /// The dual's value, recomputed from its solution: a valid bound whatever microlp's accuracy.
    pub bound: f64,
}

/// Keeps its binding rows from one solve to the next, as they stay valid while the family grows.
#[derive(Default)]
pub(crate) struct Relaxation {
    pub(super) rows: Vec<Cut>,
    /// The duals of `rows` in the last solve.
    pub(super) duals: Vec<f64>,
}

impl Relaxation {
    pub fn solve(
        &mut self,
        prepared: &PreparedGame,
        family: &Family,
        run: &mut Run,
    ) -> Result<Relaxed, Failure> {
        let mut duals = std::mem::take(&mut self.duals).into_iter();
        self.rows.retain(|_| duals.next().is_some_and(|dual| dual > 0.0));
        let (x, value) = self.solve_primal(prepared, family, run)?;
        let price = self.solve_dual(prepared, run)?;

        let game = &prepared.game;
        let total = prepared.game.total;
        let mean = |of: &dyn Fn(&Cut) -> f64| {
            self.rows.iter().zip(&self.duals).map(|(row, dual)| dual * of(row)).sum::<f64>()
        };
        let mut gains: Vec<f64> = (0..game.m).map(|site| mean(&|row| row.gains[site])).collect();
        let reduced_costs = gains.iter().map(|gain| (price - gain) * total).collect();
        gains.sort_by(|a, b| b.total_cmp(a));
        let bound = (mean(&|row| row.total) - gains[..game.p].iter().sum::<f64>()) * total;
        Ok(Relaxed { value: value * total, x, reduced_costs, bound })
    }

    fn solve_primal(
        &mut self,
        prepared: &PreparedGame,
        family: &Family,
        run: &mut Run,
    ) -> Result<(Vec<f64>, f64), Failure> {
        let p = prepared.game.p as f64;
        let m = prepared.game.m;
        let most: Vec<f64> =
            Site::all(m).map(|site| f64::from(u8::from(prepared.game.allows(Firm::Leader, site)))).collect();
        let allowed: f64 = most.iter().sum();
        let mut inner: Vec<f64> = most.iter().map(|most| most * p / allowed).collect();
        self.rows.push(tightest_row(prepared, family, &inner, run)?);
        let mut problem = new_problem(Minimize);
        let variables: Vec<Variable> = most.iter().map(|&most| problem.add_var(0.0, (0.0, most))).collect();
        let demand = problem.add_var(1.0, (f64::NEG_INFINITY, f64::INFINITY));
        problem.add_constraint(variables.iter().map(|&x| (x, 1.0)), Eq, p);
        for row in &self.rows {
            problem.add_constraint(terms(row, &variables, demand), Ge, row.total);
        }
        let mut solution = finish(problem.solve(), run)?;
        let tolerance = if prepared.game.is_proportional() { VIOLATED_IF_SMOOTH } else { VIOLATED };
        // With rows from an earlier solve, the first answer is a better point than the centre.
        let mut keep = if self.rows.len() > 1 { 0.0 } else { INWARDS };
        while self.rows.len() < MAX_ROWS {
            let x: Vec<f64> = variables.iter().map(|&x| solution.var_value(x).clamp(0.0, 1.0)).collect();
            let violated = |row: &Cut| row.demand_at(&x) > solution.objective() + tolerance;
            for (inner, x) in inner.iter_mut().zip(&x) {
                *inner = keep * *inner + (1.0 - keep) * x;
            }
            keep = INWARDS;
            let mut row = tightest_row(prepared, family, &inner, run)?;
            if !violated(&row) {
                row = tightest_row(prepared, family, &x, run)?;
            }
            if !violated(&row) {
                return Ok((x, solution.objective()));
            }
            solution = finish(solution.add_constraint(terms(&row, &variables, demand), Ge, row.total), run)?;
            self.rows.push(row);
        }
        Err(Failure::Broke(format!("no convergence in {MAX_ROWS} rows")))
    }

    /// microlp exposes no duals, so this solves the dual. Sets `duals`, and returns the price of a store.
    fn solve_dual(&mut self, prepared: &PreparedGame, run: &mut Run) -> Result<f64, Failure> {
        let mut problem = new_problem(Maximize);
        let weights: Vec<Variable> =
            self.rows.iter().map(|row| problem.add_var(row.total, (0.0, f64::INFINITY))).collect();
        let price = problem.add_var(-(prepared.game.p as f64), (f64::NEG_INFINITY, f64::INFINITY));
        problem.add_constraint(weights.iter().map(|&weight| (weight, 1.0)), Eq, 1.0);
        for site in 0..prepared.game.m {
            let surplus = problem.add_var(-1.0, (0.0, f64::INFINITY));
            let gains = weights.iter().zip(&self.rows).map(|(&weight, row)| (weight, row.gains[site]));
            problem.add_constraint(
                gains.filter(|(_, gain)| *gain != 0.0).chain([(price, -1.0), (surplus, -1.0)]),
                Le,
                0.0,
            );
        }
        let solution = finish(problem.solve(), run)?;
        self.duals = weights.iter().map(|&weight| solution.var_value(weight).max(0.0)).collect();
        let sum: f64 = self.duals.iter().sum();
        for dual in &mut self.duals {
            *dual /= sum;
        }
        Ok(solution.var_value(price))
    }
}
