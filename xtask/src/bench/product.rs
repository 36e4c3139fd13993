//! What surrounds the search: loading, the page and the study.

use std::time::Instant;

use anyhow::Result;

use super::runner::{Bench, row};
use crate::shell::Run;

/// With no time to solve, a run is reading the file and working out the distances.
pub fn loading(bench: &Bench) -> Result<()> {
    for customers in [1_000, 10_000] {
        let points = bench.scratch.join("points.csv");
        let matrix = bench.scratch.join("matrix.csv");
        bench.foothold(&format!("generate -n {customers} -m 200 -o")).arg(&points).read()?;
        let line = |first: String, cell: &dyn Fn(usize) -> String| {
            first + &(0..200).map(cell).collect::<String>() + "\n"
        };
        let rows = (0..customers)
            .map(|k| line(format!("k{k}"), &|site| format!(",{}.5", (k * 31 + site * 17) % 997)));
        std::fs::write(
            &matrix,
            line("customer".into(), &|site| format!(",s{site}")) + &rows.collect::<String>(),
        )?;
        for (kind, file) in [("points", points), ("a distance matrix", matrix)] {
            let run = bench.measure(bench.foothold("solve --time-limit 0").arg(file))?;
            row(
                &format!("loading {customers} customers × 200 sites, as {kind}"),
                &format!("{:.3} s, {:.0} MB", run.wall_seconds, run.peak_megabytes),
            );
        }
    }
    Ok(())
}

pub fn page(bench: &Bench) -> Result<()> {
    let cities = bench
        .has_reference("dropping 1,000 cities")
        .then(|| bench.reference_file("public/us-cities-top-1k.csv").display().to_string());
    bench
        .in_browser::<Vec<[String; 2]>>("page", cities.as_slice())?
        .iter()
        .for_each(|[work, measured]| row(work, measured));
    Ok(())
}

pub fn study(bench: &Bench) -> Result<()> {
    let file = bench.scratch.join("study.csv");
    let tables = bench.scratch.join("study.md");
    std::fs::write(&file, "")?;
    let started = Instant::now();
    std::fs::write(
        &tables,
        bench.foothold(if bench.quick { "study --pairs 2x2 -o" } else { "study -o" }).arg(file).read()?,
    )?;
    row(
        if bench.quick { "the study at p = r = 2, all cores" } else { "the whole study, all cores" },
        &format!("{:.0} s; its tables are in target/bench/study.md", started.elapsed().as_secs_f64()),
    );
    Ok(())
}
