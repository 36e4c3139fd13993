//! Files in different coordinate systems.

use crate::common::*;
use foothold::*;

/// An EPSG code, a position in that system, and where PROJ 9 puts it on WGS 84.
const BY_PROJ: [(u32, [i32; 2], [f64; 2]); 15] = [
    (27700, [433030, 433860], [-1.5000013, 53.8000004]),
    (28992, [135321, 456900], [5.0999968, 52.0999961]),
    (2154, [652302, 6861303], [2.3500059, 48.8500025]),
    (25832, [565591, 5933912], [9.9900009, 53.5499985]),
    (2056, [2600865, 1199880], [7.4499950, 46.9500029]),
    (3006, [674648, 6580825], [18.0700024, 59.3300038]),
    (3067, [385700, 6672127], [24.9399923, 60.1700022]),
    (2180, [637231, 486786], [21.0099985, 52.2299965]),
    (2157, [715846, 734720], [-6.2599992, 53.3499970]),
    (3763, [-87567, -104794], [-9.1399985, 38.7199960]),
    (2193, [1749046, 5427521], [174.7800024, -41.2900034]),
    (2263, [989791, 212523], [-73.9800017, 40.7500013]),
    (6677, [-12066, -33275], [139.6999999, 35.7000031]),
    (3035, [4321000, 2987511], [10.0000000, 50.0000039]),
    (31370, [148679, 171067], [4.3499936, 50.8500017]),
];

const BRITISH_GRID: &str = r#"PROJCS[\"British_National_Grid\",GEOGCS[\"GCS_OSGB_1936\",DATUM[\"D_OSGB_1936\",SPHEROID[\"Airy_1830\",6377563.396,299.3249646]],PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]],PROJECTION[\"Transverse_Mercator\"],PARAMETER[\"False_Easting\",400000.0],PARAMETER[\"False_Northing\",-100000.0],PARAMETER[\"Central_Meridian\",-2.0],PARAMETER[\"Scale_Factor\",0.9996012717],PARAMETER[\"Latitude_Of_Origin\",49.0],UNIT[\"Meter\",1.0]]"#;

fn metres_from(import: &Import, [lon, lat]: [f64; 2]) -> f64 {
    let [x, y] = import.read().unwrap().instance.points()[0].position.unwrap();
    111_200.0 * ((x - lon) * lat.to_radians().cos()).hypot(y - lat)
}

fn beside_degrees(customers: &str, [lon, lat]: [f64; 2]) -> Import {
    import(&[("customers", customers), ("stores", &format!("lon,lat\n{lon},{lat}"))])
}

#[test]
fn positions_agree_with_proj_to_a_metre() {
    for (code, [x, y], known) in BY_PROJ {
        let mut files = beside_degrees(&format!("x,y\n{x},{y}"), known);
        assert!(refusal(&files).contains("--crs customers:CODE"));
        files.files[0].input.crs = Some(code.to_string());
        assert!(metres_from(&files, known) < 1.0, "EPSG:{code}: {} m", metres_from(&files, known));
        assert_eq!(warnings(&files), "");
    }
}

#[test]
fn a_datum_is_found_by_its_name_or_warned_of() {
    let (_, [x, y], known) = BY_PROJ[0];
    let layer = |system: &str| {
        format!(
            r#"{{"crs":"{system}","features":[{{"geometry":{{"type":"Point","coordinates":[{x},{y}]}}}}]}}"#
        )
    };
    assert!(metres_from(&beside_degrees(&layer(BRITISH_GRID), known), known) < 1.0);
    let mut unknown = beside_degrees(&layer(&BRITISH_GRID.replace("D_OSGB", "D_Other")), known);
    assert!(warnings(&unknown).contains("its datum is not known"));
    unknown.files[0].input.crs = Some("EPSG:27700".into());
    assert!(metres_from(&unknown, known) < 1.0);

    // One system in two spellings stays planar, and goes on the world map on request.
    let both = import(&[("customers", layer(BRITISH_GRID)), ("stores", layer("EPSG:27700"))]);
    assert!(!both.read().unwrap().instance.is_geographic());
    assert!(remedied(both, "Put it on the world map").is_geographic());
}

#[test]
fn a_code_that_is_unknown_or_of_no_use_is_reported() {
    let with_code = |text: &str, code: &str| {
        let mut files = one(text);
        files.files[0].input.crs = Some(code.into());
        files
    };
    assert!(refusal(&with_code("x,y\n1,2", "12")).contains("no known EPSG code"));
    assert!(warnings(&with_code("lon,lat\n1,2", "27700")).contains("the EPSG code is not used"));
    assert_eq!(positions(&with_code("x,y\n111319.49,0", "3857").read().unwrap().instance), [[1.0, 0.0]]);
}
