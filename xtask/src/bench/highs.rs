//! The baseline: the exported programs on native HiGHS, one thread. Only HiGHS's own solve time is counted.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use super::runner::{Bench, row};
use crate::python;
use crate::shell::Run;

/// Prints whether it is optimal, the seconds, the objective, and the numbers of the sites that open.
const SCRIPT: &str = "
import sys, time, highspy
h = highspy.Highs()
for option in [('output_flag', False), ('threads', 1), ('mip_rel_gap', 1e-7), ('time_limit', float(sys.argv[2]))]:
    h.setOptionValue(*option)
h.readModel(sys.argv[1])
started = time.perf_counter()
h.run()
seconds = time.perf_counter() - started
values = zip(h.getLp().col_names_, h.getSolution().col_value)
sites = [name[1:] for name, value in values if name[0] in 'xy' and value > 0.5]
print(h.getModelStatus() == highspy.HighsModelStatus.kOptimal, seconds, h.getObjectiveValue(), ','.join(sites))
";

pub struct Highs<'a> {
    bench: &'a Bench,
    python: PathBuf,
}

pub struct Solution {
    pub optimal: bool,
    pub seconds: f64,
    pub value: f64,
    /// As the command line takes them, for an instance with no ids of its own.
    sites: String,
}

impl<'a> Highs<'a> {
    pub fn install(bench: &'a Bench) -> Result<Self> {
        Ok(Self { bench, python: python::with_packages("highs", &["highspy"])? })
    }

    pub fn solve(&self, export: &str) -> Result<Solution> {
        let file = self.bench.scratch.join("program.lp");
        self.bench.foothold(&format!("export {export} -o")).arg(&file).read()?;
        let printed = Command::new(&self.python)
            .args(["-c", SCRIPT])
            .arg(file)
            .arg(if self.bench.quick { "30" } else { "300" })
            .read()?;
        let word = |index: usize| printed.split(' ').nth(index).unwrap_or_default();
        Ok(Solution {
            optimal: word(0) == "True",
            seconds: word(1).parse()?,
            value: word(2).parse()?,
            sites: word(3).to_owned(),
        })
    }

    /// The talk's exact procedure, from the replies to the p-median and to the alternating heuristic, and the r-median.
    fn talks_procedure(&self, experiment: &str) -> Result<(f64, f64)> {
        let starts = [
            self.bench.solve(&format!("{experiment} --method median"))?,
            self.bench.solve(&format!("{experiment} --method alternating"))?,
        ];
        let mut family: Vec<String> =
            [&starts[0].follower, &starts[1].follower, &starts[0].leader].map(|sites| sites.join(",")).into();
        let mut best = starts[0].follower_demand.min(starts[1].follower_demand);
        let mut seconds = 0.0;
        loop {
            let leader = self.solve(&format!("{experiment} --reply {}", family.join(" --reply ")))?;
            let reply = self.solve(&format!("{experiment} --leader {}", leader.sites))?;
            ensure!(leader.optimal && reply.optimal, "HiGHS ran out of time");
            best = best.min(reply.value);
            seconds = seconds + leader.seconds + reply.seconds;
            if leader.value >= best - 1e-6 * starts[0].total_demand {
                return Ok((best, seconds));
            }
            family.push(reply.sites);
        }
    }
}

pub fn compare(bench: &Bench) -> Result<()> {
    let highs = Highs::install(bench)?;
    let generated = |points: &str| format!("#v=1&generate=uniform,{points},200,1");
    let points = if bench.quick { 40 } else { 100 };
    let experiment = format!("{} -p 2 -r 2", generated(&format!("{points},0")));
    let (value, seconds) = highs.talks_procedure(&experiment)?;
    let ours =
        bench.solve_each(&["exact", "iterative"].map(|method| format!("{experiment} --method {method}")))?;
    ours[0].check(ours[0].follower_demand, value, "the talk's procedure on HiGHS")?;
    let measured = format!(
        "HiGHS {seconds:.1} s; `iterative` {:.3} s; `exact` {:.3} s",
        ours[1].seconds, ours[0].seconds
    );
    row(&format!("the talk's procedure, {points} generated points, p = r = 2"), &measured);

    for (size, points, stores) in
        bench.some(1, [("100 points", "100,0", 20), ("1,000 × 1,000", "1000,1000", 10)])
    {
        let experiment = format!("{} -p {stores} -r {stores}", generated(points));
        let leader = bench.solve(&format!("{experiment} --method median"))?.leader.join(",");
        let ours = bench.measure(&mut bench.foothold(&format!("evaluate {experiment} --leader {leader}")))?;
        let theirs = highs.solve(&format!("{experiment} --leader {leader}"))?;
        if theirs.optimal {
            ours.check(ours.follower_demand, theirs.value, "the follower's program on HiGHS")?;
        }
        let unfinished = if theirs.optimal { "" } else { " and unproven" };
        let measured = format!(
            "{:.4} s, {}; HiGHS {:.3} s{unfinished}: {:.0} times faster",
            ours.seconds,
            ours.status,
            theirs.seconds,
            theirs.seconds / ours.seconds
        );
        row(&format!("the reply to the p-median, {size}, p = r = {stores}"), &measured);
    }
    Ok(())
}
