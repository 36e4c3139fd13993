//! What the command line promises: its output, its exit status, and its files.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::common::{command, json, run, text, workplace};

#[test]
fn solve_evaluate_link_and_the_saved_experiment_agree() {
    let folder = workplace();
    let here = folder.path();
    let solved = json(
        here,
        "solve towns.csv -p 3 -r 2 --rule s-shaped:random --seed 5 --save-experiment e.json --save-sites s.csv --save-customers c.geojson --save-map m.svg --save-events v.jsonl",
    );
    assert_eq!(
        (&solved["format"], &solved["status"], &solved["method"]),
        (&1.into(), &"optimal".into(), &"exact".into())
    );
    let leader: Vec<&str> =
        solved["leader"].as_array().unwrap().iter().map(|id| id.as_str().unwrap()).collect();
    let link = text(here, "link e.json");
    for again in [
        "solve e.json".into(),
        format!("solve {link}"),
        format!("evaluate e.json --leader {}", leader.join(",")),
    ] {
        let result = json(here, &again);
        assert_eq!(
            (&result["leader"], &result["follower_demand"]),
            (&solved["leader"], &solved["follower_demand"]),
            "{again}"
        );
    }
    assert_eq!(
        json(here, "solve e.json -p 1")["leader"].as_array().unwrap().len(),
        1,
        "a flag overrides the file"
    );

    let read = |name: &str| fs::read_to_string(here.join(name)).unwrap();
    let won: f64 = read("s.csv")
        .lines()
        .filter(|row| row.contains(",follower,"))
        .map(|row| row.rsplit(',').next().unwrap().parse::<f64>().unwrap())
        .sum();
    assert!((won - solved["follower_demand"].as_f64().unwrap()).abs() < 1e-6);
    assert_eq!(
        (read("c.geojson").matches("\"Point\"").count(), read("m.svg").matches("<circle").count()),
        (100, 100)
    );
    let last: foothold::Step = serde_json::from_str(read("v.jsonl").lines().last().unwrap()).unwrap();
    assert_eq!(Some(last.lower_bound), solved["lower_bound"].as_f64());
}

#[test]
fn standard_input_and_users_text_on_the_terminal() {
    let folder = workplace();
    let mut child = command(folder.path(), "solve - -p 1 -r 1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(b"name,x,y,\x1b[1mpeople2\n\"\x1b[2JA, B\",0,0,1").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("50.00%  at \\u{1b}[2JA, B"));
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("stdin: points table: 1 customer"));
    assert!(!output.stdout.contains(&0x1b) && !output.stderr.contains(&0x1b));
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let folder = workplace();
    for (words, cause) in [
        ("solve missing.csv", "can't read missing.csv"),
        ("solve .", "can't read ."),
        ("solve towns.csv -p 0", "p must be between 1 and the number of candidate sites (100), found 0"),
        ("solve towns.csv -r 101", "found 101"),
        ("solve towns.csv -p -1", "invalid value '-1'"),
        ("solve towns.csv --rule binary:2", "between 0 and 1"),
        ("solve towns.csv --engine mip --method exact", "no integer program"),
        ("solve towns.csv --time-limit -1", "can't be negative"),
        ("solve towns.csv --columns weight=heads", "there is no column \"heads\" for the weight"),
        ("solve towns.csv --save-map nowhere/map.svg", "no such folder"),
        ("solve #v=1&data=AAAA", "cut off or corrupt"),
        ("evaluate towns.csv --leader 1,1", "given twice"),
        ("evaluate towns.csv --leader 1,zebra", "no candidate site has the id \"zebra\""),
        ("export towns.csv --reply 1,2", "r = 3"),
        ("generate -n 6000", "25 million"),
        ("study towns.csv --pairs 200x1", "found 200"),
        ("study towns.csv -o towns.csv", "not a study's file"),
    ] {
        let output = run(folder.path(), words);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && output.stdout.is_empty() && said.contains(cause),
            "{words}: {said}"
        );
    }
    assert_eq!(
        fs::read_to_string(folder.path().join("towns.csv")).unwrap(),
        text(folder.path(), "generate --seed 7")
    );
}

