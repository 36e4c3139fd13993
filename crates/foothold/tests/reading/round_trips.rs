//! What is written reads back the same, and users' text stays text.

use crate::common::random::*;
use crate::common::seeded;
use foothold::*;
use proptest::prelude::*;
use proptest::sample::Index;

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn links_and_json_are_lossless(experiment in experiments(), extra in ".{0,6}") {
        let mut link = Link::new(Source::Data(experiment.instance.clone()), experiment.settings.clone());
        link.extras.insert("view".into(), extra);
        prop_assert_eq!(format!("https://example.org/a/#{}", link.to_fragment().unwrap()).parse::<Link>(), Ok(link));
        let reading = Input::new("other").read(experiment.to_json().unwrap().as_bytes(), None).unwrap();
        prop_assert_eq!(Experiment::new(reading.instance, reading.settings.unwrap()), experiment);
    }

    #[test]
    fn a_points_table_reads_back(instance in instances("([a-zé\"][a-z ,;\"|\t\n0-9]{0,6}[a-z\"])?")) {
        prop_assert_eq!(read("t", export::points_csv(&instance).as_bytes()), Ok(instance));
    }

    #[test]
    fn exported_customers_read_back(instance in instances("[a-z]{0,5}")) {
        let sites: Vec<Site> = instance.sites().take(1).collect();
        let market = Game::new(&instance, &Settings::default()).unwrap().market(&sites, &sites).unwrap();
        let customers = |of: &Instance| of.points().iter().filter(|p| p.role.is_customer()).map(|p| (p.position, p.weight)).collect::<Vec<_>>();
        for text in [export::customers_csv(&instance, &market), export::customers_geojson(&instance, &market)] {
            prop_assert_eq!(customers(&read("t", text.as_bytes()).unwrap()), customers(&instance));
        }
    }

    #[test]
    fn a_link_cut_in_its_data_says_so(experiment in experiments(), cut: Index) {
        let fragment = Link::new(Source::Data(experiment.instance), experiment.settings).to_fragment().unwrap();
        let start = fragment.rfind("&data=").unwrap() + 2;
        let error = fragment[..start + cut.index(fragment.len() - start)].parse::<Link>().unwrap_err();
        prop_assert!(error.to_string().contains("cut off"), "{}", error);
    }
}

#[test]
fn links_are_short_or_refused() {
    let length = |source| {
        Link::new(source, Settings::new(5, 5))
            .to_fragment()
            .map(|fragment| fragment.len() + "https://someone.github.io/foothold/#".len())
    };
    assert!(length(Source::Generated(Generator::default())).unwrap() < 200);
    assert!(length(Source::Data(Example::find("italy").unwrap().instance())).unwrap() < 2_500);
    let spread = |count: u32| {
        let points = (1..=count).map(f64::from).map(|i| {
            Point::new((i * 1.7).sin() * 7000.0, (i * 2.3).cos() * 7000.0, i % 200.0 + 1.0)
                .with_role(Role::Customer)
        });
        Source::Data(Instance::new("upload.csv", points.collect(), Metric::Euclidean).unwrap())
    };
    assert!(length(spread(100)).unwrap() < 2_500, "even with every digit of an f64");
    let error = length(spread(3000)).unwrap_err();
    assert!(error.kind() == ErrorKind::TooLarge && error.to_string().contains("too large for a link"));
    assert!("v=5&p=1".parse::<Link>().unwrap_err().to_string().contains("needs a newer Foothold"));
    assert_eq!("".parse(), Ok(Link::new(Source::Example(Example::first()), Settings::default())));
}

#[test]
fn users_text_stays_text() {
    let name = "=1+1<script>&\"\nEnd\u{1b}";
    let mut point = Point::new(0.0, 0.0, 1.0);
    point.name = name.into();
    let instance = Instance::new(name, vec![point, Point::new(-1.0, 0.0, 1.0)], Metric::Euclidean).unwrap();
    let game = Game::new(&instance, &Settings::new(1, 1)).unwrap();
    let sites = instance.sites().take(1).collect::<Vec<_>>();
    let market = game.market(&sites, &sites).unwrap();
    for table in [
        export::customers_csv(&instance, &market),
        export::sites_csv(&instance, &market),
        export::points_csv(&instance),
    ] {
        let rows: Vec<_> =
            csv::Reader::from_reader(table.as_bytes()).records().map(|row| row.unwrap()).collect();
        assert_eq!(&rows[0][0], format!("'{name}"));
        assert!(rows.iter().flatten().all(|cell| !cell.starts_with('=')));
    }
    assert_eq!(export::csv_line(["-1.5", "-x", "@a", "a;=1"]), "-1.5,\"'-x\",\"'@a\",\"a;=1\"\n");
    let map = export::map_svg(&instance, &market);
    assert!(map.contains("=1+1&lt;script&gt;&amp;&quot;\\nEnd\\u{1b}") && !map.contains("<script"));
    for program in [
        export::follower_program(&game, &sites).unwrap(),
        export::leader_program(&game, std::slice::from_ref(&sites)).unwrap(),
    ] {
        assert!(
            program
                .lines()
                .filter(|line| line.contains("End") || line.contains("script"))
                .all(|line| line.starts_with("\\ ") || line == "End")
        );
        assert_eq!(program.lines().filter(|line| line.starts_with("End")).count(), 1);
    }
}
