//! Tables as data frames, census offices, GIS programs and routers write them.

use crate::common::*;
use foothold::*;
use proptest::prelude::*;

type Cells = Vec<Vec<String>>;

fn text(cells: &Cells) -> String {
    cells.iter().map(|row| row.join(",") + "\n").collect()
}

/// Twelve towns and five plots, as a table of towns, a matrix and a distance list.
fn layouts(seed: u64) -> [Cells; 3] {
    let points = format!("uniform,12,5,5000,{seed}")
        .parse::<Generator>()
        .unwrap()
        .generate()
        .unwrap()
        .points()
        .to_vec();
    let (towns, plots) = points.split_at(12);
    let name = |kind: &str, index: usize| {
        format!(
            "{}{kind}",
            ["Ash", "Elm", "Oak", "Fir", "Yew", "Bay", "Box", "Fig", "Ivy", "Lime", "Pine", "Teak"][index]
        )
    };
    let apart = |town: usize, plot: usize| {
        let [[x, y], [u, v]] = [&towns[town], &plots[plot]].map(|point| point.position.unwrap());
        format!("{:.1}", (x - u).hypot(y - v))
    };
    let header = |words: &str| words.split(' ').map(String::from).collect::<Vec<_>>();
    let table = (0..12).map(|k| {
        [name("ton", k)]
            .into_iter()
            .chain(
                towns[k]
                    .position
                    .unwrap()
                    .into_iter()
                    .chain([towns[k].weight])
                    .map(|value| value.to_string()),
            )
            .collect()
    });
    let matrix =
        (0..12).map(|k| [name("ton", k)].into_iter().chain((0..5).map(|plot| apart(k, plot))).collect());
    let list =
        (0..60).map(|pair| vec![name("ton", pair / 5), name("field", pair % 5), apart(pair / 5, pair % 5)]);
    let plots = ["name".into()].into_iter().chain((0..5).map(|plot| name("field", plot))).collect();
    [
        [header("name x y population")].into_iter().chain(table).collect(),
        [plots].into_iter().chain(matrix).collect(),
        [header("origin destination minutes")].into_iter().chain(list).collect(),
    ]
}

fn disturb(cells: &mut Cells, kind: usize, place: usize) {
    let place = place % (cells[0].len() + 1);
    let mut insert = |place: usize, heading: &str, cell: &dyn Fn(usize) -> String| {
        cells
            .iter_mut()
            .enumerate()
            .for_each(|(row, cells)| cells.insert(place, if row == 0 { heading.into() } else { cell(row) }));
    };
    match kind {
        0 => insert(0, "", &|row| (row - 1).to_string()),
        1 => insert(place, ["fid", "Unnamed: 0", "n", "OBJECTID"][place % 4], &|row| row.to_string()),
        2 => insert(place, ["zone_id", "ZoneCode", "Ref No"][place % 3], &|row| (7 * row + 100).to_string()),
        3 => insert(place, "remarks", &|row| ["", "see above", "rural"][row % 3].into()),
        4 => cells[1..].sort_by_key(|row| row.last().unwrap().chars().rev().collect::<String>()),
        _ => {
            *cells = (0..cells[0].len())
                .map(|column| cells.iter().map(|row| row[column].clone()).collect())
                .collect()
        }
    }
}

/// The optimum, or nothing if the reading is refused or warned of.
fn silent_value(import: &Import) -> Option<f64> {
    let reading =
        import.read().ok().filter(|reading| reading.notes.iter().all(|note| !note.may_change_answer))?;
    Some(solve(&reading.instance, &Settings::new(2, 2)).ok()?.follower_demand)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_disturbance_changes_the_result_silently(seed in 1..50u64, layout in 0..3usize, changes in proptest::collection::vec((0..6usize, 0..9usize), 1..3)) {
        let mut tables = layouts(seed);
        let value = |tables: &[Cells; 3]| {
            let files = [("customers", text(&tables[0])), ("distances", text(&tables[layout]))];
            silent_value(&import(&files[..1 + layout.min(1)]))
        };
        let clean = value(&tables);
        prop_assert!(clean.is_some());
        for &(kind, place) in &changes { disturb(&mut tables[layout], kind, place); }
        prop_assert!(value(&tables).is_none_or(|found| Some(found) == clean), "{}", text(&tables[layout]));
    }
}

