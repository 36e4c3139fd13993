//! No bytes cause a panic, and whatever is accepted can be solved.

use std::cell::RefCell;

use crate::common::random::*;
use crate::common::*;
use foothold::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

const SEEDS: [&str; 24] = [
    "WKT,name\n\"POLYGON ((0 0, 4 0, 4 4, 0 0))\",a\nSRID=4326;POINT Z (1 2 3),b\nGEOMETRYCOLLECTION (POINT (1 1)),c",
    "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}}\n{\"type\":\"Feature\",\"geometry\":null}",
    r#"{"sources_to_targets":[[{"time":1},{"time":null}],[{"time":0},{"distance":2}]],"sources":[{"lon":1,"lat":2},{}]}"#,
    r#"{"status":"OK","origin_addresses":["a"],"rows":[{"elements":[{"duration":{"value":3}},{"status":"ZERO_RESULTS"}]}]}"#,
    "id x y name\n1 2 3 Old Ash\n2 4 5 Elm\n\nSource: us",
    "site\\customer,k,l\nA,0,-1\nB,0,2",
    "Name,OriginID,DestinationID,Total_Time\nk - A,1,1,3\nl - A,2,1,4",
    "Title\nname;x;y;weight;role\n\"a;b\";1,5;2;3;both\nc;4;5;;site\nd;6;7;1.000;customer",
    "# x y\n1 2\n3.5 4",
    "customer,site,distance,weight\nk,A,1,2\nk,B,2,2\nl,A,3,1\nl,B,0,1",
    ",weight,k,l\nk,1,0,2\nl,3,4,0",
    "2,2,# c\n0,0,1\n1,1,2\n3,3\n4,4",
    "t\n2 points\nx y r\n0 1 2 3\n1 4 5 6",
    "3 3 1\n1 2 5\n2 3 5\n1 3 5",
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 1.5 2\n2 3 4\nEOF",
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n7\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1",
    r#"{"type":"FeatureCollection","features":[{"geometry":{"type":"Point","coordinates":[1,2]},"properties":{"weight":2}}]}"#,
    r#"{"foothold":1,"settings":{"p":1,"rule":"logit:2"},"distances":{"matrix":[0,1]},"points":[{},{"role":"site"}]}"#,
    "from_id,to_id,travel_time,role\nk,A,1:30,\nk,B,,leader\nl,A,NA,\nl,B,0:05,leader",
    "name,x,y,brand,sales_area\nk,1,2,A,5\nl,3,4,B,\nA,#N/A,1,,1",
    "FILE: t\n2 2 0\n1 9 0 2\n2 9 3 0",
    "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nDEMAND_SECTION\n1 0\n2 7",
    r#"{"durations":[[0,null],[2,0]],"sources":[{"location":[1,2]},{"name":"a"}],"destinations":[{"location":[1,2]},null]}"#,
    r#"{"crs":{"properties":{"name":"EPSG:3857"}},"features":[{"geometry":{"type":"MultiPolygon","coordinates":[[[[0,0],[1,0],[1,1]]]]}}]}"#,
];

fn mutations() -> impl Strategy<Value = Vec<(Index, u8, u8)>> {
    proptest::collection::vec(
        (any::<Index>(), 0..4u8, prop_oneof![select(b"\n,; \t\"#-.0019e=&".to_vec()), any::<u8>()]),
        0..5,
    )
}

fn mutated(mut bytes: Vec<u8>, mutations: &[(Index, u8, u8)]) -> Vec<u8> {
    for (index, kind, byte) in mutations {
        let place = index.index(bytes.len() + 1);
        match kind {
            0 => bytes.insert(place, *byte),
            1 if place < bytes.len() => bytes[place] = *byte,
            2 if place < bytes.len() => drop(bytes.remove(place)),
            _ => bytes.truncate(place),
        }
    }
    bytes
}

/// Whatever is accepted must also solve and draw. Returns whether it was accepted.
fn use_if_accepted(found: Result<Instance>) -> bool {
    let instance = match found {
        Ok(instance) => instance,
        Err(error) => {
            let message = error.to_string();
            assert!(!message.contains(char::is_control) && message.len() > 10, "{message}");
            return false;
        }
    };
    // A saved experiment may be a map that is still being drawn, and its sites may all be one firm's.
    let has_site = |barred: OpenTo| {
        instance.sites().any(|site| instance.points()[instance.site_point(site)].open_to != barred)
    };
    let is_playable =
        has_site(OpenTo::Leader) && has_site(OpenTo::Follower) && instance.total_demand() >= 1e-100;
    let game = Game::new(&instance, &Settings::new(1, 1));
    assert_eq!(game.is_ok(), is_playable, "{:?}", game.err());
    if let Ok(game) = game {
        let outcome = game.solve(&mut Unwatched).checked().unwrap();
        assert_eq!(outcome.status, Status::Optimal);
        let map =
            export::map_svg(&instance, &game.market(&outcome.leader_sites, &outcome.follower_sites).unwrap());
        assert!(!map.contains("\"NaN"), "{map}");
    }
    true
}

/// Runs a sweep whose cases each return whether their inputs were accepted. Fails unless that is at least `least_accepted` of
/// them, as a reader that refused everything would otherwise pass.
fn sweep<S: Strategy>(cases: u32, least_accepted: f64, inputs: S, test: impl Fn(S::Value) -> Vec<bool>) {
    let verdicts = RefCell::new(Vec::new());
    let finished = TestRunner::new(seeded(cases)).run(&inputs, |input| {
        let accepted = test(input);
        verdicts.borrow_mut().extend(accepted);
        Ok(())
    });
    finished.unwrap_or_else(|failure| panic!("{failure}"));
    let verdicts = verdicts.into_inner();
    let accepted = verdicts.iter().filter(|&&is_accepted| is_accepted).count() as f64 / verdicts.len() as f64;

    assert!((least_accepted..1.0).contains(&accepted), "{accepted} of the inputs were accepted");
}

