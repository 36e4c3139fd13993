//! Travel times, open stores and thinned candidates: several files as one instance.

use crate::common::*;
use foothold::*;

const FAR: f64 = f64::INFINITY;

#[test]
fn routers_headings_times_and_gaps() {
    let expected = [[90.0, FAR], [5.5, 0.0]];
    for text in [
        "from_id,to_id,travel_time\nk,A,90\nk,B,\nl,A,5.5\nl,B,0",
        "origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost\nk,A,1,88,1,90\nk,B,NULL,NULL,NULL,NULL\nl,A,0,5,0.5,5.5\nl,B,0,0,0,0",
        "OriginOID,OriginName,DestinationOID,DestinationName,Total_TravelTime\n1,k,1,A,90\n1,k,2,B,<Null>\n2,l,1,A,5.5\n2,l,2,B,0",
        "InputID;TargetID;Distance\nk;A;1:30\nk;B;NA\nl;A;0:05:30\nl;B;0",
        "customer,A,B\nk,01:30,inf\nl,0:05:30,0:00",
        ",A,B\nk,90,1.7976931348623157e308\nl,5.5,0",
        r#"{"code":"Ok","durations":[[90,null],[5.5,0]],"distances":[[1,1],[1,1]]}"#,
        r#"{"distances":[[90,null],[5.5,0]],"sources":[{"location":[1,2]},null],"metadata":{}}"#,
    ] {
        let reading = one(text).read().unwrap_or_else(|error| panic!("{error} in {text}"));
        assert_eq!(distances(&reading.instance), expected, "{text}");
        assert!(reading.summary.contains("1 pair out of reach"), "{}", reading.summary);
    }
    assert!(refusal(&one("from,to,time\nk,A,1:30\nk,B,45")).contains("write them all one way"));
    let two_measures = "OriginID,DestinationID,Total_Time,Total_Miles\nk,A,1,2";
    assert_eq!(distances(&remedied(one(two_measures), "Use Total_Miles as the distance")), [[2.0]]);
    assert_eq!(
        distances(&instance("FILE: t\n2 3 0\n1 500 1 2 3\n2 500 4\n5 6")),
        [[1.0, 4.0], [2.0, 5.0], [3.0, 6.0]]
    );
}

#[test]
fn gaps_that_are_not_out_of_reach() {
    let full = [[0.0, 1.0, 2.0], [1.0, 0.0, 3.0], [2.0, 3.0, 0.0]];
    for text in [
        ",A,B,C\nA,,,\nB,1,,\nC,2,3,",
        ",A,B,C\nA,0,1,2\nB,,0,3\nC,,,0",
        "from,to,km\nA,B,1\nA,C,2\nB,A,1\nB,C,3\nC,A,2\nC,B,3",
    ] {
        assert_eq!(distances(&instance(text)), full, "{text}");
        assert_ne!(warnings(&one(text)), "");
    }
    assert!(warnings(&one("customer,A,B\nk,1,2\nElsewhere,,")).contains("no site is in reach of 1 customer"));
}

#[test]
fn missing_pairs_fillers_and_cutoffs() {
    let expected = [[1.0, FAR], [3.0, 4.0]];
    assert_eq!(
        distances(&remedied(one("from,to,km\nk,A,1\nl,A,3\nl,B,4"), "Count missing pairs as out of reach")),
        expected
    );
    assert_eq!(distances(&remedied(one("customer,A,B\nk,1,99999\nl,3,4"), "Count it as no route")), expected);
    let mut points = one("x,y,role\n0,0,customer\n3,0,site\n9,0,site\n20,0,customer");
    points.cutoff = Some(3.0);
    let instance = points.read().unwrap().instance;
    assert_eq!(distances(&instance), [[3.0, FAR], [FAR, FAR]]);
    let outcome = solve(&instance, &Settings::new(1, 1)).unwrap();
    assert_eq!((outcome.follower_demand, outcome.unreached_demand), (1.0, 1.0));
}

#[test]
fn distances_join_places_by_id_or_name_in_any_unicode_form() {
    let files = [
        (
            "customers",
            "id,name,lon,lat,pop\n007,Cádiz,-6.3,36.5,5\n008,Jerez,-6.1,36.7,7\n009,Plot,-6.2,36.6,0",
        ),
        ("stores", "name,lon,lat\nOld,-6,36"),
        (
            "distances",
            "from,to,time\n8,Ca\u{301}diz,1\n8,009,2\n8,Old,3\n8,New,4\nCádiz,Cádiz,5\nCádiz,009,6\nCádiz,Old,7\nCádiz,New,8",
        ),
    ];
    let instance = import(&files).read().unwrap().instance;
    assert_eq!(
        (site_labels(&instance), instance.total_demand()),
        (["007", "009", "New"].map(String::from).to_vec(), 12.0)
    );
    assert_eq!(instance.metric(), &Metric::Matrix([5.0, 6.0, 7.0, 8.0, 1.0, 2.0, 3.0, 4.0].into()));
    assert!(instance.is_geographic() && instance.layout()[0] == [-6.3, 36.5]);
    assert!(
        (-6.3..=-6.1).contains(&instance.layout()[4][0]),
        "a site with no position lies among its customers"
    );
    assert!(crate::common::instance("name,x,y\nCádiz,0,0").find_site("Ca\u{301}diz").is_ok());
}

