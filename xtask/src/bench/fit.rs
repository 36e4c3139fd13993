//! Fitting a rule to a million visits.

use std::fmt::Write;
use std::fs;
use std::time::Instant;

use anyhow::{Result, ensure};
use serde::Deserialize;

use super::runner::{Bench, row};
use crate::shell::Run;

const CUSTOMERS: usize = 10_000;
const STORES: usize = 1_000;
const VISITS_EACH: usize = 100;
const DECAY: f64 = 2.2;
const SIZE_POWER: f64 = 0.8;
/// Its multiples, less their whole parts, spread evenly from 0 to 1, and stand in for random numbers.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

#[derive(Deserialize)]
struct Fit {
    decay: f64,
    decay_error: f64,
}

/// A table of places, and one with a row for each visit, drawn under Huff's rule.
fn tables(bench: &Bench) -> Result<[String; 2]> {
    let generated = bench.foothold(&format!("generate clusters -n {CUSTOMERS} -m {STORES}")).read()?;
    let position =
        |line: &str| Ok(line.split(',').take(2).map(str::parse).collect::<Result<Vec<f64>, _>>()?);
    let positions: Vec<Vec<f64>> = generated.lines().skip(1).map(position).collect::<Result<_>>()?;
    let (homes, stores) = positions.split_at(CUSTOMERS);
    let size = |store: usize| (1 + store % 7) as f64;
    let mut places = "id,x,y,role,attractiveness\n".to_owned();
    let mut visits = "customer,store\n".to_owned();
    for (store, at) in stores.iter().enumerate() {
        writeln!(places, "S{store},{},{},site,{}", at[0], at[1], size(store))?;
    }
    for (customer, home) in homes.iter().enumerate() {
        writeln!(places, "C{customer},{},{},customer,", home[0], home[1])?;
        let mut sum = 0.0;
        let pulls_so_far = stores.iter().enumerate().map(|(store, at)| {
            sum +=
                size(store).powf(SIZE_POWER) / ((at[0] - home[0]).hypot(at[1] - home[1]) + 1.0).powf(DECAY);
            sum
        });
        let pulls_so_far: Vec<f64> = pulls_so_far.collect();
        for draw in customer * VISITS_EACH..(customer + 1) * VISITS_EACH {
            let drawn = (draw as f64 * GOLDEN_RATIO).fract() * sum;
            writeln!(visits, "C{customer},S{}", pulls_so_far.partition_point(|&pulls| pulls < drawn))?;
        }
    }
    Ok([places, visits])
}

pub fn run(bench: &Bench) -> Result<()> {
    let paths = ["places.csv", "visits.csv"].map(|name| bench.scratch.join(name));
    for (path, table) in paths.iter().zip(tables(bench)?) {
        fs::write(path, table)?;
    }
    for rule in ["huff", "mnl"] {
        let started = Instant::now();
        let mut command = bench.foothold(&format!("fit --json --rule {rule}"));
        let fit: Fit = serde_json::from_str(&command.arg(&paths[0]).arg("--visits").arg(&paths[1]).read()?)?;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(
            rule != "huff" || (fit.decay - DECAY).abs() < 4.0 * fit.decay_error,
            "the decay is {}",
            fit.decay
        );
        row(
            &format!("`{rule}` fitted to a million visits from 10,000 customers to 1,000 stores"),
            &format!("{seconds:.2} s, with reading"),
        );
    }
    Ok(())
}
