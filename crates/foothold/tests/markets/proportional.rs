//! Huff and logit against their formulas, what an analyst reports, and the settings that come with them.

use crate::common::*;
use foothold::*;

/// Two customers, the leader's old store, and two candidates.
const CITY: &str = "name,x,y,role,weight,sales_area\nk,0,0,customer,60,\nl,4,0,customer,40,\nOld,1,0,leader,,4\nA,3,0,site,,2\nB,-1,0,site,,8";

fn settings(p: usize, r: usize, rule: &str) -> Settings {
    let mut settings = Settings::new(p, r);
    settings.rule = rule.parse().unwrap();
    settings
}

fn market(table: &str, rule: &str, leader: &str, follower: &str) -> Market {
    let instance = instance(table);
    let [leader, follower] = [leader, follower].map(|site| instance.find_site(site).unwrap());
    Game::new(&instance, &settings(1, 1, rule)).unwrap().market(&[leader], &[follower]).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9, "found {found}, expected {expected}");
}

#[test]
fn every_store_pulls_by_its_formula() {
    type Pull = fn(f64) -> f64;
    let rules: [(&str, Pull); 3] = [
        ("huff:2", |d| (d + 1.0).powi(-2)),
        ("huff:1.5,0", |d| d.powf(-1.5)),
        ("mnl:0.7", |d| (-0.7 * d).exp()),
    ];
    for (rule, decay) in rules {
        // The pulls of Old, A and B on each customer.
        let pulls = [
            (60.0, [4.0 * decay(1.0), 2.0 * decay(3.0), 8.0 * decay(1.0)]),
            (40.0, [4.0 * decay(3.0), 2.0 * decay(1.0), 8.0 * decay(5.0)]),
        ];
        let demand = |store: usize, open: usize| {
            pulls
                .iter()
                .map(|(weight, pulls)| weight * pulls[store] / pulls[..open].iter().sum::<f64>())
                .sum()
        };
        let found = market(CITY, rule, "A", "B");
        for (found, expected) in [
            (found.leader[1].1, demand(0, 3)),
            (found.leader[0].1, demand(1, 3)),
            (found.follower_demand(), demand(2, 3)),
        ] {
            assert_near(found, expected);
        }
        assert_near(found.today.unwrap().leader[0].1, 100.0);
        assert_near(found.before_reply.unwrap().of(true, 2).unwrap(), demand(0, 2));
    }
}

#[test]
fn a_steep_decay_is_the_binary_rule_but_sizes_break_its_ties() {
    let table = "name,x,y,role,attractiveness\nk,0,0,customer,\nl,1000,0,customer,\nm,501,0,customer,\nA,2,0,site,1\nB,1000,0,site,3\nC,500,0,site,1";
    for rule in ["mnl:10", "mnl:1e6", "mnl:1e99", "huff:500", "huff:1e30"] {
        let fractions: Vec<f64> =
            market(table, rule, "A", "B").splits.iter().map(|split| split.follower_fraction).collect();
        fractions
            .into_iter()
            .zip([0.0, 1.0, 0.75])
            .for_each(|(found, expected)| assert_near(found, expected));
    }
}

#[test]
fn a_result_has_each_stores_demand_at_each_stage() {
    let city = instance(CITY);
    let settings = settings(1, 1, "huff:2");
    let outcome = solve(&city, &settings).unwrap();
    let json = serde_json::to_value(&outcome).unwrap();
    assert_eq!(
        (json["stores"][1]["id"].as_str(), json["stores"][0]["demand_today"].as_f64()),
        (Some("Old"), None)
    );
    assert_near(json["leader_demand_today"].as_f64().unwrap(), 100.0);
    assert_near(outcome.stores.iter().map(|store| store.demand).sum(), 100.0);
    let market =
        Game::new(&city, &settings).unwrap().market(&outcome.leader_sites, &outcome.follower_sites).unwrap();
    assert!(
        export::sites_csv(&city, &market)
            .starts_with("id,name,x,y,firm,store,demand_won,demand_today,demand_before_reply\n")
    );
    assert!(
        outcome.notes.is_empty()
            && solve(&city, &Settings::new(1, 1)).unwrap().notes[0].contains("attractiveness is ignored")
    );
}

#[test]
fn the_ground_is_shaded_by_the_rule_and_not_by_the_nearest_store() {
    let city = instance(CITY);
    let market = market(CITY, "huff:2", "A", "B");
    let map = Map::new(&city);
    let view = [[-2.0, -1.0], [6.0, 1.0]];
    assert!(map.territories(&market, view).is_empty());
    for (cell, split) in map.shading(&city, &market, view, [2, 1]).into_iter().zip(&market.splits) {
        assert_near(cell, split.follower_fraction);
    }
}

#[test]
fn bad_values_name_their_cause() {
    let exclusive = |mut settings: Settings| {
        settings.exclusive = true;
        settings
    };
    let mut on_mip = settings(1, 1, "huff:2");
    on_mip.method = Method::Ks;
    on_mip.engine = Engine::Mip;
    for (table, settings, cause) in [
        (
            CITY.replace(",,2", ",,-2"),
            settings(1, 1, "huff:2"),
            "the attractiveness of \"A\" must be above 0, found -2",
        ),
        (CITY.replace(",,2", ",,big"), settings(1, 1, "mnl:2"), "found 0, or no number"),
        (CITY.replace("A,3", "A,4"), settings(1, 1, "huff:2,0"), "customer \"l\" and site \"A\" are 0 apart"),
        (CITY.into(), settings(1, 0, "huff:2"), "only if the follower has stores"),
        (CITY.into(), exclusive(settings(2, 1, "huff:2")), "found 2 + 1"),
        (CITY.into(), exclusive(settings(1, 1, "inverse")), "binary:0"),
        (CITY.into(), on_mip, "no linear program"),
    ] {
        let error = solve(&instance(&table), &settings).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert!(
        solve(&instance(&CITY.replace(",,2", ",,-2")), &Settings::new(1, 1)).is_ok(),
        "other rules ignore a bad size"
    );
    let game = Game::new(&instance(CITY), &settings(1, 1, "mnl:1")).unwrap();
    assert!(export::follower_program(&game, &[]).unwrap_err().to_string().contains("no linear program"));
    assert!(
        ["huff", "huff:0", "huff:1,-1", "mnl:0", "mnl:1,2"].iter().all(|rule| rule.parse::<Rule>().is_err())
    );
}

#[test]
fn version_2_is_written_only_where_it_is_needed() {
    let version = |instance: &Instance, settings: &Settings| {
        let link = Link::new(Source::Data(instance.clone()), settings.clone());
        let fragment = link.to_fragment().unwrap();
        let json = Experiment::new(instance.clone(), settings.clone()).to_json().unwrap();
        assert_eq!((fragment.parse(), read("", json.as_bytes())), (Ok(link), Ok(instance.clone())));
        [&fragment[2..3], &json[12..13]].concat()
    };
    let plain = instance("x,y,role\n0,0,both\n1,1,both\n2,2,leader");
    let usual = Settings::new(1, 1);
    let mut swapped = usual.clone();
    let mut exclusive = settings(1, 1, "mnl:1");
    swapped.swap = true;
    exclusive.exclusive = true;
    assert_eq!(
        [&usual, &swapped, &exclusive, &Settings::new(0, 1)].map(|settings| version(&plain, settings)),
        ["11", "22", "22", "22"]
    );
    // Sizes don't change this rule's answer, and an older page skips them.
    assert_eq!(
        [instance(CITY), instance("customer,A,B\nk,1,NA")].map(|instance| version(&instance, &usual)),
        ["12", "22"]
    );
}