#[test]
fn a_matrix_is_read_past_its_index_and_ids_and_turned_on_request() {
    let [towns, mut matrix, _] = layouts(1);
    let joined = |matrix: &Cells| import(&[("customers", text(&towns)), ("distances", text(matrix))]);
    let clean = joined(&matrix).read().unwrap().instance;
    let mut turned = matrix.clone();
    disturb(&mut turned, 5, 0);
    assert_eq!(remedied(joined(&turned), "Read the rows as sites"), clean);
    disturb(&mut matrix, 0, 0);
    disturb(&mut matrix, 2, 3);
    let reading = joined(&matrix).read().unwrap();
    assert_eq!((reading.files[1].unused().as_str(), reading.instance), ("column 1, zone_id", clean));
}

#[test]
fn a_table_of_attributes_is_no_matrix() {
    let rows: String = (0..12)
        .map(|row| {
            format!(
                "{row},Town{},{},{},{}\n",
                (b'a' + row as u8) as char,
                900 + 371 * row % 1700,
                30 + row * 7 % 20,
                20_000 + 977 * row
            )
        })
        .collect();
    for header in [",name,people_total,age,income", ",name,2019,2020,2021"] {
        let error = one(format!("{header}\n{rows}")).read().unwrap_err();
        assert!(error.remedies().iter().all(|remedy| remedy.option != ReadOption::Format), "{error}");
    }
}

#[test]
fn a_wrong_join_shows_on_the_map() {
    let [towns, mut matrix, _] = layouts(2);
    let header = matrix[0].clone();
    let points = "uniform,12,5,5000,2".parse::<Generator>().unwrap().generate().unwrap().points().to_vec();
    let plots: String = header[1..]
        .iter()
        .zip(&points[12..])
        .map(|(name, point)| {
            format!("{name},{},{}\n", point.position.unwrap()[0], point.position.unwrap()[1])
        })
        .collect();
    let joined = |matrix: &Cells| {
        import(&[
            ("customers", text(&towns)),
            ("sites", format!("name,x,y\n{plots}")),
            ("distances", text(matrix)),
        ])
    };
    assert_eq!(warnings(&joined(&matrix)), "");
    let mut shuffled = matrix.clone();
    shuffled[0][1..].rotate_left(2);
    assert!(warnings(&joined(&shuffled)).contains("hardly grow"));
    let farthest = (1..6).max_by_key(|&plot| matrix[1][plot].parse::<f64>().unwrap() as u64).unwrap();
    for (filler, title) in [("0", "Count 0 as no route"), ("-1", "Count -1 as no route")] {
        matrix[1][farthest] = filler.into();
        assert_eq!(distances(&remedied(joined(&matrix), title))[0][farthest - 1], f64::INFINITY);
    }
}

#[test]
fn census_tables_and_names_with_spaces() {
    let expected = instance("id,x,y,weight,name\n1,2,3,40,Old Ash\n2,5,6,70,Elm\n3,8,9,10,New Oak Bay");
    for table in [
        "id x y weight name\n1 2 3 40 Old Ash\n2 5 6 70 Elm\n3 8 9 10 New Oak Bay",
        "People by area\n\nid,x,y,weight,name\nid,East,North,All people,Area\n1,2,3,40,Old Ash\n2,5,6,70,Elm\n3,8,9,10,New Oak Bay\n\nSmall counts were changed.",
        "Towns,in 2020,,\nid,WKT,weight,name\n1,POINT (2 3),40,Old Ash\n2,\"POLYGON ((4 5, 6 5, 6 7, 4 7, 4 5))\",70,Elm\n3,POINT Z (8 9 1),10,New Oak Bay",
    ] {
        assert_eq!(instance(table).points(), expected.points(), "{table}");
    }
}

