//! Markets, settings and visits that are built in memory.

use foothold::*;

#[test]
fn values_give_what_files_give() {
    let built = Instance::from_matrix("t", &[3.0, 4.0], &[[1.0, f64::NAN], [9.0, 2.0]])
        .unwrap()
        .with_cutoff(5.0)
        .unwrap();
    assert_eq!(built.metric(), read("t", b"customer,weight,A,B\nk,3,1,\nl,4,,2").unwrap().metric());
    let settings = Settings::new(1, 1).with_required(["1"]).with_rule("binary:0".parse().unwrap());
    assert_eq!(solve(&built, &settings).unwrap().follower_demand, 4.0);

    let apart =
        Instance::new("t", vec![Point::new(0.0, 0.0, 1.0), Point::new(9.0, 0.0, 3.0)], Metric::Euclidean)
            .unwrap();
    let alone = Settings::new(1, 0).with_outside("20".parse().unwrap());
    let kept = |instance: &Instance| solve(instance, &alone).unwrap().leader_demand;
    assert_eq!([kept(&apart), kept(&apart.with_cutoff(5.0).unwrap())], [4.0, 3.0]);
}

#[test]
fn errors_have_kinds() {
    let kind = |result: Result<Instance>| result.unwrap_err().kind();
    assert_eq!(kind(Instance::from_matrix("t", &[1.0], &[[1.0], [2.0]])), ErrorKind::Invalid);
    assert_eq!(kind(Instance::from_matrix("t", &[1.0], &[vec![1.0; 20_001]])), ErrorKind::TooLarge);
    assert_eq!(kind(read("t", b"x,y\n1,oops")), ErrorKind::File);

    let instance = Instance::from_matrix("t", &[1.0], &[[1.0]]).unwrap();
    let customer = instance.customers().next().unwrap();
    assert_eq!(Visits::from_counts(&instance, [(customer, 1, 2.0)]).unwrap().total(), 2.0);
    for (place, count) in [(0, 1.0), (2, 1.0), (1, f64::NAN)] {
        assert!(
            Visits::from_counts(&instance, [(customer, place, count)])
                .unwrap_err()
                .message()
                .starts_with("visit 1")
        );
    }
}

#[test]
fn builders_give_what_links_and_files_give() {
    let settings_of = |link: &str| link.parse::<Link>().unwrap().settings;
    let exact = Settings::new(2, 1)
        .with_rule("huff:2".parse().unwrap())
        .with_seed(3)
        .with_threads(4)
        .with_time_limit(5.0)
        .with_gap(6.0)
        .with_plans(7)
        .with_outside("8".parse().unwrap())
        .with_size_power(9.0)
        .with_exclusive(true)
        .with_required(["A"])
        .with_forbidden(["B"]);
    let link = "p=2&r=1&rule=huff:2&seed=3&threads=4&time-limit=5&gap=6&plans=7&outside=8&size-power=9&exclusive=1&require=A&forbid=B";
    assert_eq!(exact, settings_of(link));
    let mut kernel = KernelSettings::default();
    kernel.buckets = 5;
    let by_programs = Settings::new(2, 1)
        .with_swap(true)
        .with_engine(Engine::Mip)
        .with_max_iterations(4)
        .with_kernel(kernel);
    assert_eq!(
        by_programs,
        settings_of("p=2&r=1&swap=1&engine=mip&method=iterative&max-iterations=4&buckets=5")
    );
    assert_eq!(by_programs.with_method(Method::Local).engine, Engine::Search);
    let point = Point::new(1.0, 2.0, 3.0)
        .with_id("A")
        .with_name("Ash")
        .with_attractiveness(4.0)
        .with_curve(0.1, 0.2)
        .with_open_to(OpenTo::Leader);
    let file = b"id,name,x,y,weight,attractiveness,alpha,beta,open_to\nA,Ash,1,2,3,4,0.1,0.2,leader";
    assert_eq!(read("t", file).unwrap().points(), [point]);
}
