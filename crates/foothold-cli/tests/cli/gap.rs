//! Runs that end once they are good enough.

use serde_json::json;

use crate::common::{json, run, text, workplace};

#[test]
fn a_gap_ends_a_run_that_is_neither_stopped_nor_called_optimal() {
    let folder = workplace();
    let [loose, tight] = [8.0, 5.0].map(|points| {
        let result =
            json(folder.path(), &format!("solve towns.csv -p 10 -r 10 --rule binary:0 --gap {points}"));
        assert_eq!((&result["status"], &result["stopped"]), (&json!("feasible"), &json!(false)));
        assert!(result["gap_percent"].as_f64().unwrap() <= points);
        result["iterations"].as_u64().unwrap()
    });
    assert!(loose < tight, "a looser gap took {loose} replies, and a tighter one {tight}");
}

#[test]
fn a_gap_that_is_negative_or_unreadable_is_refused() {
    let folder = workplace();
    for points in ["-1", "NaN", "inf", "101", "1%", "half"] {
        let output = run(folder.path(), &format!("solve towns.csv --gap {points}"));
        assert_eq!(output.status.code(), Some(2), "{points}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("gap"), "{points}");
    }
}

#[test]
fn only_a_link_with_a_gap_needs_version_4() {
    let folder = workplace();
    assert!(text(folder.path(), "link towns.csv").contains("#v=1&"));
    let link = text(folder.path(), "link towns.csv --gap 0.5");
    assert!(link.contains("#v=4&") && link.contains("&gap=0.5&"), "{link}");
}
