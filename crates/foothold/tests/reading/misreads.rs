//! Tables that could be misread: nothing vanishes, and every doubt has a remedy that works.

use crate::common::*;
use foothold::*;

#[test]
fn a_failed_formula_is_data_in_any_language_and_any_row() {
    for failure in ["#N/A", "#REF!", "#DIV/0!", "#NV", "#WERT!", "#¡VALOR!", "#NAME?", "#Н/Д"] {
        for table in [
            format!("lon,lat,pop\n1,2,3\n{failure},{failure},4\n5,6,7"),
            format!("{failure} 2 3\n4 5 6\n7 8 9"),
        ] {
            assert!(refusal(&one(&table)).contains(&format!("spreadsheet error \"{failure}\"")), "{table}");
        }
        assert_eq!(instance(&format!("name,x,y,pop\n{failure},1,2,3\nb,4,5,6")).total_demand(), 9.0);
    }
}

#[test]
fn a_skipped_row_that_looks_like_data_is_a_warning() {
    for row in ["# 5 Main St,7,8,9", "//c,7,8,9", "% c,7,8,9"] {
        assert!(
            warnings(&one(format!("name,x,y,pop\na,1,2,3\n{row}\nb,4,5,6"))).starts_with("line 3"),
            "{row}"
        );
    }
    assert!(warnings(&one("x y pop\n1 2 3\n#7 8 9")).contains("looks like data"));
    assert!(warnings(&one("# c,7,8,9\nname,x,y,pop\na,1,2,3")).contains("looks like data"));
    assert_eq!(
        warnings(&one("Towns in 2020\nname,x,y,pop\na,1,2,3\n# from the census of 2020\nb,4,5,6")),
        ""
    );
}

#[test]
fn each_remedy_does_what_it_says() {
    let degrees = instance("lon,lat\n17.31,61.65\n17.76,61.73");
    assert_eq!(remedied(one("X,Y\n17.31,61.65\n17.76,61.73"), "Read as degrees"), degrees);
    assert_eq!(
        positions(&remedied(one("X,Y\n37.5,-122.5\n37.25,-122.25"), "Read as degrees"))[0],
        [-122.5, 37.5]
    );
    assert_eq!(
        positions(&remedied(one("lon,lat\n37.5,-122.5"), "Swap longitude and latitude")),
        [[-122.5, 37.5]]
    );
    assert_eq!(remedied(one("lon,lat\n500100,6100200"), "Read as planar"), instance("x,y\n500100,6100200"));
    assert_eq!(remedied(one("x,y,pop\n1,2,5\n3,4,\n5,6,NA"), "Count blanks as 0").total_demand(), 5.0);
    assert_eq!(
        remedied(one("x,y,ZIP,POP2000\n1,2,9,5\n3,4,8,6"), "Use POP2000 as the weight").total_demand(),
        11.0
    );
    assert_eq!(remedied(one("x,y,demand,pop\n1,2,3,4"), "Use pop as the weight").total_demand(), 4.0);
    assert_eq!(
        site_labels(&remedied(one("id,name,x,y\n1,A,0,0\n1,B,1,1"), "Do without these ids")),
        ["A", "B"]
    );
    assert_eq!(remedied(one("x,y,role\n1,2,manager"), "Ignore this column").sites().len(), 1);
    assert_eq!(positions(&remedied(one("x;y\n1,234;5"), "Read decimal commas")), [[1.234, 5.0]]);
    assert_eq!(
        distances(&remedied(one("0 1 2 3\n1 0 2 3\n2 2 0 3\n3 3 3 0"), "Read as a distance matrix"))[1],
        [1.0, 0.0, 2.0, 3.0]
    );
    let stores = "storenum,STORENAME,x,y,pop\n8,North,0,0,1\n3,South,1,1,1";
    assert!(one(stores).read().unwrap().summary.contains("row number"));
    assert_eq!(site_labels(&remedied(one(stores), "Use storenum as the id")), ["8", "3"]);
    assert_eq!(site_labels(&remedied(one(stores), "Use STORENAME as the name")), ["North", "South"]);
}

#[test]
fn only_real_doubts_are_warnings() {
    for plain in [
        "x,y\n0.25,0.5\n0.75,0.125",
        "x,y\n17,61\n18,62",
        "x,y\n0.5,1.5\n30.5,28.5",
        "x,y,OBJECTID\n500.5,7.5,1\n600.5,8.5,2",
    ] {
        assert_eq!(warnings(&one(plain)), "", "{plain}");
    }
    assert!(warnings(&one("x,y,POP2000\n1,2,3")).starts_with("no weight column"));
}