#[test]
fn what_does_not_join_is_refused() {
    let join = |places: &str, given: &str| import(&[("customers", places), ("distances", given)]);
    assert!(
        refusal(&join("id,pop\nk,1", "from,to,km\nk,A,1\nx,A,2"))
            .contains("the origin \"x\" is not among the customers")
    );
    assert!(refusal(&join("id,pop\nk,1\nl,2", "from,to,km\nk,A,1")).contains("from \"l\" to \"A\""));
    assert!(refusal(&join("name,pop\nk,1\nk,2", "from,to,km\nk,A,1")).contains("2 places are called \"k\""));
    assert!(warnings(&join("id,pop\nk,1", "from,to,km,weight\nk,A,1,9")).contains("another weight"));
    assert!(warnings(&join("id,pop,role\nk,1,\nB,,site", "from,to,km\nk,A,1")).contains("1 site left out"));
    let weighted = join("id,x,y\nk,0,0", "from,to,km,weight,role\nk,A,1,9,\nk,k,0,9,leader").read().unwrap();
    assert!(
        weighted.instance.total_demand() == 9.0
            && weighted.instance.has_stores(Role::Leader)
            && !weighted.summary.contains("no weight")
    );

    let table = r#"{"durations":[[0,7],[8,0]],"sources":[{"location":[1,50]},{"location":[2,50]}],"destinations":[{"location":[1,50]},{"location":[2,50]}]}"#;
    assert_eq!(
        distances(&join("lon,lat,pop\n1.001,50,3\n2,50,4", table).read().unwrap().instance),
        [[0.0, 7.0], [8.0, 0.0]]
    );
    assert_eq!(
        distances(&join("lon,lat,pop\n2,50,4\n1,50,3", table).read().unwrap().instance),
        [[0.0, 8.0], [7.0, 0.0]]
    );
    assert!(refusal(&join("lon,lat,pop\n3,50,4\n1,50,3", table)).contains("number, order and position"));
}

#[test]
fn stores_are_the_followers_but_for_the_leaders_brands() {
    let mut chains = import(&[
        ("customers", "x,y\n0,0\n9,9"),
        ("stores", "x,y,operator,chain\n1,1,Ltd,Café\n2,2,Ltd,Mart\n3,3,Ltd,mart\n4,4,Ltd,"),
    ]);
    let roles = |instance: Instance| {
        instance.points()[2..].iter().map(|point| point.role == Role::Leader).collect::<Vec<_>>()
    };
    assert_eq!(chains.read().unwrap().brands, [("Mart".into(), 2), ("Café".into(), 1)]);
    assert_eq!(roles(remedied(chains.clone(), "Lead as Mart")), [false, true, true, false]);
    chains.leader_brands = vec!["CAFE\u{301}".into()];
    assert_eq!(roles(chains.read().unwrap().instance), [true, false, false, false]);
    chains.leader_brands.push("Nobody".into());
    assert!(
        refusal(&chains).starts_with("no store has the brand \"Nobody\"; the brands are Mart (2), Café (1)")
    );
}

#[test]
fn kept_candidates_are_spread_near_demand_and_keep_their_numbers() {
    // Two towns, and a long empty road.
    let row = |index: usize| {
        format!(
            "{},{},{}\n",
            index / 2_000 * 10_000 + index % 50,
            index % 2_000 / 50,
            usize::from(index < 4_000)
        )
    };
    let state = one("x,y,pop\n".to_owned() + &(0..6_000).map(row).collect::<String>());
    let instance = remedied(state.clone(), "Keep 500 candidates");
    assert_eq!(
        (instance.sites().len(), instance.customers().len(), instance.thinned_from()),
        (500, 6_000, Some(6_000))
    );
    assert_eq!(instance, remedied(state, "Keep 500 candidates"));
    let kept: Vec<usize> = instance.sites().map(|site| instance.site_point(site)).collect();
    assert!(kept.iter().all(|&point| point < 4_000 && instance.label(point) == (point + 1).to_string()));
    assert!((200..300).contains(&kept.iter().filter(|&&point| point < 2_000).count()));

    let mut matrix = one("customer,A,B,C\nk,9,1,NA\nl,8,2,7");
    matrix.candidates = Some(1);
    let instance = matrix.read().unwrap().instance;
    assert_eq!(
        (site_labels(&instance), distances(&instance)),
        (vec!["B".into()], vec![vec![1.0], vec![2.0]])
    );
    assert!(solve(&instance, &Settings::default()).unwrap().notes[0].contains("among these 1 candidates"));
}

#[test]
fn parts_are_guessed_for_files_that_come_together_or_in_turn() {
    let files = [
        ("a.csv", "from,to,km\nk,P,1\nk,S,2"),
        ("b.csv", "name,x,y,brand\nS,1,1,Mart"),
        ("c.csv", "name,x,y,pop\nk,0,0,5"),
        ("plots.csv", "name,x,y\nP,2,2"),
    ];
    let parts = |import: &Import| import.files.iter().map(|file| file.input.part).collect::<Vec<_>>();
    let files = import(&files).files;
    let together = Import::arranged(files.clone());
    assert_eq!(parts(&together), [Part::Distances, Part::Stores, Part::Customers, Part::Sites]);
    let in_turn = [1, 2, 3, 0]
        .iter()
        .fold(Import::default(), |so_far, &next| so_far.followed_by(vec![files[next].clone()]));
    assert_eq!(in_turn.read().unwrap().instance, together.read().unwrap().instance);
    for unrelated in ["x,y,pop\n5,5,1", "x,y\n5,5", "from,to,km\nq,Z,1"] {
        assert_eq!(
            parts(&Import::arranged(files[1..3].to_vec()).followed_by(one(unrelated).files)),
            [Part::Customers]
        );
    }
}
