//! Rules, distances and maps against values worked out by hand or by their definitions.

use foothold::*;

fn instance(text: &str) -> Instance {
    read("test", text.as_bytes()).unwrap()
}

/// The follower's fraction of each customer, with the leader at the first site and the follower at the second.
fn fractions(text: &str, rule: &str) -> Vec<f64> {
    let instance = instance(text);
    let mut settings = Settings::new(1, 1);
    settings.rule = rule.parse().unwrap();
    let sites: Vec<Site> = instance.sites().collect();
    let market = Game::new(&instance, &settings)
        .unwrap()
        .market(&sites[..1], &sites[sites.len().min(2) - 1..][..1])
        .unwrap();
    market.splits.iter().map(|split| (split.follower_fraction * 1e6).round() / 1e6).collect()
}

#[test]
fn each_rule_follows_its_formula() {
    // δ is -2, 0, 1 and 5, and so ρ is 2.
    let matrix = "customer,A,B,alpha,beta\nk,1,3,2,2\nl,4,4,1,3\nm,3,2,0,1\nn,5,0,1,1";
    assert_eq!(fractions(matrix, "binary:0.25"), [0.0, 0.25, 1.0, 1.0]);
    assert_eq!(fractions(matrix, "s-shaped:2"), [0.125, 0.5, 0.71875, 1.0]);
    assert_eq!(fractions(matrix, "s-shaped:1,3"), [0.0, 0.125, 0.28125, 0.96875]);
    assert_eq!(fractions(matrix, "s-shaped:file"), [0.125, 0.125, 0.5, 1.0]);
    assert_eq!(fractions(matrix, "inverse"), [0.333333, 0.5, 0.571429, 0.857143]);
    assert_eq!(fractions(matrix, "logit:0.5"), [0.268941, 0.5, 0.622459, 0.924142]);
}

#[test]
fn given_distances_tie_relative_to_each_other_and_a_flat_instance_has_no_curve() {
    assert_eq!(
        fractions("customer,A,B\nk,1.00000000005,1\nl,1.0000000002,1\nm,1e12,1e12", "binary:0.5"),
        [0.5, 1.0, 0.5]
    );
    for (rule, tie) in [
        ("binary:0.25", 0.25),
        ("s-shaped:0.1", 0.5),
        ("s-shaped:0,1", 0.0),
        ("inverse", 0.5),
        ("logit:1e-9", 0.5),
    ] {
        assert_eq!(
            fractions("customer,A,B\nk,NA,9\nl,9,\nm,inf,NULL\nn,1,2", rule)[..3],
            [1.0, 0.0, tie],
            "{rule}"
        );
    }
    assert_eq!(fractions("x,y\n3,4", "s-shaped:0,1"), [0.5]);
}

#[test]
fn open_stores_cap_their_own_firms_distances() {
    let table = "x,y,role\n0,0,site\n10,0,site\n1,0,customer\n12,0,customer\n-9,0,customer\n13,0,leader\n-8,0,follower";
    assert_eq!(fractions(table, "binary:0.5"), [0.0, 0.0, 1.0]);
}

#[test]
fn bad_rules_and_settings_are_refused_by_name() {
    for (rule, cause) in [
        ("binary:1.5", "MU"),
        ("binary:nan", "MU"),
        ("s-shaped:0", "BETA"),
        ("s-shaped:-1,1", "ALPHA"),
        ("logit:inf", "finite"),
        ("logit", "unknown rule"),
        ("binary:x", "not a number"),
    ] {
        assert!(rule.parse::<Rule>().unwrap_err().to_string().contains(cause), "{rule}");
    }
    let two = instance("x,y\n0,0\n1,1");
    let cause = |change: fn(&mut Settings)| {
        let mut settings = Settings::default();
        change(&mut settings);
        solve(&two, &settings).unwrap_err().to_string()
    };
    assert_eq!(
        cause(|s| s.p = Some(0)),
        "p must be between 1 and the number of candidate sites (2), found 0: it may be 0 only if the leader has stores already open"
    );
    assert!(cause(|s| s.r = Some(3)).starts_with("r must be"));
    assert!(cause(|s| s.engine = Engine::Mip).contains("no integer program"));
    assert!(cause(|s| s.rule = Rule::SShapedFile).contains("alpha and beta"));
    assert!(cause(|s| s.time_limit = Some(f64::NAN)).contains("time limit"));
    assert_eq!(solve(&two, &Settings::default()).unwrap().leader, ["1", "2"]);
}