#[test]
fn every_routers_table_gives_times_or_distances() {
    for json in [
        r#"{"times":[[1,null],[3,4]],"distances":[[10,null],[30,40]]}"#,
        r#"{"sources_to_targets":{"durations":[[1,null],[3,4]],"distances":[[10,null],[30,40]]}}"#,
        r#"{"sources_to_targets":[[{"time":1,"distance":10},{"time":null}],[{"time":3,"distance":30},{"time":4,"distance":40}]]}"#,
        r#"{"status":"OK","rows":[{"elements":[{"duration":{"value":1},"distance":{"value":10}},{"status":"ZERO_RESULTS"}]},
            {"elements":[{"duration":{"value":3},"distance":{"value":30}},{"duration":{"value":4},"distance":{"value":40}}]}]}"#,
    ] {
        assert_eq!(distances(&instance(json)), [[1.0, f64::INFINITY], [3.0, 4.0]]);
        assert_eq!(distances(&remedied(one(json), "Use its distances"))[1], [30.0, 40.0]);
    }
    assert!(
        refusal(&one(r#"{"status":"REQUEST_DENIED","rows":[],"error_message":"The key is wrong"}"#))
            .contains("The key is wrong")
    );
}

#[test]
fn no_geopackage_in_an_archive_is_passed_over_unseen() {
    let package = fixture("town.gpkg");
    let kml = fixture("towns.kml");
    let zipped = |files: &[(&str, &Vec<u8>)]| one(zip(files, zip::CompressionMethod::Stored));
    assert_eq!(zipped(&[("a.gpkg", &package)]).read().unwrap().instance.total_demand(), 234_010.0);
    assert!(refusal(&zipped(&[("a.gpkg", &package), ("b.gpkg", &package)])).contains("a.gpkg, b.gpkg"));
    let notes = zipped(&[("a.gpkg", &package), ("b.kml", &kml)]).read().unwrap().notes;
    assert!(notes.iter().any(|note| note.may_change_answer && note.text.contains("a.gpkg is not read")));
}

#[test]
fn a_geopackage_has_layers_as_a_workbook_has_sheets() {
    let package = fixture("town.gpkg");
    let blocks = one(&package).read().unwrap();
    assert_eq!(
        (positions(&blocks.instance)[39], blocks.instance.total_demand()),
        ([3900.0, -1950.0], 234_010.0)
    );
    assert_eq!(blocks.files[0].unused(), "a, b, fid");
    let ring = remedied(one(&package), "Read \"ring road\"");
    assert_eq!((positions(&ring), ring.label(0)), (vec![[10.0, 20.0]], "Größe"));

    // Each interior page in turn gets itself as its last child.
    let interior = (1..package.len() / 512).filter(|page| package[512 * page] == 5).collect::<Vec<_>>();
    assert!(!interior.is_empty());
    for page in interior {
        let mut looping = package.clone();
        looping[512 * page + 8..][..4].copy_from_slice(&(page as u32 + 1).to_be_bytes());
        assert!(refusal(&one(looping)).contains("damaged"));
    }
}

#[test]
fn demand_is_joined_to_shapes_by_the_column_that_agrees() {
    let feature = |code: &str, x: u32| {
        format!(
            r#"{{"type":"Feature","properties":{{"GEOID20":"{code}"}},"geometry":{{"type":"Point","coordinates":[{x},50]}}}}"#
        )
    };
    let shapes = [feature("0601", 1), feature("0602", 2), feature("0603", 3)].join("\n");
    let table = "GEO_ID,population\n1400000US0603,30\n1400000US0601,10\n1400000US0602,20";
    let guessed = Import::arranged(import(&[("table.csv", table), ("tracts.geojsonl", &shapes)]).files);
    let weights = |instance: Instance| instance.points().iter().map(|point| point.weight).collect::<Vec<_>>();
    assert_eq!(weights(guessed.read().unwrap().instance), [10.0, 20.0, 30.0]);
    let short = import(&[("customers", &*shapes), ("demand", table.trim_end_matches("\n1400000US0602,20"))]);
    assert!(refusal(&short).contains("0602"));
    assert_eq!(weights(remedied(short, "Count their demand as 0")), [10.0, 0.0, 30.0]);
}

#[test]
fn what_bears_on_the_answer_is_warned_of() {
    let mut branded = import(&[
        ("customers", "x,y\n0,0"),
        ("stores", "x,y,name,brand\n1,1,a,Alder\n2,2,b,ALDER.\n3,3,Alder Express,\n4,4,Alderney,"),
    ]);
    branded.leader_brands = vec!["Alder".into()];
    let roles: Vec<Role> = remedied(branded, "Count them as the leader's").points()[1..]
        .iter()
        .map(|point| point.role)
        .collect();
    assert_eq!(roles, [Role::Leader, Role::Leader, Role::Leader, Role::Follower]);

    let sized =
        import(&[("customers", "x,y\n0,0"), ("sites", "x,y,nutzbar\n1,1,300\n2,2,800")]).read().unwrap();
    let warns = |rule: &str| sized.notes.iter().any(|note| note.warns_under(rule.parse().unwrap()));
    assert!(warns("huff:2") && !warns("binary:0.5"));

    let hours = instance("customer,site,time\nk,A,0.3\nk,B,0.5\nl,A,0.4\nl,B,0.2");
    let mut settings = Settings::new(1, 1);
    settings.rule = "huff:2".parse().unwrap();
    assert!(settings.warning(&hours).unwrap().contains("huff:2,0.02"));
}