#[test]
fn mutated_links_and_packed_bytes_never_panic() {
    sweep(
        400,
        0.15,
        (experiments(), proptest::collection::vec(mutations(), 20)),
        |(experiment, all_changes)| {
            let bytes = experiment.instance.to_bytes();
            let fragment =
                Link::new(Source::Data(experiment.instance), experiment.settings).to_fragment().unwrap();
            let mut accepted = Vec::new();
            for changes in all_changes {
                accepted.push(use_if_accepted(Instance::from_bytes(&mutated(bytes.clone(), &changes))));
                for fragment in [&fragment, "v=1&p=2&generate=grid,9,4,5,1"] {
                    let text = String::from_utf8_lossy(&mutated(fragment.into(), &changes)).into_owned();
                    accepted
                        .push(use_if_accepted(text.parse::<Link>().and_then(|link| link.source.instance())));
                }
            }
            accepted
        },
    );
}

#[test]
fn mutated_and_random_files_never_panic() {
    let bytes = prop_oneof![
        9 => select(SEEDS.to_vec()).prop_map(Vec::from),
        1 => proptest::collection::vec(any::<u8>(), 0..60),
    ];
    let formats = proptest::option::weighted(0.3, select(Format::ALL));
    let columns =
        select(vec!["", "", "", "x=1,y=2", "weight=1,id=1,lat=2", "customer=1,site=2,distance=3,x=-"]);
    let second_files =
        proptest::option::weighted(0.3, (select(Part::ALL), select(SEEDS.to_vec()), mutations()));
    let inputs = (bytes, mutations(), formats, columns, second_files, any::<[bool; 4]>());
    sweep(20_000, 0.04, inputs, |(bytes, changes, format, columns, second_file, choices)| {
        let bytes = mutated(bytes, &changes);
        let mut input = Input::new("t");
        input.format = format;
        input.columns = columns.parse().unwrap();
        assert!(input.preview(&bytes).is_none_or(|preview| preview.fields.len() == preview.headings.len()));
        let mut import = Import::new(vec![File::new(input.clone(), bytes)]);
        if let Some((part, seed, changes)) = second_file {
            input.part = part;
            input.format = None;
            import.files.push(File::new(input, mutated(seed.into(), &changes)));
            import.sparse = choices[0];
            import.cutoff = choices[1].then_some(2.0);
            import.candidates = choices[2].then_some(1);
            import.blank_weight = choices[3].then_some(1.0);
        }
        vec![use_if_accepted(import.read().map(|reading| reading.instance))]
    });
}

#[test]
fn mutated_visits_never_panic() {
    let places = "id,x,y,attractiveness\nA,0,0,1\nB,9,1,30\nC,4,7,200\nD,1e1,3,5";
    let visits = "customer,store,visits\nA,B,9\nA,C,2\nA,D,1\nB,D,3\nB,B,30\nB,C,1e1\nD,C,2\nD,B,4\nD,D,20";
    let inputs = (mutations(), mutations(), select(vec!["huff:2", "huff:9,0.5", "mnl:1"]));
    sweep(5_000, 0.03, inputs, |(of_places, of_visits, rule)| {
        let mut import =
            import(&[("p", mutated(places.into(), &of_places)), ("v", mutated(visits.into(), &of_visits))]);
        import.files[1].input.part = Part::Visits;
        let fitted =
            import.read().and_then(|reading| reading.visits.unwrap().fit(rule.parse().unwrap(), None));
        match &fitted {
            Ok(fit) => assert!(
                fit.decay > 0.0 && fit.decay_error.is_finite() && fit.log_likelihood <= 1e-9,
                "{fit:?}"
            ),
            Err(error) => assert!(!error.to_string().contains("NaN"), "{error}"),
        }
        vec![fitted.is_ok()]
    });
}

/// The files of a workbook, to be changed before they are zipped again: a changed archive only fails its checksum.
fn xlsx_parts() -> Vec<(String, Vec<u8>)> {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["x", "y"]).unwrap().write_row(1, 0, [1, 2]).unwrap();
    sheet.write_formula(2, 0, "A2").unwrap().write(2, 1, 3).unwrap().set_row_hidden(2).unwrap();
    let parts =
        unzip(&book.save_to_buffer().unwrap()).into_iter().map(|(name, text)| (name, text.into_bytes()));
    parts.filter(|(name, _)| !name.contains("theme") && !name.contains("docProps")).collect()
}

#[test]
fn mutated_workbooks_and_layers_never_panic() {
    let workbook = xlsx_parts();
    sweep(3_000, 0.2, (mutations(), any::<Index>()), |(changes, part)| {
        let changed = |name: &str| mutated(fixture(name), &changes);
        let mut xlsx: Vec<_> = workbook.iter().map(|(name, bytes)| (name.as_str(), bytes.clone())).collect();
        let mut shapefile = ["zones.shp", "zones.dbf", "zones.prj", "zones.shx", "zones.cpg"]
            .map(|name| (name, fixture(name)));
        for files in [&mut xlsx[..], &mut shapefile] {
            let (_, bytes) = part.get_mut(files);
            *bytes = mutated(bytes.clone(), &changes);
        }
        let imports = [
            one(zip(&xlsx, zip::CompressionMethod::Stored)),
            one(changed("towns.xls")),
            one(ods(&changed("content.xml"))),
            one(changed("towns.kml")),
            one(changed("town.gpkg")),
            import(&shapefile),
        ];
        imports.iter().map(|import| use_if_accepted(import.read().map(|reading| reading.instance))).collect()
    });
}
