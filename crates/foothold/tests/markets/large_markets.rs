//! Markets whose table of all pairs would be past the limit.

use std::fmt::Write;

use crate::common::*;
use foothold::*;

/// Towns along a road, 10 apart. Each has a candidate, and every other one a store of either firm 3 away.
const TOWNS: usize = 6_000;

fn demand(town: usize) -> usize {
    1 + town * 7919 % 6007
}

fn road(with_stores: bool) -> String {
    let mut table = "id,x,y,weight,role\n".to_owned();
    for town in 0..TOWNS {
        writeln!(table, "t{town},{0},0,{1},customer\nc{town},{0},1,,site", 10 * town, demand(town)).unwrap();
        if with_stores {
            writeln!(table, "s{town},{},3,,{}", 10 * town, ["leader", "follower"][town % 2]).unwrap();
        }
    }
    table
}

/// The leader takes the rival's two largest towns, and the follower the largest that the leader had.
fn by_hand(p: usize, r: usize) -> f64 {
    let largest = |side: usize| {
        let mut towns: Vec<usize> = (side..TOWNS).step_by(2).map(demand).collect();
        towns.sort_unstable_by(|a, b| b.cmp(a));
        towns
    };
    (largest(1)[p..].iter().sum::<usize>() + largest(0)[..r].iter().sum::<usize>()) as f64
}

fn optimum(instance: &Instance) -> f64 {
    let mut settings = Settings::new(2, 1);
    settings.rule = Rule::Binary { mu: 0.0 };
    let outcome = solve(instance, &settings).unwrap();
    assert_eq!(outcome.status, Status::Optimal);
    outcome.follower_demand
}

#[test]
fn open_stores_make_it_small() {
    assert_eq!(optimum(&instance(&road(true))), by_hand(2, 1));
}

#[test]
fn given_distances_stay_a_list_in_every_stored_form() {
    let mut list = "customer,site,distance,weight,role\n".to_owned();
    for town in 0..TOWNS {
        let weight = demand(town);
        let firm = ["leader", "follower"][town % 2];
        writeln!(list, "t{town},c{town},1,{weight},site\nt{town},s{town},3,{weight},{firm}\nt{town},c{},10,{weight},site", (town + 1) % TOWNS).unwrap();
    }
    assert!(refusal(&one(&list)).contains("from \"t0\" to \"s1\""));
    let instance = remedied(one(&list), "Count missing pairs as out of reach");
    assert!(matches!(instance.metric(), Metric::Sparse(_)));
    assert_eq!(optimum(&instance), by_hand(2, 1));
    assert!(instance.layout().iter().flatten().all(|coordinate| coordinate.is_finite()));

    assert_eq!(Instance::from_bytes(&instance.to_bytes()).as_ref(), Ok(&instance));
    let json = Experiment::new(instance.clone(), Settings::default()).to_json().unwrap();
    assert!(json.starts_with("{\"foothold\":3"));
    assert_eq!(read("saved.json", json.as_bytes()).unwrap().metric(), instance.metric());

    let mut joined = import(&[("customers", road(true)), ("distances", list)]);
    joined.sparse = true;
    assert_eq!(optimum(&joined.read().unwrap().instance), by_hand(2, 1));
    joined.candidates = Some(50);
    assert_eq!(joined.read().unwrap().instance.sites().len(), 50);
}

#[test]
fn each_remedy_of_a_refusal_leads_to_a_game() {
    for (with_stores, rule) in [(false, "binary:0.5"), (true, "huff:2"), (true, "s-shaped:0.1")] {
        let mut settings = Settings::new(1, 1);
        settings.rule = rule.parse().unwrap();
        let game =
            |import: &Import| import.read().and_then(|reading| Game::new(&reading.instance, &settings));
        let error = game(&one(road(with_stores))).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
        assert!(error.to_string().contains("past the limit") && !error.remedies().is_empty(), "{error}");
        for remedy in error.remedies() {
            let mut import = one(road(with_stores));
            import.apply(remedy).unwrap();
            assert!(game(&import).is_ok(), "{rule}: {remedy:?}");
        }
    }
}

#[test]
fn old_stores_recede_and_push_no_new_one_away() {
    let instance = instance(&road(true));
    let of = |role: Role| {
        (0..instance.points().len())
            .filter(|&point| instance.points()[point].role == role)
            .collect::<Vec<_>>()
    };
    let leader = [&of(Role::Site)[..1], &of(Role::Leader)].concat();
    let pixel = |point: usize| instance.points()[point].position.unwrap().map(|length| length / 10.0);
    let markers =
        Marker::within(Some([1000.0, 10.0]), &instance, [&leader, &of(Role::Follower)], false, 9.0, pixel);
    assert!((1000..1100).contains(&markers.len()) && !markers.iter().any(Marker::is_moved));
    assert!(markers[1..].iter().all(|old| old.is_dot && 4.0 * old.size < markers[0].size));
}

/// It counts no seconds: with no time at all, each of these ways of listing pairs must be cut short.
#[test]
fn a_time_limit_cuts_the_listing_of_pairs_short() {
    let mut generator = Generator::default();
    generator.customers = 12_000;
    generator.sites = 2_000;
    let mut points = generator.generate().unwrap().points().to_vec();
    for (store, role) in
        points[12_000..12_020].iter_mut().zip([Role::Leader, Role::Follower].into_iter().cycle())
    {
        store.role = role;
    }
    let table = export::points_csv(&Instance::new("", points, Metric::Euclidean).unwrap());
    let mut import = one(table);
    import.cutoff = Some(900.0);
    let instance = import.read().unwrap().instance;
    for rule in ["binary:0.5", "logit:0.01", "huff:2", "mnl:1e9"] {
        let mut settings = Settings::new(3, 2);
        settings.rule = rule.parse().unwrap();
        let whole = Game::new(&instance, &settings).unwrap();
        settings.time_limit = Some(0.0);
        let outcome = solve(&instance, &settings).unwrap();
        assert!(outcome.stopped && outcome.notes[0].contains("while distances were computed"), "{rule}");
        let market = whole.market(&outcome.leader_sites, &outcome.follower_sites).unwrap();
        assert!(
            (market.follower_demand() - outcome.follower_demand).abs() < 1e-6 * outcome.total_demand,
            "{rule}"
        );
    }
}
