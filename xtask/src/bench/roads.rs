//! Travel times from a street map: a real city, and an invented region with a tenth of it.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use anyhow::Result;

use super::runner::{Bench, row};
use super::solved::Solved;
use crate::python;
use crate::shell::Run;

/// The region has this many nodes along each side, which makes two million.
const WHOLE_SIDE: usize = 1_414;
const TENTH_SIDE: usize = 447;
const DEGREES_APART: f64 = 0.001;
/// This reaches about a fiftieth of the whole region.
const CUTOFF_MINUTES: usize = 19;
/// The multiples of these two, less their whole parts, spread evenly over a square.
const SPREAD: [f64; 2] = [0.754_877_666_246_693, 0.569_840_290_998_053];

/// Takes a path, a side and a spacing. Every row is a street, and every third column. Every thirtieth is a main road.
const WRITE_GRID: &str = "
import sys, osmium
from osmium.osm.mutable import Node, Way
side, spacing = int(sys.argv[2]), float(sys.argv[3])
with osmium.SimpleWriter(sys.argv[1], overwrite=True) as extract:
    for node in range(side * side):
        extract.add_node(Node(id=node + 1, location=(node % side * spacing, node // side * spacing)))
    streets = [(row, range(row * side + 1, (row + 1) * side + 1)) for row in range(side)]
    streets += [(column, range(column + 1, side * side + 1, side)) for column in range(0, side, 3)]
    for number, (place, nodes) in enumerate(streets, 1):
        extract.add_way(Way(id=number, nodes=list(nodes), tags={'highway': 'residential' if place % 30 else 'primary'}))
";

fn places(side: usize) -> Result<String> {
    let part = (side as f64 / WHOLE_SIDE as f64).powi(2);
    let roles = [("customer", 10_000.0), ("site", 500.0), ("follower", 1_000.0)];
    let roles = roles
        .into_iter()
        .flat_map(|(role, count)| std::iter::repeat_n(role, (count * part).round() as usize));
    let mut table = "lon,lat,role\n".to_owned();
    for (number, role) in (1..).zip(roles) {
        let [lon, lat] = SPREAD.map(|step| (f64::from(number) * step).fract() * side as f64 * DEGREES_APART);
        writeln!(table, "{lon:.6},{lat:.6},{role}")?;
    }
    Ok(table)
}

fn report(work: &str, run: &Solved) {
    row(
        work,
        &format!("{:.2} s with reading, {:.0} MB, {}", run.wall_seconds, run.peak_megabytes, run.status),
    );
}

pub fn run(bench: &Bench) -> Result<()> {
    let city = "Porto Alegre by car, (3, 3)";
    if bench.has_reference(city) {
        let [homes, sites, stores] = ["homes", "sites", "stores"]
            .map(|part| bench.reference_file(&format!("roads/porto-alegre-{part}.csv")));
        let mut command = bench.foothold("solve --leader-brand Alder -p 3 -r 3 --roads");
        command.arg(bench.reference_file("public/osm/porto-alegre.osm.pbf")).arg(homes);
        report(city, &bench.measure(command.arg("--sites").arg(sites).arg("--stores").arg(stores))?);
    }
    let python = python::with_packages("osmium", &["osmium"])?;
    let [extract, table] = ["grid.osm.pbf", "grid.csv"].map(|name| bench.scratch.join(name));
    for side in bench.some(1, [TENTH_SIDE, WHOLE_SIDE]) {
        Command::new(&python)
            .args(["-c", WRITE_GRID])
            .arg(&extract)
            .args([side.to_string(), DEGREES_APART.to_string()])
            .read()?;
        fs::write(&table, places(side)?)?;
        let mut command = bench.foothold(&format!("solve -p 3 -r 0 --cutoff {CUTOFF_MINUTES} --roads"));
        report(
            &format!("an invented network of {} nodes", side * side),
            &bench.measure(command.arg(&extract).arg(&table))?,
        );
    }
    Ok(())
}
