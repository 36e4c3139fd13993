//! Instances with known optima, from the folder named by `FOOTHOLD_REFERENCE_DATA`.

mod common;

use std::io::Write;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

fn data(test: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("FOOTHOLD_REFERENCE_DATA").map(PathBuf::from);
    if folder.is_none() {
        // Not `eprintln!`, which the test harness would hide.
        writeln!(std::io::stderr().lock(), "SKIPPED {test}: FOOTHOLD_REFERENCE_DATA is not set").unwrap();
    }
    folder
}

fn flag(arguments: &str, name: &str) -> usize {
    arguments.split_whitespace().skip_while(|word| *word != name).nth(1).unwrap().parse().unwrap()
}

/// Each chosen row must be proven, with the value in `field`. There must be `at_least` so many.
fn check(
    folder: &Path,
    table: &str,
    field: &str,
    more: &str,
    at_least: usize,
    chosen: impl Fn(&str) -> bool,
) {
    let rows = csv::Reader::from_path(folder.join(table)).unwrap().into_records().map(|row| row.unwrap());
    let rows: Vec<_> = rows.filter(|row| chosen(&row[0])).collect();
    assert!(rows.len() >= at_least, "only {} rows", rows.len());
    rows.par_iter().for_each(|row| {
        let result = common::json(folder, &format!("solve {} {more}", &row[0]));
        let number = |name: &str| result[name].as_f64().unwrap();
        let printed =
            0.5 * 0.1f64.powi(row[1].split_once('.').map_or(9, |(_, decimals)| decimals.len().max(3) as i32));
        let error = (number(field) - row[1].parse::<f64>().unwrap()).abs();
        assert!(
            result["status"] == "optimal" && error <= 2e-6 * number("total_demand") + printed,
            "{row:?}: {result}"
        );
    });
}

#[test]
fn every_computed_row() {
    let Some(folder) = data("every_computed_row") else { return };
    check(&folder, "computed.csv", "follower_demand", "", 430, |_| true);
}

#[test]
fn the_hard_rows_on_two_threads() {
    let Some(folder) = data("the_hard_rows_on_two_threads") else { return };
    check(&folder, "hard.csv", "follower_demand", "--threads 2", 5, |_| true);
}

#[test]
fn the_rows_of_many_candidates() {
    let Some(folder) = data("the_rows_of_many_candidates") else { return };
    // The rows left out take several seconds each, and the benchmark checks them.
    let is_quick = |arguments: &str| {
        flag(arguments, "-r") <= 3 || flag(arguments, "-p") == 4 || arguments.contains("x200")
    };
    check(&folder, "scale.csv", "follower_demand", "", 17, is_quick);
}

#[test]
fn a_stopped_run_encloses_the_optimum() {
    let Some(folder) = data("a_stopped_run_encloses_the_optimum") else { return };
    let rows: Vec<_> = csv::Reader::from_path(folder.join("scale.csv"))
        .unwrap()
        .into_records()
        .map(|row| row.unwrap())
        .collect();
    rows.par_iter().for_each(|row| {
        let result = common::json(&folder, &format!("solve {} --time-limit 1", &row[0]));
        let [lower, upper] = ["lower_bound", "upper_bound"].map(|name| result[name].as_f64().unwrap());
        assert!((lower - 1e-4..=upper + 1e-4).contains(&row[1].parse().unwrap()), "{row:?}: {result}");
    });
}

#[test]
fn the_iterative_method() {
    let Some(folder) = data("the_iterative_method") else { return };
    let chosen = |arguments: &str| {
        arguments.starts_with("existing-stores")
            || (arguments.starts_with("uniform/") && flag(arguments, "-p") <= 3)
    };
    check(&folder, "computed.csv", "follower_demand", "--method iterative", 302, chosen);
}

#[test]
fn the_published_rows_up_to_500_points() {
    let Some(folder) = data("the_published_rows_up_to_500_points") else { return };
    check(&folder, "published.csv", "leader_demand", "", 36, |arguments| arguments.contains("111_n100_std"));
    let is_quick = |arguments: &str| {
        arguments.contains("500_500") && flag(arguments, "-p") <= 5 && flag(arguments, "-r") <= 10
    };
    check(&folder, "published.csv", "leader_demand", "", 6, is_quick);
}

#[test]
fn the_known_p_median() {
    let Some(folder) = data("the_known_p_median") else { return };
    let result = common::json(&folder, "solve public/pmed1.txt -p 5 --method median");
    assert_eq!((result["median_cost"].as_f64(), result.get("notes")), (Some(5819.0), None));
}
