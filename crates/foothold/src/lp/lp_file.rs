//! An integer program in the LP file format that HiGHS, CBC, CPLEX and Gurobi read.
//!
//! Names are made of numbers alone. Users' text appears only in comments, on one line and in ASCII.

use std::fmt::{self, Write};

use microlp::ComparisonOp;

use super::program::{Program, Variable};
use crate::model::Instance;

/// Some readers refuse lines of more than 255 characters.
const TERMS_PER_LINE: usize = 4;
const COMMENT_WIDTH: usize = 200;

impl Program {
    pub fn to_lp_file(&self, instance: &Instance, comments: &[String]) -> String {
        let mut text = String::new();
        self.write(&mut text, instance, comments).expect("writing to a string can't fail");
        text
    }

    fn write(&self, out: &mut String, instance: &Instance, comments: &[String]) -> fmt::Result {
        let labels = instance.site_labels(&self.sites).into_iter().enumerate();
        let legend = labels.map(|(index, label)| format!("{} is the site {label}", self.name(index)));
        for comment in comments.iter().cloned().chain(legend) {
            let printable =
                |c: char| if matches!(c, ' '..='~') { c.to_string() } else { c.escape_default().to_string() };
            writeln!(out, "\\ {:.COMMENT_WIDTH$}", comment.chars().map(printable).collect::<String>())?;
        }
        write!(out, "{}\n demand:", if self.for_leader { "Minimize" } else { "Maximize" })?;
        self.write_terms(out, if self.objective.is_empty() { &[(0, 0.0)] } else { &self.objective })?;
        writeln!(out, "\nSubject To")?;
        for row in &self.rows {
            write!(out, " {}:", row.name)?;
            self.write_terms(out, &row.terms)?;
            let relation = match row.relation {
                ComparisonOp::Le => "<=",
                ComparisonOp::Ge => ">=",
                ComparisonOp::Eq => "=",
            };
            writeln!(out, " {relation} {}", row.bound)?;
        }
        writeln!(out, "Binary")?;
        for (index, variable) in self.variables.iter().enumerate() {
            if matches!(variable, Variable::Opens(_) | Variable::Visits(..)) {
                writeln!(out, " {}", self.name(index))?;
            }
        }
        writeln!(out, "End")
    }

    fn write_terms(&self, out: &mut String, terms: &[(usize, f64)]) -> fmt::Result {
        for (place, &(index, factor)) in terms.iter().enumerate() {
            let line_break = if place > 0 && place % TERMS_PER_LINE == 0 { "\n  " } else { "" };
            // `Debug` prints every digit, and switches to an exponent for very large and small numbers.
            write!(
                out,
                "{line_break} {} {:?} {}",
                if factor < 0.0 { '-' } else { '+' },
                factor.abs(),
                self.name(index)
            )?;
        }
        Ok(())
    }

    fn name(&self, index: usize) -> String {
        let (opens, visits) = if self.for_leader { ('x', 'u') } else { ('y', 'z') };
        match self.variables[index] {
            Variable::Opens(site) => format!("{opens}{}", site.index() + 1),
            Variable::Visits(customer, site) => format!("{visits}{}_{}", customer + 1, site.index() + 1),
            Variable::Misses(set) => format!("m{}", set + 1),
            Variable::Demand => "W".into(),
        }
    }
}
