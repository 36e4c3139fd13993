//! What users stored with a release opens whole in every later one.
//!
//! The files in `released/` were written by the release that their names give. Never change them, nor the
//! values here: a new format version adds files and tests of its own.

use foothold::*;

fn file(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/released/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn text(name: &str) -> String {
    String::from_utf8(file(name)).unwrap()
}

fn saved(name: &str) -> Experiment {
    let reading = Input::new(name).read(&file(name), None).unwrap();
    Experiment::new(reading.instance, reading.settings.unwrap())
}

#[track_caller]
fn assert_optimum(instance: &Instance, mut settings: Settings, expected: f64) {
    settings.set_method(Method::Exact);
    let outcome = solve(instance, &settings).unwrap();
    assert!(
        outcome.status == Status::Optimal
            && (outcome.follower_demand - expected).abs() <= 1e-6 * outcome.total_demand,
        "{outcome:?}"
    );
}

#[test]
fn version_1_links_and_json_hold_the_same_experiments() {
    for (name, optimum) in [("points", 75.555556), ("matrix", 822.5), ("geo", 3.0)] {
        let link = text(&format!("v1-{name}.link")).parse::<Link>().unwrap();
        let experiment = saved(&format!("v1-{name}.json"));
        assert_eq!(Experiment::new(link.source.instance().unwrap(), link.settings), experiment);
        assert_optimum(&experiment.instance, experiment.settings, optimum);
    }
    assert_eq!(
        saved("v1-matrix.json").instance.metric(),
        &Metric::Matrix([1.5, 2250.25, 3.5, 1.25, 7.5, 2.5].into())
    );
    assert_eq!(saved("v1-geo.json").instance.metric(), &Metric::TsplibGeo);
}

#[test]
fn version_1_keeps_every_field() {
    let Experiment { instance, settings, .. } = saved("v1-points.json");
    let table = "id,name,x,y,weight,role,alpha,beta\n007,Añaza,1.25,-3,120,both,0.1,0.2\n008,\"São Brás, Sul\",7.5,2.125,35.5,both,0,0.3\n\
                 009,=Köln,0.1234567890123456,9,80,customer,0.25,0.05\n010,,4,4,,site,,\n011,Évora,-6,1,64,both,0.2,0.2\n\
                 012,Old,12,12,,leader,,\n013,Rival,-9,-9,,follower,,";
    assert_eq!(read("points.csv", table.as_bytes()).as_ref(), Ok(&instance));
    assert_eq!(Instance::from_bytes(&file("v1-points.bin")).as_ref(), Ok(&instance));
    assert_eq!(instance.to_bytes(), file("v1-points.bin"), "study files know an instance by these bytes");

    let mut expected = Settings::new(2, 1);
    expected.rule = Rule::SShapedFile;
    expected.method = Method::Ks;
    expected.engine = Engine::Mip;
    expected.seed = u64::MAX;
    expected.time_limit = Some(60.5);
    expected.threads = 2;
    expected.max_iterations = Some(9);
    let kernel = &mut expected.kernel;
    kernel.size = Some(3);
    kernel.bucket_size = Some(2);
    kernel.buckets = 4;
    kernel.drop_after = 1;
    kernel.order = BucketOrder::MarginalGain;
    assert_eq!(settings, expected);
}

/// Each line has a link, its number of points, a checksum of them, and the optimum.
#[test]
fn examples_and_generators_in_links() {
    for line in (text("v1-links.txt") + &text("v2-links.txt")).lines() {
        let [link, count, checksum, optimum] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let link: Link = link.parse().unwrap();
        let instance = link.source.instance().unwrap();
        let term = |(point, number): (&Point, u32)| {
            point.position.map(|[x, y]| f64::from(number) * (x + 2.0 * y + 3.0 * point.weight)).unwrap()
        };
        let sum: f64 = instance.points().iter().zip(1..).map(term).sum();
        assert_eq!(format!("{} {sum:.3}", instance.points().len()), format!("{count} {checksum}"), "{line}");
        assert_optimum(&instance, link.settings, optimum.parse().unwrap());
    }
}

#[test]
fn version_1_generator_output() {
    for shape in ["uniform", "clusters", "grid", "street"] {
        let generator: Generator = format!("{shape},6,3,50,42").parse().unwrap();
        assert_eq!(
            generator.generate().unwrap().points(),
            read(shape, &file(&format!("v1-{shape}.csv"))).unwrap().points()
        );
    }
}

#[test]
fn version_2_keeps_every_field() {
    let link = text("v2-joined.link").parse::<Link>().unwrap();
    let Experiment { instance, settings, .. } = saved("v2-joined.json");
    assert_eq!((&link.source.instance().unwrap(), &link.settings), (&instance, &settings));
    assert_eq!(Instance::from_bytes(&file("v2-joined.bin")).as_ref(), Ok(&instance));
    assert_eq!(instance.to_bytes(), file("v2-joined.bin"), "study files know an instance by these bytes");

    let far = f64::INFINITY;
    assert_eq!(
        instance.metric(),
        &Metric::Matrix(
            [12.0, 9.5, 8.0, 3.0, 21.0, 4.0, far, 16.0, 11.0, far, 25.0, 5.0, far, 22.0, 1.25].into()
        )
    );
    let sizes: Vec<f64> = instance.points().iter().filter_map(|point| point.attractiveness).collect();
    assert_eq!(
        (sizes, instance.thinned_from(), instance.is_geographic()),
        (vec![2.5, 0.75, 4.0, 3.0, 1.0], Some(4), true)
    );
    assert_eq!(
        (settings.rule, settings.exclusive, settings.swap),
        (Rule::Huff { lambda: 1.5, offset: 0.5 }, true, true)
    );
    assert_optimum(&instance, settings, 101.1449);
}

#[test]
fn version_3_keeps_every_field() {
    let [decisions, sparse] = [("decisions", 71.896163), ("sparse", 6.5)].map(|(name, optimum)| {
        let link = text(&format!("v3-{name}.link")).parse::<Link>().unwrap();
        let experiment = saved(&format!("v3-{name}.json"));
        assert_eq!(Experiment::new(link.source.instance().unwrap(), link.settings), experiment);
        let stored = file(&format!("v3-{name}.bin"));
        assert_eq!(Instance::from_bytes(&stored).as_ref(), Ok(&experiment.instance));
        assert_eq!(experiment.instance.to_bytes(), stored, "study files know an instance by these bytes");
        assert_optimum(&experiment.instance, experiment.settings.clone(), optimum);
        experiment
    });
    let open_to: Vec<OpenTo> = decisions.instance.points()[..3].iter().map(|point| point.open_to).collect();
    assert_eq!(open_to, [OpenTo::Both, OpenTo::Leader, OpenTo::Follower]);
    let settings = decisions.settings;
    assert_eq!((settings.require, settings.forbid), (vec!["B, east".to_owned()], vec!["A".to_owned()]));
    assert_eq!((settings.outside, settings.size_power, settings.plans), ("6,2.5".parse().ok(), 0.5, Some(2)));
    let Metric::Sparse(rows) = sparse.instance.metric() else { panic!("{sparse:?}") };
    assert_eq!(rows[2][..], [(1, 7.25), (2, 3.0)]);
}

#[test]
fn version_4_keeps_every_field() {
    let link = text("v4-roads.link").parse::<Link>().unwrap();
    let experiment = saved("v4-roads.json");
    assert_eq!((link.note(), link.settings.gap), (Some("Why here?"), Some(0.5)));
    let reading = Input::new("saved").read(&file("v4-roads.json"), None).unwrap();
    assert_eq!(reading.experiments_note.as_deref(), link.note());
    assert_eq!(
        (&link.source.instance().unwrap(), &link.settings),
        (&experiment.instance, &experiment.settings)
    );
    assert_eq!(experiment.instance.travel(), Some(Travel::Walk));
    let stored = file("v4-roads.bin");
    assert_eq!(Instance::from_bytes(&stored).as_ref(), Ok(&experiment.instance));
    assert_eq!(experiment.instance.to_bytes(), stored, "study files know an instance by these bytes");
    assert_optimum(&Example::find("river").unwrap().instance(), Settings::new(2, 2), 739.5);
}
