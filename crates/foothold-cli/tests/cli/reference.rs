//! Instances with known optima, from the folder named by `FOOTHOLD_REFERENCE_DATA`.
//! They aren't ours to ship, so these tests are ignored. `cargo xtask test` includes them where the variable is set.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

fn data() -> PathBuf {
    std::env::var_os("FOOTHOLD_REFERENCE_DATA").expect("FOOTHOLD_REFERENCE_DATA names the folder").into()
}

fn rows(table: &str) -> Vec<csv::StringRecord> {
    csv::Reader::from_path(data().join(table)).unwrap().into_records().map(|row| row.unwrap()).collect()
}

fn flag(arguments: &str, name: &str) -> usize {
    arguments.split_whitespace().skip_while(|word| *word != name).nth(1).unwrap().parse().unwrap()
}

/// Each chosen row must be proven, with the value in `field`. `at_least` is the fewest rows that must be chosen.
fn check(
    folder: &Path,
    table: &str,
    field: &str,
    more: &str,
    at_least: usize,
    chosen: impl Fn(&str) -> bool,
) {
    let rows: Vec<_> = rows(table).into_iter().filter(|row| chosen(&row[0])).collect();
    assert!(rows.len() >= at_least, "only {} rows", rows.len());
    rows.par_iter().for_each(|row| {
        let result = crate::common::json(folder, &format!("solve {} {more}", &row[0]));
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
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_computed_row() {
    let folder = data();
    check(&folder, "computed.csv", "follower_demand", "", 430, |_| true);
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn the_hard_rows_on_two_threads() {
    let folder = data();
    check(&folder, "hard.csv", "follower_demand", "--threads 2", 5, |_| true);
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn the_rows_of_many_candidates() {
    let folder = data();
    // The rows left out take several seconds each, and the benchmark checks them.
    let is_quick = |arguments: &str| {
        flag(arguments, "-r") <= 3 || flag(arguments, "-p") == 4 || arguments.contains("x200")
    };
    check(&folder, "scale.csv", "follower_demand", "", 17, is_quick);
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn a_stopped_run_encloses_the_optimum() {
    let folder = data();
    rows("scale.csv").par_iter().for_each(|row| {
        let result = crate::common::json(&folder, &format!("solve {} --time-limit 1", &row[0]));
        let [lower, upper] = ["lower_bound", "upper_bound"].map(|name| result[name].as_f64().unwrap());
        assert!((lower - 1e-4..=upper + 1e-4).contains(&row[1].parse().unwrap()), "{row:?}: {result}");
    });
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn the_iterative_method() {
    let folder = data();
    let chosen = |arguments: &str| {
        arguments.starts_with("existing-stores")
            || (arguments.starts_with("uniform/") && flag(arguments, "-p") <= 3)
    };
    check(&folder, "computed.csv", "follower_demand", "--method iterative", 302, chosen);
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn the_published_rows_up_to_500_points() {
    let folder = data();
    check(&folder, "published.csv", "leader_demand", "", 36, |arguments| arguments.contains("111_n100_std"));
    let is_quick = |arguments: &str| {
        arguments.contains("500_500") && flag(arguments, "-p") <= 5 && flag(arguments, "-r") <= 10
    };
    check(&folder, "published.csv", "leader_demand", "", 6, is_quick);
}

/// Where only the nearest store counts they are proven. The others are stopped, and must still bound the optimum well.
#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_mature_market() {
    rows("mature.csv").par_iter().for_each(|row| {
        let is_nearest = !row[0].contains("huff") && !row[0].contains("mnl");
        let result = crate::common::json(
            &data(),
            &format!("solve {} {}", &row[0], if is_nearest { "" } else { "--time-limit 3" }),
        );
        let [lower, upper, total] =
            ["lower_bound", "upper_bound", "total_demand"].map(|name| result[name].as_f64().unwrap());
        let [known_lower, known_upper] = [1, 2].map(|column| row[column].parse::<f64>().unwrap());
        assert!(
            lower <= known_upper + 1e-6 * total && upper >= known_lower - 1e-6 * total,
            "{row:?}: {lower} to {upper}"
        );
        assert!(!is_nearest || result["status"] == "optimal", "{row:?}");
    });
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_decision_with_its_plans_and_ranks() {
    let rows = rows("decisions.csv");
    assert!(rows.len() >= 24);
    for row in rows {
        let listed = crate::common::json(&data(), &format!("solve {} --plans 5", &row[0]));
        let ranking = crate::common::json(&data(), &format!("rank {}", &row[0]));
        let agrees = |plan: &serde_json::Value, known: &str| {
            (plan["follower_demand"].as_f64().unwrap() - known.parse::<f64>().unwrap()).abs()
                <= 2e-6 * listed["total_demand"].as_f64().unwrap() + 1e-4
        };
        assert!(
            listed["status"] == "optimal" && ranking["status"] == "optimal" && agrees(&listed, &row[1]),
            "{row:?}: {listed}"
        );
        let plans = listed["plans"].as_array().unwrap();
        assert!(
            plans.len() == row[2].split(' ').count()
                && plans.iter().zip(row[2].split(' ')).all(|(plan, known)| agrees(plan, known)),
            "{row:?}: {listed}"
        );
        for (side, known) in [("with", &row[3]), ("without", &row[4])] {
            let known: Vec<(&str, &str)> = known.split(' ').filter_map(|pair| pair.split_once('=')).collect();
            let found: Vec<_> =
                ranking["sites"].as_array().unwrap().iter().filter(|site| !site[side].is_null()).collect();
            assert!(
                found.len() == known.len()
                    && found
                        .iter()
                        .zip(known)
                        .all(|(site, (id, value))| site["id"] == id && agrees(&site[side], value)),
                "{row:?}: {side}"
            );
        }
    }
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_covering_problem() {
    check(&data(), "covering.csv", "follower_demand", "", 3, |_| true);
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn the_known_p_median() {
    let folder = data();
    let result = crate::common::json(&folder, "solve public/pmed1.txt -p 5 --method median");
    assert_eq!((result["median_cost"].as_f64(), result.get("notes")), (Some(5819.0), None));
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_reported_file() {
    let rows = rows("reported.csv");
    assert!(rows.len() >= 33);
    for row in rows {
        let output = crate::common::run(&data().join("reported"), &format!("solve {} --json", &row[0]));
        let said = String::from_utf8_lossy(&output.stderr);
        let found = serde_json::from_slice::<serde_json::Value>(&output.stdout)
            .ok()
            .and_then(|result| result["follower_demand"].as_f64());
        assert_eq!(
            (found, output.status.code()),
            (row[1].parse().ok(), Some(if &row[1] == "refused" { 2 } else { 0 })),
            "{row:?}: {said}"
        );
        assert!(said.contains(&row[2]), "{row:?}: {said}");
    }
}

/// The totals and sizes are those that the files' own publishers give, or that a spreadsheet counts.
#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn real_files_from_a_gis_or_a_router() {
    for (arguments, total, says) in [
        (
            "gis/Haslach.shp --stores gis/Haslach_supermarkets.shp",
            19_730.0,
            "4 candidate sites, 8 stores already open",
        ),
        (
            "gis/Wieland2015.xlsx --columns customer=Quellort,site=Zielort,distance=Dist_Min",
            19.0,
            "distance list",
        ),
        ("gis/election.geojson", 58.0, "58 polygons"),
        ("gis/mtl2013_election_districts.zip", 58.0, "58 polygons"),
        ("gis/export.geojson", 89.0, "great-circle"),
        (
            "gis/example_subject_student_school_journeys.csv --columns customer=student,site=school --sparse",
            10.0,
            "5 pairs out of reach",
        ),
        (
            "gis/test_snapped_population_grid_centroids.geojson --distances gis/test_travel_times_transit.csv --sparse",
            92.0,
            "73 customers",
        ),
        ("rhode-island-tracts.txt", 1_097_379.0, "row number"),
        ("california-tracts.txt --candidates 300", 39_538_223.0, "9129 customers, 300 candidate sites"),
    ] {
        let output = crate::common::run(&data().join("public"), &format!("solve {arguments} --json"));
        let said = String::from_utf8_lossy(&output.stderr);
        let result: serde_json::Value = serde_json::from_slice(&output.stdout).expect(&said);
        assert!(
            result["status"] == "optimal" && result["total_demand"] == total && said.contains(says),
            "{arguments}: {result} {said}"
        );
    }
}

/// The means that Santos-Peñate, Campos-Rodríguez and Moreno-Pérez print, on their own ten layouts.
#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn the_talks_own_table() {
    let folder = data().join("public/sobolev");
    let rows = rows("talk.csv");
    assert_eq!(rows.len(), 16);
    rows.par_iter().for_each(|row| {
        let optimum = |layout: u32| {
            let result = crate::common::json(
                &folder,
                &format!("solve {layout}11EuclS.txt --rule {} -p {} -r {}", &row[0], &row[1], &row[2]),
            );
            assert_eq!(result["status"], "optimal");
            (100.0 * result["follower_demand"].as_f64().unwrap()).round()
        };
        // In hundredths, and of values rounded as the talk prints them: one mean is 71.9849 before that, and 71.99 after.
        let mean = ((1..=10).map(optimum).sum::<f64>() / 10.0).round();
        let printed = (100.0 * row[3].parse::<f64>().unwrap()).round();
        let agrees = if &row[4] == "yes" { mean == printed } else { mean < printed };
        assert!(agrees, "{row:?}: {mean}");
    });
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_proportional_row() {
    check(&data(), "proportional.csv", "follower_demand", "", 57, |_| true);
}

/// Haase and Müller's instance has the weights, the rival's distances and then each site's, negated.
#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_capture_row() {
    use foothold::{Instance, Metric, Point, Role, Settings, Status};
    let rows = rows("capture.csv");
    assert!(rows.len() >= 108);
    rows.par_iter().for_each(|row| {
        let text = std::fs::read_to_string(data().join("public").join(&row[0])).unwrap();
        let lines: Vec<Vec<f64>> = text
            .lines()
            .skip(1)
            .map(|line| line.split_whitespace().map(|word| word.parse().unwrap()).collect())
            .collect();
        let [weights, ends @ ..] = &lines[..] else { panic!() };
        let [alpha, best_known] = [2, 4].map(|column| row[column].parse::<f64>().unwrap());
        let customers = weights.iter().map(|&weight| Point::new(0.0, 0.0, weight).with_role(Role::Customer));
        let stores = (0..ends.len())
            .map(|end| Point::default().with_role(if end == 0 { Role::Leader } else { Role::Site }));
        let distances = (0..weights.len()).flat_map(|k| {
            ends.iter().enumerate().map(move |(end, line)| -line[k] * if end == 0 { alpha } else { 1.0 })
        });
        let instance =
            Instance::new("", customers.chain(stores).collect(), Metric::Matrix(distances.collect()))
                .unwrap();
        let mut settings = Settings::new(0, row[3].parse().unwrap());
        settings.rule = format!("mnl:{}", &row[1]).parse().unwrap();
        let outcome = foothold::solve(&instance, &settings).unwrap();
        // One published value is not the optimum, and is 0.007% short of it.
        assert!(
            outcome.status == Status::Optimal
                && (-1e-3..1e-4 * best_known + 1e-3).contains(&(outcome.follower_demand - best_known)),
            "{row:?}: {outcome:?}"
        );
    });
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_fit() {
    let rows = rows("fits.csv");
    assert!(rows.len() >= 7);
    for row in rows {
        let fit = crate::common::json(&data(), &format!("fit {}", &row[0]));
        for (field, known) in
            ["decay", "decay_error", "size_power", "size_power_error"].iter().zip(row.iter().skip(1))
        {
            let ratio = fit[field].as_f64().unwrap() / known.parse::<f64>().unwrap();
            assert!((ratio - 1.0).abs() < 1e-5, "{row:?}: {fit}");
        }
    }
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn travel_times_are_near_osrms() {
    let roads = std::path::PathBuf::from(std::env::var_os("FOOTHOLD_REFERENCE_DATA").unwrap()).join("roads");
    let market = "porto-alegre-homes.csv --sites porto-alegre-sites.csv --stores porto-alegre-stores.csv";
    let folder = tempfile::tempdir().unwrap();
    let minutes = |source: &str| -> Vec<f64> {
        let saved = folder.path().join("times.csv");
        let output = crate::common::run(
            &roads,
            &format!("solve {market} {source} -p 1 -r 0 --save-distances {}", saved.display()),
        );
        assert!(output.status.success(), "{output:?}");
        csv::Reader::from_path(saved).unwrap().records().map(|row| row.unwrap()[2].parse().unwrap()).collect()
    };
    for (travel, profile) in [("drive", "car"), ("walk", "foot")] {
        let ours = minutes(&format!("--roads ../public/osm/porto-alegre.osm.pbf --travel {travel}"));
        let theirs = minutes(&format!("--distances porto-alegre-{profile}.csv"));
        assert_eq!(ours.len(), theirs.len());
        let pairs = ours.iter().zip(&theirs).filter(|(_, theirs)| **theirs >= 1.0);
        let mut errors: Vec<f64> = pairs.map(|(ours, theirs)| (ours / theirs - 1.0).abs()).collect();
        errors.sort_by(f64::total_cmp);
        assert!(errors[errors.len() / 2] < 0.04 && errors[errors.len() * 9 / 10] < 0.1, "{travel}");
    }
}
