//! Required, barred and given sites and staying at home, together with the other flags.

use std::fs;

use serde_json::json;

use crate::common::{json, run, text, workplace};

/// B is the only site that is open to the follower.
const OPEN_TO: &str = "id,x,y,role,weight,open_to\nK,0,0,customer,10,\nA,1,0,site,,leader\nB,2,0,site,,both\nC,3,0,site,,leader";

fn workplace_with(name: &str, content: &str) -> tempfile::TempDir {
    let folder = workplace();
    fs::write(folder.path().join(name), content).unwrap();
    folder
}

#[test]
fn threads_prove_the_same_as_one_beside_required_sites() {
    let folder = workplace();
    text(folder.path(), "generate -n 300 --seed 1 -o many.csv");
    let result = json(folder.path(), "solve many.csv -p 5 -r 5 --require 7,9 --cutoff 1200 --threads 2");
    assert_eq!((&result["status"], &result["follower_demand"]), (&json!("optimal"), &json!(16_690.0)));
    assert_eq!(result["leader"].as_array().unwrap().len(), 5);

    let [alone, together] = [1, 2].map(|threads| {
        json(folder.path(), &format!("solve towns.csv -p 7 -r 7 --require 7 --threads {threads}"))
    });
    assert_eq!(
        (&together["status"], &together["follower_demand"]),
        (&json!("optimal"), &alone["follower_demand"])
    );
}

#[test]
fn a_stopped_list_has_no_unproven_plan() {
    let result = json(workplace().path(), "solve towns.csv --plans 3 --time-limit 0");
    assert_eq!((&result["status"], result.get("plans")), (&json!("unproven"), None));
}

#[test]
fn a_followers_program_is_against_the_required_sites_too() {
    let program = text(workplace().path(), "export towns.csv --leader 3 --require 7 -r 1");
    assert!(program.contains("against the sites 3, 7\n"), "{}", &program[..200]);
}

#[test]
fn a_reply_at_a_site_barred_to_the_follower_is_refused() {
    let folder = workplace_with("plots.csv", OPEN_TO);
    let output = run(folder.path(), "export plots.csv -p 1 -r 1 --reply A");
    assert!(String::from_utf8_lossy(&output.stderr).contains("the follower may not open at \"A\""));
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn given_sites_are_judged_by_themselves_and_not_by_what_else_the_leader_could_open() {
    let folder = workplace_with("plots.csv", OPEN_TO);
    let reply = json(folder.path(), "evaluate plots.csv --leader A -r 1 --rule huff:2 --exclusive");
    assert_eq!((&reply["status"], &reply["follower"]), (&json!("optimal"), &json!(["B"])));
    assert!(
        !run(folder.path(), "evaluate plots.csv --leader B -r 1 --rule huff:2 --exclusive").status.success()
    );
    // The default p of 3 is more than the two sites that are left to the leader.
    assert!(text(folder.path(), "export plots.csv --leader A -r 1 --forbid C").contains("p = 1, r = 1"));
}

#[test]
fn thinning_keeps_the_sites_that_are_named() {
    let folder = workplace();
    let here = folder.path();
    let kept = |words: &str| {
        let ranking = json(here, &format!("rank {words} --candidates 4 -r 1"));
        ranking["sites"]
            .as_array()
            .unwrap()
            .iter()
            .map(|site| site["id"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    let drawn = kept("towns.csv");
    assert!(!drawn.contains(&"7".into()) && !drawn.contains(&"8".into()), "{drawn:?}");
    assert_eq!(kept(&format!("towns.csv --require {}", drawn[0])), drawn);
    text(here, "solve towns.csv --require 7,8 --save-experiment saved.json");
    for words in ["towns.csv --require 7,8", "saved.json"] {
        let sites = kept(words);
        assert!(sites.len() == 4 && sites.contains(&"7".into()) && sites.contains(&"8".into()), "{sites:?}");
    }
    for words in
        ["solve towns.csv --forbid 7", "evaluate towns.csv --leader 7", "export towns.csv -r 1 --reply 7"]
    {
        text(here, &format!("{words} --candidates 4"));
    }
}

#[test]
fn a_store_at_exactly_that_distance_beats_staying_at_home_with_no_site_in_reach() {
    // In the second, the store's distance is worked out as a last digit above 0.85.
    for (store, flags) in [("3,4", "--outside 5 --cutoff 5"), ("0.51,0.68", "--outside 0.85 --cutoff 1")] {
        let folder = workplace_with(
            "tie.csv",
            &format!("id,x,y,role,weight\nK,0,0,customer,10\nC,9,0,site,\nL,{store},leader,"),
        );
        assert_eq!(
            json(folder.path(), &format!("solve tie.csv -p 1 -r 0 {flags}"))["follower_demand"],
            0.0,
            "{store}"
        );
    }
}