#[test]
fn the_mip_engine_means_iterative_warns_on_a_large_instance_and_honours_the_limit() {
    let folder = workplace();
    let output = run(folder.path(), "solve towns.csv -p 5 -r 5 --engine mip --time-limit 0.3 --json");
    let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((&result["method"], &result["stopped"]), (&"iterative".into(), &true.into()));
    assert!(String::from_utf8_lossy(&output.stderr).contains("meant for up to about 40 points"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_the_best_so_far() {
    let folder = workplace();
    let mut child = command(folder.path(), "solve towns.csv -p 20 -r 20 --rule binary:0 --threads 2 --json")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The first note comes once the file is read; the handler is set right after it.
    let mut notes = BufReader::new(child.stderr.take().unwrap());
    notes.read_line(&mut String::new()).unwrap();
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    let result: foothold::Outcome = serde_json::from_slice(&output.stdout).unwrap();
    assert!(
        output.status.success()
            && result.stopped
            && result.leader.len() == 20
            && result.lower_bound < result.upper_bound
    );
}

#[test]
fn a_study_resumes_from_its_file_even_with_half_a_row() {
    let folder = workplace();
    let here = folder.path();
    let study =
        "study towns.csv --pairs 2x2,3x2 --rule binary:0.5 --rule s-shaped:0.1,0.2 --methods exact,rks";
    let tables = text(here, study);
    let whole = fs::read_to_string(here.join("study.csv")).unwrap();
    assert_eq!(whole.lines().count(), 9);
    let optimum = json(here, "solve towns.csv -p 3 -r 2")["follower_demand"].as_f64().unwrap();
    assert!(
        tables.contains(&format!(
            "| binary:0.5      |  3 |  2 | all       |    1 |      1 | {optimum:>10.2} |"
        )),
        "{tables}"
    );

    let kept = whole.match_indices('\n').nth(3).unwrap().0 + 1;
    fs::write(here.join("study.csv"), &whole[..kept + 30]).unwrap();
    assert!(String::from_utf8_lossy(&run(here, study).stderr).contains("8 runs, of which 3 are already"));
    let resumed = fs::read_to_string(here.join("study.csv")).unwrap();
    assert!(resumed.starts_with(&whole[..kept]) && resumed.lines().count() == 9);

    text(here, "generate --seed 8 -o towns.csv");
    assert!(
        String::from_utf8_lossy(&run(here, study).stderr).contains("of which 0 are already"),
        "an edited file is another instance"
    );
}

#[test]
fn the_claim_is_no_stronger_than_the_proof() {
    let folder = workplace();
    let claim = |rule: &str| text(folder.path(), &format!("solve towns.csv --rule {rule}"));
    assert!(claim("binary:0").starts_with("Optimal: no other sites keep more for the leader.\n"));
    assert!(claim("inverse").contains("for the leader, to within a millionth of all demand.\n"));
}

#[test]
fn every_setting_has_a_flag_that_reaches_its_link() {
    let folder = workplace();
    let link = text(
        folder.path(),
        "link towns.csv -p 2 -r 1 --rule huff:2 --exclusive --require 3 --forbid 4 --outside 9,2 \
         --size-power 0.5 --plans 2 --seed 5 --gap 1 --time-limit 7 --threads 2 --max-iterations 8 --kernel-size 6 \
         --bucket-size 4 --buckets 9 --drop-after 3 --bucket-order random",
    );
    let other = text(folder.path(), "link towns.csv --swap --engine mip --method ks");
    let changed =
        |link: &str| link.parse::<foothold::Link>().unwrap().settings.keys_that_differ(&Default::default());
    let mut keys = [changed(&link), changed(&other)].concat();
    let mut all = foothold::Settings::keys();
    keys.sort_unstable();
    all.sort_unstable();
    assert_eq!(keys, all);
}

#[test]
fn a_note_goes_from_a_flag_through_a_file_to_a_link() {
    let folder = workplace();
    text(folder.path(), "solve towns.csv -p 1 -r 1 --note \"Why <here>?\" --save-experiment saved.json");
    let link = text(folder.path(), "link saved.json");
    assert!(link.contains("#v=4&") && link.contains("&note=Why%20%3Chere%3E%3F&"), "{link}");
    let too_long = run(folder.path(), &format!("link towns.csv --note {}", "é".repeat(1_001)));
    assert!(String::from_utf8_lossy(&too_long.stderr).contains("1001 characters"));
}
