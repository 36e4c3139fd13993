//! Layers from a GIS. GDAL wrote the shapefile in `fixtures/`.

use crate::common::*;
use foothold::*;
use zip::CompressionMethod::Deflated;

fn layer(system: &str, geometries: &[&str]) -> String {
    let features: Vec<String> =
        geometries.iter().map(|geometry| format!(r#"{{"geometry":{{"type":{geometry}}}}}"#)).collect();
    let crs = if system.is_empty() {
        serde_json::Value::Null
    } else {
        serde_json::json!({"properties": {"name": system}})
    };
    format!(r#"{{"type":"FeatureCollection","crs":{crs},"features":[{}]}}"#, features.join(","))
}

fn point_in(system: &str, position: &str) -> String {
    layer(system, &[&format!(r#""Point","coordinates":{position}"#)])
}

#[test]
fn every_geographic_system_is_degrees() {
    let text =
        r#"GEOGCS["GCS_JGD_2011",DATUM["D",SPHEROID["GRS_1980",6378137.0,298.25]],UNIT["Degree",0.0174]]"#;
    for system in [
        "",
        "EPSG:4326",
        "urn:ogc:def:crs:EPSG::4619",
        "urn:ogc:def:crs:EPSG:6.6:7844",
        "epsg:6668",
        "EPSG:4258+5773",
        "OGC:CRS27",
        "ESRI:104199",
        text,
    ] {
        let found = instance(&point_in(system, "[10,50]"));
        assert_eq!(
            (found.metric(), positions(&found)),
            (&Metric::GreatCircle, vec![[10.0, 50.0]]),
            "{system}"
        );
    }
    for system in [
        "EPSG:3857",
        "EPSG:900913",
        "ESRI:102100",
        r#"PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984"]]"#,
    ] {
        assert_eq!(
            positions(&instance(&point_in(system, "[1113194.9079,6446275.841]"))),
            [[10.0, 50.0]],
            "{system}"
        );
    }
    assert_eq!(positions(&instance(&point_in("EPSG:4807", "[0,50]"))), [[2.337229, 45.0]]);
    for system in
        ["EPSG:25832", "EPSG:4087", "EPSG:2154", r#"PROJCS["UTM",GEOGCS["WGS 84",AUTHORITY["EPSG","4326"]]]"#]
    {
        assert_eq!(instance(&point_in(system, "[10,50]")).metric(), &Metric::Euclidean, "{system}");
    }
}

#[test]
fn a_system_that_is_not_known_is_refused_beside_another() {
    let pair = |one: &str, other: &str| {
        import(&[("customers", point_in(one, "[10,50]")), ("stores", point_in(other, "[10,50]"))])
    };
    let error = refusal(&pair("EPSG:25832", "EPSG:1"));
    assert!(
        error.contains("EPSG:25832") && error.contains("EPSG:1)") && error.contains("--crs stores:CODE"),
        "{error}"
    );
    assert!(
        refusal(&pair("EPSG:3857", "EPSG:1")).contains("Web Mercator), but the stores have x and y (EPSG:1)")
    );
    assert_eq!(warnings(&pair("EPSG:4619", "")), "");
    let mixed = import(&[("customers", "lon,lat\n10,50"), ("stores", "X,Y\n10.5,50.5")]);
    assert_eq!(positions(&remedied(mixed, "Read x and y as degrees")), [[10.0, 50.0], [10.5, 50.5]]);
    assert!(
        warnings(&import(&[("customers", "lon,lat\n10,50\n11,51"), ("stores", "lon,lat\n50,10")]))
            .contains("far from all the customers")
    );
}

#[test]
fn a_polygon_counts_as_its_centroid() {
    let shapes = [
        r#""Polygon","coordinates":[[[0,0],[4,0],[4,1],[4,2],[4,4],[0,4],[0,0]],[[0,0],[2,0],[2,4],[0,4]]]"#,
        r#""MultiPolygon","coordinates":[[[[0,0],[0,1],[1,1],[1,0]]],[[[4,0],[7,0],[7,1],[4,1]]]]"#,
        r#""Polygon","coordinates":[[[179,0],[-179.5,0],[-179.5,1],[179,1]]]"#,
        r#""MultiPoint","coordinates":[[1,2],[3,4]]"#,
        r#""GeometryCollection","geometries":[{"type":"Point","coordinates":[5,6]}]"#,
    ];
    assert_eq!(
        positions(&instance(&layer("", &shapes))),
        [[3.0, 2.0], [4.25, 0.5], [179.75, 0.5], [2.0, 3.0], [5.0, 6.0]]
    );
    assert!(warnings(&one(layer("", &shapes))).contains("1 feature of several points"));
    assert!(
        refusal(&one(r#"{"features":[{"geometry":null,"properties":{"weight":2}}]}"#))
            .contains("feature 1: this feature has no geometry")
    );
}

#[test]
fn kml_and_kmz() {
    let kml = fixture("towns.kml");
    let expected = instance("name,lon,lat,pop\nAsh & Elm,1,2,5\nMünd,3,2,7");
    assert_eq!(read("t", &kml), Ok(expected.clone()));
    assert_eq!(read("t", &zip(&[("doc.kml", &kml)], Deflated)), Ok(expected));
    assert!(refusal(&one(&kml[..kml.len() - 30])).contains("export it again"));
    assert!(refusal(&one("<kml><NetworkLink/></kml>")).contains("only links"));
}

#[test]
fn a_shapefile_with_its_sisters_or_zipped() {
    let files =
        ["zones.shp", "zones.dbf", "zones.prj", "zones.shx", "zones.cpg"].map(|name| (name, fixture(name)));
    let expected = instance("id,name,x,y,pop\n007,Łódź,500003,2,16777217\n008,Poznań,500010.5,0.5,2.5");
    for import in [import(&files), one(zip(&files, Deflated))] {
        let found = import.read().unwrap().instance;
        assert_eq!(found.points(), expected.points());
        let exported = export::sites_geojson(
            &found,
            &Game::new(&found, &Settings::default()).unwrap().market(&[], &[]).unwrap(),
        );
        assert!(exported.contains("ETRS_1989_UTM_Zone_32N"), "{exported}");
    }
    assert!(warnings(&import(&files[..1])).contains("no .dbf"));
    assert!(refusal(&import(&files[1..2])).contains("together with the .shp"));
    let two_layers = one(zip(
        &[("a/one.shp", &files[0].1), ("a/zones.shp", &files[0].1), ("a/ZONES.DBF", &files[1].1)],
        Deflated,
    ));
    assert_eq!(remedied(two_layers, "Read \"zones\"").total_demand(), expected.total_demand());
}

#[test]
fn exports_keep_their_system() {
    for (system, written) in
        [("EPSG:25832", "EPSG:25832"), ("EPSG:4619", "EPSG:4619"), ("planar", "LOCAL_CS["), ("EPSG:3857", "")]
    {
        let found = instance(&point_in(system, "[10,50]"));
        let market = Game::new(&found, &Settings::default()).unwrap().market(&[], &[]).unwrap();
        let exported = export::customers_geojson(&found, &market);
        assert!(exported.contains(written) && exported.contains("crs") != written.is_empty(), "{exported}");
        assert_eq!(instance(&exported).metric(), found.metric());
    }
}

#[test]
fn deep_nesting_is_refused() {
    assert!(refusal(&one("<kml>".repeat(1_000_000))).contains("nested more than 100 deep"));
    assert!(refusal(&one("[".repeat(1_000_000))).contains("recursion limit"));
    assert!(refusal(&one(r#"{"features":"#.repeat(100_000))).contains("recursion limit"));
}
