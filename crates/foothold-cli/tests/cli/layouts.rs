//! Files in the shapes that people bring, from the folder named by `FOOTHOLD_REFERENCE_DATA`, and the remedies for them.

use std::path::{Path, PathBuf};

/// A row of one of the tables of cases.
struct Case {
    folder: PathBuf,
    arguments: String,
    /// Nothing if it must be refused.
    value: Option<f64>,
    may_refuse: bool,
    says: String,
}

fn cases() -> Vec<Case> {
    let data = PathBuf::from(std::env::var_os("FOOTHOLD_REFERENCE_DATA").unwrap());
    let of_table = |name: &str| {
        let rows = csv::Reader::from_path(data.join(name).with_extension("csv")).unwrap().into_records();
        let case = |row: csv::StringRecord| Case {
            folder: data.join(name),
            arguments: row[1].to_owned(),
            value: row[2].parse().ok(),
            may_refuse: !row[3].is_empty(),
            says: row[4].to_owned(),
        };
        rows.map(|row| case(row.unwrap())).collect::<Vec<_>>()
    };
    ["layouts", "formats", "brought", "geodata"].into_iter().flat_map(of_table).collect()
}

/// The value unless it is refused, and what it says.
fn solve(folder: &Path, arguments: &str) -> (Option<f64>, String) {
    let output = crate::common::run(folder, &format!("solve {arguments} --json"));
    let result = serde_json::from_slice::<serde_json::Value>(&output.stdout).ok();
    assert_eq!(output.status.code(), Some(if result.is_some() { 0 } else { 2 }), "{arguments}");
    (result.and_then(|result| result["follower_demand"].as_f64()), String::from_utf8(output.stderr).unwrap())
}

fn agrees(found: f64, known: Option<f64>) -> bool {
    known.is_some_and(|known| (found - known).abs() <= 4e-6 * known + 1e-3)
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_layout_and_format() {
    let cases = cases();
    assert!(cases.len() >= 137);
    for Case { folder, arguments, value, may_refuse, says } in cases {
        let (found, said) = solve(&folder, &arguments);
        let is_right = found.map_or(may_refuse || value.is_none(), |found| agrees(found, value));
        assert!(
            is_right && (said.contains(&says) || (found.is_some() && may_refuse)),
            "{arguments}: {found:?}, {said}"
        );
    }
}

/// A refusal's remedy leads to the right value, or to another message, but for the user's word that a status means nothing.
/// A warning's is another reading, which must succeed.
#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn every_remedy_gets_further() {
    let mut tried = 0;
    for case in cases() {
        let (before, said) = solve(&case.folder, &case.arguments);
        let offers = said
            .lines()
            .filter(|line| line.starts_with("error") || line.starts_with("warning"))
            .flat_map(|line| line.split(" with --").skip(1));
        let flags = offers.map(|offer| offer.split(", or ").next().unwrap());
        for flag in flags.filter(|flag| {
            !flag.contains("NAME")
                && !flag.contains("CODE")
                && !flag.contains("status=-")
                && !flag.contains("x=2")
        }) {
            let (found, then) = solve(&case.folder, &format!("{} --{flag}", case.arguments));
            let gets_further = match (before, found) {
                (None, Some(found)) => case.value.is_none() || agrees(found, case.value),
                (None, None) => then != said,
                (Some(_), found) => found.is_some(),
            };
            assert!(gets_further, "{} --{flag}: {found:?}, {then}", case.arguments);
            tried += 1;
        }
    }
    assert!(tried >= 15, "{tried}");
}

#[test]
#[ignore = "needs FOOTHOLD_REFERENCE_DATA"]
fn visits_fit_alike_in_every_layout() {
    let data = PathBuf::from(std::env::var_os("FOOTHOLD_REFERENCE_DATA").unwrap());
    let rows: Vec<_> =
        csv::Reader::from_path(data.join("brought-fits.csv")).unwrap().into_records().flatten().collect();
    assert!(rows.len() >= 4);
    for row in rows {
        let output = crate::common::run(&data.join("brought"), &format!("fit {} --json", &row[1]));
        let fit: serde_json::Value =
            serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
        for (field, known) in [("decay", &row[2]), ("size_power", &row[3])] {
            let found = fit[field].as_f64().unwrap();
            assert!((found - known.parse::<f64>().unwrap()).abs() < 1e-3, "{}: {field} {found}", &row[0]);
        }
    }
}
