//! Positions in one cell, JSON that is a table, packed tables, and visits in other layouts.

use std::io::Write;

use crate::common::*;
use foothold::*;

#[test]
fn a_position_may_be_written_in_many_ways() {
    for cell in [
        "\"(58.5, 14.25)\"",
        "58°30'N 14°15'E",
        "SRID=4326;POINT(14.25 58.5 0)",
        "PointZM (14.25 58.5 0 1)",
        "0101000020E61000000000000000802C400000000000404D40",
    ] {
        assert_eq!(
            positions(&instance(&format!("name,where,weight\nAsh,{cell},3"))),
            [[14.25, 58.5]],
            "{cell}"
        );
    }
    for table in
        ["name;where\nAsh 1;58.5,14.25", "name\twhere\nAsh 1\t58.5,14.25", "where,name\n\"58.5,14.25\",Ash 1"]
    {
        assert_eq!(positions(&instance(table)), [[14.25, 58.5]], "{table}");
    }
    assert_eq!(positions(&instance("name,lat,lon\nAsh,58°30'0\"S,14°15'W")), [[-14.25, -58.5]]);
    assert!(refusal(&one("name,lat,lon\nAsh,14°15'W,58°30'S")).contains("58°30'S"));
    assert_eq!(positions(&instance("cell,weight\n8928308280fffff,3")), [[-122.418459, 37.776702]]);
    for id in ["CRS3035RES1000mN2987000E4327000", "1kmN2987E4327"] {
        assert_eq!(
            positions(&remedied(one(format!("GRD_ID,TOT_P\n{id},30")), "Use TOT_P as the weight")),
            [[4_327_500.0, 2_987_500.0]]
        );
    }
    assert!(refusal(&one("zone,TOT_P\nab,30\ncd,41\nef,12")).contains("no coordinates"));
}

#[test]
fn json_may_be_a_table() {
    for json in [
        r#"[{"name": "Ash", "population": 3, "location": {"lat": 58.5, "lng": 14.25}}]"#,
        r#"{"elements": [{"type": "way", "id": 1, "nodes": [2], "tags": {"name": "Ash", "population": "3"}}, {"type": "node", "id": 2, "lat": 58.5, "lon": 14.25}]}"#,
        r#"{"spatialReference": {"wkid": 4326}, "features": [{"attributes": {"name": "Ash", "pop": 3}, "geometry": {"rings": [[[14, 58], [14, 59], [14.5, 59], [14.5, 58], [14, 58]]]}}]}"#,
    ] {
        let read = instance(json);
        assert_eq!(
            (positions(&read), read.total_demand(), read.is_geographic()),
            (vec![[14.25, 58.5]], 3.0, true),
            "{json}"
        );
    }
    let routes = r#"[{"destinationIndex": 1, "duration": "9s"}, {"duration": "4s"}]"#;
    assert_eq!(distances(&instance(routes)), [[4.0, 9.0]]);
    assert_eq!(
        distances(&instance(r#"{"status": "finished", "solution": {"times": [[4, 9]]}}"#)),
        [[4.0, 9.0]]
    );
    assert!(
        refusal(&one(r#"{"rows": [{"elements": [{"duration": {"value": 4}}, {"status": "NOT_FOUND"}]}]}"#))
            .contains("NOT_FOUND")
    );
}

#[test]
fn a_table_may_be_packed() {
    let table = "x,y,weight\n1,2,3";
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(table.as_bytes()).unwrap();
    for bytes in [
        gzip.finish().unwrap(),
        zip(&[("README.txt", "Towns."), ("towns.csv", table)], zip::CompressionMethod::Stored),
    ] {
        assert_eq!(read("t", &bytes).unwrap().total_demand(), 3.0);
    }
}

#[test]
fn serial_ids_join_if_they_are_headed_alike() {
    let join = |heading: &str| {
        let layer = format!("{heading},x,y\n1,0,0\n2,1,0\n3,2,0\n4,3,0");
        import(&[("customers", layer), ("demand", format!("{heading},population\n4,40\n1,10\n3,30\n2,20"))])
    };
    let weights: Vec<f64> =
        join("cell_no").read().unwrap().instance.points().iter().map(|point| point.weight).collect();
    assert_eq!(weights, [10.0, 20.0, 30.0, 40.0]);
    assert!(refusal(&join("fid")).contains("id=NAME"));
    assert_eq!(site_labels(&instance("City,Store_Name,x,y\nAsh,Fennel 1,0,0")), ["Fennel 1"]);
}

#[test]
fn visits_may_be_in_any_layout_but_need_every_choice() {
    let market = "id,x,y,role\nk,0,0,both\nl,4,0,customer\nm,9,0,customer\nA,1,1,follower\nB,7,1,follower";
    let with = |visits: &str| import(&[("customers", market), ("visits", visits)]);
    let likelihood = |visits: &str| {
        with(visits)
            .read()
            .unwrap()
            .visits
            .unwrap()
            .fit("huff:2".parse().unwrap(), None)
            .unwrap()
            .log_likelihood
    };
    let pairs = "customer,store,visits\nk,A,9\nk,B,1\nl,A,4\nl,B,5\nm,B,8";
    for layout in [
        "zone,A,B\nk,9,1\nl,4,5\nm,,8",
        "store,k,l,m\nA,9,4,0\nB,1,5,8",
        "store,store_zone,homes\nA,k,\"{\"\"k\"\":9,\"\"l\"\":4}\"\nB,m,\"{\"\"k\"\":1,\"\"l\"\":5,\"\"m\"\":8}\"",
        &format!("{pairs}\nfar,A,2"),
    ] {
        assert_eq!(likelihood(layout), likelihood(pairs), "{layout}");
    }
    assert!(refusal(&with(&format!("{pairs}\nfar,A,200"))).contains("no customer has the id"));
    assert!(!refusal(&with("shop,area,visits\nA,k,13\nB,m,14")).contains("customer=area"));

    let visited = "customer,store,visits,distance\nk,A,9,1\nl,A,4,3\nl,B,5,3\nm,B,8,2\nm,C,2,5";
    let mut flat = import(&[("customers", visited), ("visits", visited)]);
    assert!(!refusal(&flat).contains("--sparse"));
    flat.sparse = true;
    assert!(refusal(&flat).contains("only the pairs that were visited have distances"));
}
