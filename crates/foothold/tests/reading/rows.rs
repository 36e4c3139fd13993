//! Rows that are closed, repeated, unplaced, withheld or not wanted.

use crate::common::*;
use foothold::*;
use proptest::prelude::*;

const TOWNS: &str = "name,lon,lat,weight\nAsh,14.1,58.1,5\nElm,14.5,58.3,3\nOak,14.9,58.2,4";

fn beside_towns(part: &str, table: &str) -> Import {
    import(&[("customers", TOWNS), (part, table)])
}

fn names(instance: &Instance, role: Role) -> String {
    let having = instance.points().iter().filter(|point| point.role == role);
    having.map(|point| point.name.as_str()).collect()
}

fn choosing(mut files: Import, condition: &str) -> Import {
    for file in &mut files.files {
        file.input.conditions.push(condition.parse().unwrap());
    }
    files
}

#[test]
fn a_closed_store_needs_the_users_word() {
    let stores = |heading, [open, shut]: [&str; 2]| {
        beside_towns("stores", &format!("name,lon,lat,{heading}\nA,14.2,58.2,{open}\nB,14.6,58.1,{shut}"))
    };
    for (heading, values) in [
        ("state", ["Trading", "Permanently closed"]),
        ("is_active", ["1", "0"]),
        ("date_closed", ["9999-12-31", "2019-03-14"]),
        ("Closed", ["N", "Y"]),
    ] {
        assert_eq!(
            names(&remedied(stores(heading, values), "Leave out those that are not open"), Role::Follower),
            "A"
        );
        assert_eq!(names(&remedied(stores(heading, values), "Count them all as open"), Role::Follower), "AB");
    }
    for (heading, values) in [
        ("Sunday", ["10-16", "Closed"]),
        ("closing_time", ["20:00", "22:00"]),
        ("open_24h", ["yes", "no"]),
        ("lease_end", ["", "2031-01-01"]),
    ] {
        assert_eq!(warnings(&stores(heading, values)), "", "{heading}");
    }
    let chosen = choosing(stores("state", ["Trading", "closed"]), "STATE = trading ").read().unwrap();
    assert!(chosen.summary.contains("1 row left out for their state (line 3)"), "{}", chosen.summary);
}

#[test]
fn a_candidate_that_is_open_already_needs_it_too() {
    let sites = beside_towns("sites", "name,lon,lat,kind\nA,14.2,58.2,current\nB,14.6,58.1,potential");
    assert_eq!(names(&remedied(sites, "Count those as open stores"), Role::Follower), "A");
    assert_eq!(
        warnings(&beside_towns("sites", "name,lon,lat,land\nA,14.2,58.2,open\nB,14.6,58.1,wooded")),
        ""
    );
}

#[test]
fn conditions_are_checked_and_reach_the_distances() {
    let sites = "id,kind\nA,mall\nB,\nC,park";
    let files = || {
        import(&[
            ("customers", "id,weight\nk,1\nl,2"),
            ("sites", sites),
            ("distances", "customer,A,B,C\nk,1,2,3\nl,4,5,6"),
        ])
    };
    assert_eq!(
        distances(&choosing(files(), "kind=park|").read().unwrap().instance),
        [[2.0, 3.0], [5.0, 6.0]]
    );
    assert_eq!(distances(&choosing(files(), "weight!=1").read().unwrap().instance), [[4.0, 5.0, 6.0]]);
    assert!(warnings(&choosing(files(), "kind!=prak")).contains("no row has \"prak\""));
    assert!(refusal(&choosing(files(), "kind=prak")).contains("no row is left"));
    assert!(refusal(&choosing(files(), "knid=park")).contains("there is no column \"knid\""));
    assert_eq!(
        site_labels(&choosing(one("x,y,kind\n0,0,a\n1,1,b\n2,2,a"), "kind=a").read().unwrap().instance),
        ["1", "3"]
    );
}

#[test]
fn a_store_counts_once_but_two_may_share_a_mall() {
    let stores =
        |rows: &str| beside_towns("stores", &format!("id,name,lon,lat,sales_area\n1,A,14.2,58.2,90\n{rows}"));
    assert!(warnings(&stores("1,A,14.2,58.2,90")).contains("repeating an earlier store (line 3)"));
    for other in ["2,A,14.2,58.2,90", ",B,14.2,58.2,90", ",A,14.2,58.2,70"] {
        assert_eq!(names(&stores(other).read().unwrap().instance, Role::Follower).len(), 2, "{other}");
    }
}