#[test]
fn extreme_magnitudes_are_solved() {
    for (size, weight) in [(1e99, 1e99), (1e-300, 1e-99), (1e99, 1e-99), (0.0, 1.0)] {
        let points =
            (0..7).map(|i| Point::new(size * f64::from(i), size * f64::from(i * i % 5), weight)).collect();
        let instance = Instance::new("extreme", points, Metric::Euclidean).unwrap();
        for (rule, &method) in ["binary:0.5", "s-shaped:1e99", "logit:1e99", "inverse"]
            .iter()
            .flat_map(|rule| Method::ALL.iter().map(move |method| (rule, method)))
        {
            let mut settings = Settings::new(3, 2);
            settings.rule = rule.parse().unwrap();
            settings.method = method;
            let outcome = solve(&instance, &settings).unwrap();
            assert!(
                outcome.status != Status::Unproven
                    && (0.0..=outcome.upper_bound).contains(&outcome.lower_bound),
                "{outcome:?}"
            );
        }
    }
}

#[test]
fn a_degree_of_a_great_circle_is_111_km_also_across_the_date_line() {
    let instance = instance("lon,lat\n179.5,0\n-179.5,0");
    let game = Game::new(&instance, &Settings::default()).unwrap();
    let sites = instance.sites().collect::<Vec<_>>();
    let distance = game.market(&sites[..1], &[]).unwrap().splits[1].leader.unwrap().distance;
    assert!((distance - 6371.0088 * std::f64::consts::PI / 180.0).abs() < 1e-9);
    let map = Map::new(&instance);
    assert!((map.positions()[1][0] - map.positions()[0][0] - distance).abs() < 1e-6);
    let [lon, lat] = map.unproject(map.project([-170.25, 33.5]));
    assert!((lon + 170.25).abs() < 1e-9 && (lat - 33.5).abs() < 1e-9);
}

#[test]
fn scaling_recovers_a_plane_from_its_distances() {
    for sites in [0, 9] {
        let mut generator = Generator::default();
        generator.customers = 60;
        generator.sites = sites;
        let mut points = generator.generate().unwrap().points().to_vec();
        let between = |at: &[[f64; 2]], points: &[Point]| -> Vec<f64> {
            let having = |test: fn(Role) -> bool| {
                at.iter().zip(points).filter(move |(_, point)| test(point.role)).map(|(at, _)| at)
            };
            having(Role::is_customer)
                .flat_map(|a| having(Role::is_site).map(|b| (a[0] - b[0]).hypot(a[1] - b[1])))
                .collect()
        };
        let positions: Vec<_> = points.iter_mut().map(|point| point.position.take().unwrap()).collect();
        let given = between(&positions, &points);
        let instance = Instance::new("matrix", points.clone(), Metric::Matrix(given.clone().into())).unwrap();
        assert!(instance.layout_is_approximate());
        let error =
            between(&instance.layout(), &points).iter().zip(&given).map(|(a, b)| (a - b).abs()).sum::<f64>()
                / given.iter().sum::<f64>();
        assert!(error < 0.02, "{error}");
    }
}

#[test]
fn a_generator_past_the_limits_is_advised_in_its_own_terms() {
    let refusal =
        |text: &str| text.parse::<Generator>().and_then(|it| it.generate()).unwrap_err().to_string();
    assert!(refusal("uniform,6000,0,1,1").ends_with("ask for a smaller number of separate sites"));
    assert_eq!(refusal("uniform,300001,0,1,1"), "300001 customers are past the limit of 300000");
}

#[test]
fn a_huge_filler_does_not_hide_the_trips_from_the_median() {
    let mut generator = Generator::default();
    generator.max_weight = 1;
    let points = generator.generate().unwrap().points().to_vec();
    let with_filler = |filler: f64| {
        let minutes = |from: &Point, to: &Point| {
            let [from, to] = [from, to].map(|point| point.position.unwrap());
            let minutes = ((from[0] - to[0]).hypot(from[1] - to[1]) / 100.0).round();
            if minutes > 35.0 { filler } else { minutes }
        };
        let matrix = points.iter().flat_map(|from| points.iter().map(move |to| minutes(from, to)));
        Instance::new("", points.clone(), Metric::Matrix(matrix.collect())).unwrap()
    };
    for method in [Method::Median, Method::Alternating, Method::Ks, Method::Exact] {
        let mut settings = Settings::new(5, 2);
        settings.method = method;
        // The first position of each of these methods is a median.
        let first_trips = |filler: f64| {
            let mut first = Vec::new();
            let game = Game::new(&with_filler(filler), &settings).unwrap();
            game.solve(&mut |event: &Event, _: &Outcome| match event {
                Event::Start { leader, .. } => {
                    first = leader.clone();
                    std::ops::ControlFlow::Break(())
                }
                _ => std::ops::ControlFlow::Continue(()),
            });
            let splits = game.market(&first, &[]).unwrap().splits;
            splits.iter().map(|split| split.leader.unwrap().distance).sum::<f64>()
        };
        let expected = first_trips(999.0);
        for filler in [2_147_483_647.0, 1e30] {
            // Exact's start is found by swaps alone, so it may be another local optimum.
            let allowance = if method == Method::Exact { 1.05 } else { 1.0 };
            assert!(first_trips(filler) <= allowance * expected, "{method}, {filler}");
        }
    }
}
