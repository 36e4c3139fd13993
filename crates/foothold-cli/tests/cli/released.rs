//! What scripts and stored files rely on. The files in `released/` were written by the release that their
//! names give. Never change them: a release adds files of its own.

use std::collections::BTreeSet;
use std::fs;

use crate::common::{run, text, workplace};
use serde_json::Value;

/// Each field's path and type. An event's kind starts its paths.
fn fields(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(object) => {
            let path = object
                .get("event")
                .and_then(Value::as_str)
                .map_or(path.into(), |event| format!("{path}:{event}"));
            return object.iter().for_each(|(name, value)| fields(&format!("{path}.{name}"), value, found));
        }
        Value::Array(items) => {
            return items.iter().for_each(|item| fields(&format!("{path}[]"), item, found));
        }
        Value::Null => return,
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "text",
    };
    found.insert(format!("field {path} {kind}"));
}

/// A line for each flag, JSON field and CSV column that the binary shows.
fn interface() -> BTreeSet<String> {
    let folder = workplace();
    let mut found = BTreeSet::new();
    for command in ["solve", "evaluate", "rank", "fit", "generate", "study", "export", "link"] {
        for line in text(folder.path(), &format!("{command} --help"))
            .lines()
            .filter(|line| line.starts_with("  -") || line.starts_with("      --"))
        {
            let flags = line
                .split([' ', ','])
                .filter(|word| !word.is_empty())
                .take_while(|word| word.starts_with('-'));
            found.extend(flags.map(|flag| format!("flag {command} {flag}")));
        }
    }
    let samples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/samples");
    for (from, to) in
        [("tracts", "tracts"), ("sites", "sites-given"), ("stores", "stores"), ("visits", "visits")]
    {
        fs::copy(samples.join(format!("{from}.csv")), folder.path().join(format!("{to}.csv"))).unwrap();
    }
    let saves = "--save-events steps.jsonl --save-experiment experiment.json --json";
    for words in [
        format!(
            "solve towns.csv --method median --save-sites sites.csv --save-customers customers.csv {saves}"
        ),
        format!(
            "solve towns.csv --method ks --save-sites sites.geojson --save-customers customers.geojson {saves}"
        ),
        "evaluate towns.csv --leader 1,2 --json".into(),
        "solve tracts.csv --sites sites-given.csv --stores stores.csv --leader-brand Alder --cutoff 3 --candidates 6 \
         -p 2 -r 2 --rule huff:2 --exclusive --swap --save-experiment stores.json --save-sites stores-out.csv \
         --save-customers stores-customers.geojson --json"
            .into(),
        "solve stores.json --rule binary:0 --save-sites stores.geojson --json".into(),
        "solve towns.csv -p 2 -r 1 --rule huff:2 --require 3 --forbid 4 --outside 900,2 --size-power 0.5 --plans 2 \
         --save-experiment decisions.json --save-customers decisions-customers.csv --json"
            .into(),
        "solve decisions.json --save-customers decisions-customers.geojson --json".into(),
    ] {
        fields("result", &serde_json::from_str(&text(folder.path(), &words)).unwrap(), &mut found);
    }
    for (name, words) in [
        ("ranking", "rank towns.csv -p 1 -r 1 --save-sites worth.csv --json"),
        ("ranking", "rank towns.csv -p 1 -r 1 --save-sites worth.geojson --json"),
        ("fit", "fit tracts.csv --stores stores.csv --visits visits.csv --json"),
    ] {
        fields(name, &serde_json::from_str(&text(folder.path(), words)).unwrap(), &mut found);
    }
    text(folder.path(), "study towns.csv --pairs 1x1 --rule inverse --methods exact");
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let with_stores = ["stores.json", "stores.geojson", "stores-customers.geojson"];
    for name in ["steps.jsonl", "experiment.json", "sites.geojson", "customers.geojson"]
        .into_iter()
        .chain(with_stores)
        .chain(["decisions.json", "decisions-customers.geojson", "worth.geojson"])
    {
        serde_json::Deserializer::from_str(&read(name))
            .into_iter()
            .for_each(|value| fields(name, &value.unwrap(), &mut found));
    }
    for name in [
        "towns.csv",
        "sites.csv",
        "customers.csv",
        "study.csv",
        "stores-out.csv",
        "decisions-customers.csv",
        "worth.csv",
    ] {
        found.extend(
            read(name)
                .lines()
                .next()
                .unwrap()
                .split(',')
                .zip(1..)
                .map(|(heading, place)| format!("column {name} {place} {heading}")),
        );
    }
    found
}

#[test]
fn no_released_flag_field_or_column_has_gone() {
    let now = interface();
    // A release pins those lines of this file that no earlier one has.
    let listing: String = now.iter().map(|line| format!("{line}\n")).collect();
    fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/interface.txt"), listing).unwrap();
    for released in [
        include_str!("../released/v1-interface.txt"),
        include_str!("../released/v2-interface.txt"),
        include_str!("../released/v3-interface.txt"),
    ] {
        assert_eq!(released.lines().filter(|line| !now.contains(*line)).collect::<Vec<_>>(), [""; 0]);
    }
}

#[test]
fn a_released_study_file_resumes() {
    let folder = workplace();
    let crate_folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    fs::copy(crate_folder.join("tests/released/v1-study.csv"), folder.path().join("study.csv")).unwrap();
    fs::copy(
        crate_folder.join("../foothold/tests/released/v1-points.json"),
        folder.path().join("points.json"),
    )
    .unwrap();
    let output =
        run(folder.path(), "study points.json --pairs 1x1 --rule binary:0.5 --methods exact,iterative,ks");
    assert!(String::from_utf8_lossy(&output.stderr).contains("3 runs, of which 3 are already"));
    assert_eq!(String::from_utf8_lossy(&output.stdout).matches("|      1 |     149.75 |").count(), 6);
}