#[test]
fn unplaced_and_withheld_rows() {
    let mut files = one(format!("{TOWNS}\nFir,0,0,7\nYew,,,2"));
    assert!(refusal(&files).contains("line 5: 0, 0"));
    files.skip_unplaced = true;
    assert!(
        files
            .read()
            .unwrap()
            .summary
            .contains("2 rows left out for want of a position, with a demand of 9 (line 5, 6)")
    );
    assert_eq!(warnings(&one("x,y\n0,0\n500.5,900.5")), "");
    for sign in ["X", "–", "*", "-1"] {
        assert_eq!(
            remedied(one(format!("x,y,weight\n0,0,4\n1,1,{sign}\n2,2,5")), "Count what is withheld as 0")
                .total_demand(),
            9.0
        );
    }
    assert!(!refusal(&one("x,y,weight\n0,0,0.5\n1,1,-1")).contains("--blank-weight"));
}

#[test]
fn each_chain_may_have_a_file() {
    let mut files = import(&[
        ("customers", TOWNS),
        ("Fennel.csv", "name,lon,lat\nA,14.2,58.2"),
        ("Quince.csv", "name,lon,lat\nB,14.6,58.1"),
    ]);
    for file in &mut files.files[1..] {
        file.input.part = Part::Stores;
    }
    files.leader_brands = vec!["quince".into()];
    assert_eq!(names(&files.read().unwrap().instance, Role::Leader), "B");
}

#[test]
fn far_too_many_rows_are_refused_before_they_are_parsed() {
    // The open quote at the end would be the complaint if the rows were parsed.
    let text = format!("x,y\n{}\"", "1,1\n".repeat(2_000_000));
    assert!(refusal(&one(text)).contains("2000001 places are past the limit"));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_odd_row_or_other_system_changes_the_result_silently(
        places in proptest::collection::vec((1..999u32, 1..999u32), 3..7),
        odd_rows in proptest::collection::vec((0..4usize, 0..3usize), 0..3),
        is_projected in any::<bool>(),
    ) {
        let degrees: Vec<[f64; 2]> = places.iter().map(|&(x, y)| [14.0005 + f64::from(x) / 1e3, 58.0005 + f64::from(y) / 2e3]).collect();
        let mercator = |[lon, lat]: [f64; 2]| [lon.to_radians(), lat.to_radians().tan().asinh()].map(|value| 6_378_137.0 * value);
        let row = |number: usize, [x, y]: [f64; 2], status: &str| format!("S{number},{x},{y},{status}\n");
        let value = |files: &Import| {
            let mut settings = Settings::new(1, 1);
            settings.rule = "huff:2".parse().unwrap();
            solve(&files.read().unwrap().instance, &settings).unwrap().follower_demand
        };
        let clean: String = degrees.iter().enumerate().map(|(number, &place)| row(number, place, "open")).collect();
        let expected = value(&beside_towns("stores", &format!("name,lon,lat,status\n{clean}")));

        let saved = |place: [f64; 2]| if is_projected { mercator(place) } else { place };
        let mut rows: String = degrees.iter().enumerate().map(|(number, &place)| row(number, saved(place), "open")).collect();
        for (kind, number) in odd_rows {
            rows += &match kind {
                0 => row(9, saved([14.45, 58.25]), "closed"),
                1 => row(number, saved(degrees[number]), "open"),
                2 => "Nowhere,,,open\n".to_owned(),
                _ => row(8, [0.0, 0.0], "open"),
            };
        }
        let mut files = beside_towns("stores", &format!("name,{},status\n{rows}", if is_projected { "x,y" } else { "lon,lat" }));
        files.files[1].input.crs = is_projected.then(|| "3857".into());
        // The first remedy of each refusal is the one that heeds the file.
        for _ in 0..2 {
            if let Err(error) = files.read() {
                files.apply(&error.remedies()[0]).unwrap();
            }
        }
        prop_assert!((value(&files) - expected).abs() < 1e-6);
    }
}