#[test]
fn a_message_has_no_flag_and_its_remedies_have_theirs() {
    let error = one("name,x,y,pop\n --format,1,2,").read().unwrap_err();
    assert_eq!(error.message(), "t, line 2, column pop: the cell is empty, and needs a number");
    assert_eq!(error.to_string(), error.message() + "; count blanks as 0 with --blank-weight 0");
    let notes = one("x,y,it's $5\n1,2,3").read().unwrap().notes;
    assert_eq!(notes[0].remedies[0].flag(), r"--columns 'weight=it'\''s $5'");
}

#[test]
fn what_is_named_is_used_or_reported() {
    let mut list = one("from,to,km,kind,note\nk,A,1,site,x\nk,B,2,leader,y");
    list.files[0].input.columns = "role=kind,name=note".parse().unwrap();
    assert!(list.read().unwrap().instance.has_stores(Role::Leader));
    assert!(warnings(&list).contains("\"note\" is not used"));
    assert!(
        refusal(&one("from,to,km,role\nk,A,1,site\nl,A,2,leader"))
            .contains("site \"A\" has the role site on line 2")
    );
    assert!(warnings(&one("km,A,B,role\nA,0,1,site\nB,1,0,leader")).contains("\"role\" is not used"));

    let mut points = one("x,y\n1,2");
    points.sparse = true;
    points.blank_weight = Some(0.0);
    points.visible_rows = true;
    points.files[0].input.sheet = Some("A".into());
    assert_eq!(warnings(&points).lines().count(), 4);

    let vrp = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nDEMAND_SECTION\n2 7\n1 0\nDEPOT_SECTION\n1\n-1";
    assert_eq!(instance(vrp).points().iter().map(|point| point.weight).collect::<Vec<_>>(), [0.0, 7.0]);
    assert!(refusal(&one(vrp.replace("2 7\n", ""))).contains("no row for the node \"2\""));
}

#[test]
fn a_count_line_above_a_table_is_no_point() {
    let mut counted = one("2 1\n10 20 9 5\n30 40 9 6");
    counted.files[0].input.format = Some(Format::Points);
    counted.files[0].input.columns = "x=1,y=2,weight=4".parse().unwrap();
    assert_eq!(counted.read().unwrap().instance, instance("x,y,weight\n10,20,5\n30,40,6"));
}

#[test]
fn a_format_that_is_not_read_is_named_with_no_remedy() {
    let cases: [(&[u8], &str); 7] = [
        (b"SQLite format 3\0", "GeoPackage"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"<?xml version='1.0'?><gpx><wpt lat='1' lon='2'/></gpx>", "GPX"),
        (b"<!DOCTYPE html>\n<html>1,2\n3,4", "web page"),
        (br#"{"type":"Topology"}"#, "TopoJSON"),
        (b"```json\n{\"type\": \"FeatureCollection\"}", "other text before it"),
        (&zip(&[("a.gdb/a1.gdbtable", "")], zip::CompressionMethod::Stored), "geodatabase"),
    ];
    for (bytes, name) in cases {
        let error = one(bytes).read().unwrap_err();
        assert!(error.message().contains(name) && error.remedies().is_empty(), "{error}");
    }
}

#[test]
fn a_refusal_names_the_cause_and_not_what_follows_from_it() {
    assert!(refusal(&one("x,y,weight,role\n0,0,5,both\n1,1,,sight")).contains("unknown role \"sight\""));
    assert!(refusal(&one("from_id,to_id,travel_time\n")).contains("a header but no rows"));
}

#[test]
fn a_routers_negative_distances_are_never_taken_as_they_are() {
    let table = |value: f64| format!(r#"{{"durations":[[0,5],[7,0]],"distances":[[0,{value}],[60,0]]}}"#);
    let by_distance = |value| {
        let mut import = one(table(value).into_bytes());
        import.files[0].input.columns = "distance=distances".parse().unwrap();
        import.read()
    };
    let rounded = by_distance(-0.1).unwrap();
    assert_eq!(rounded.instance.metric(), &Metric::Matrix([0.0, 0.0, 60.0, 0.0].into()));
    assert!(rounded.notes.iter().any(|note| note.may_change_answer && note.text.contains("below 0")));
    let error = by_distance(-86.8).unwrap_err().to_string();
    assert!(
        error.contains("row 1") && error.contains("-86.8") && error.contains("distance=durations"),
        "{error}"
    );
}
