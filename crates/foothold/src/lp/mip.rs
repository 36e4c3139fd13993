//! An integer program on microlp.

use microlp::OptimizationDirection::{Maximize, Minimize};

use super::driver::{Failure, finish, new_problem};
use super::program::{Program, Variable};
use crate::model::Site;
use crate::run::Run;

impl Program {
    /// The sites that open in an optimal solution.
    pub fn solve(&self, run: &mut Run) -> Result<Vec<Site>, Failure> {
        let mut costs = vec![0.0; self.variables.len()];
        for &(index, cost) in &self.objective {
            costs[index] = cost;
        }
        let mut problem = new_problem(if self.for_leader { Minimize } else { Maximize });
        let add = |(variable, cost): (&Variable, f64)| match variable {
            Variable::Opens(_) => problem.add_binary_var(cost),
            // Once the sites are integral, the nearest is an optimal visit: no need to branch on these.
            Variable::Visits(..) | Variable::Misses(_) => problem.add_var(cost, (0.0, 1.0)),
            Variable::Demand => problem.add_var(cost, (0.0, f64::INFINITY)),
        };
        let variables: Vec<_> = self.variables.iter().zip(costs).map(add).collect();
        for row in &self.rows {
            run.spend(20 * row.terms.len())?;
            let terms: Vec<_> = row.terms.iter().map(|&(index, factor)| (variables[index], factor)).collect();
            problem.add_constraint(terms, row.relation, row.bound);
        }
        let solution = finish(problem.solve(), run)?;
        let open =
            self.sites.iter().zip(&variables).filter(|(_, variable)| solution.var_value(**variable) > 0.5);
        Ok(open.map(|(&site, _)| site).collect())
    }
}
