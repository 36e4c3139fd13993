//! Travel times on small invented networks, against times worked out by hand.

use crate::common::*;
use foothold::*;

/// A kilometre along the equator.
const DEGREES_PER_KM: f64 = 0.008_993_203_637;

fn tags(list: &str) -> String {
    let tag =
        |pair: &str| pair.split_once('=').map(|(key, value)| format!(r#"<tag k="{key}" v="{value}"/>"#));
    list.split(',').filter_map(tag).collect()
}

/// Nodes 1 to 4 lie a kilometre apart from west to east. A residential detour of 3 km leads from 2 by 5 and 6 to 3.
/// The way from 2 by 7 to 3 has the given tags, and so has node 7, halfway along it.
fn town(way_tags: &str, node_tags: &str) -> String {
    let nodes = [
        [0.0, 0.0],
        [1.0, 0.0],
        [2.0, 0.0],
        [3.0, 0.0],
        [1.0, 1.0],
        [2.0, 1.0],
        [1.5, 0.0],
        [0.0, 0.3],
        [0.2, 0.3],
    ];
    let node = |(id, place): (usize, [f64; 2])| {
        let [lon, lat] = place.map(|km| km * DEGREES_PER_KM);
        format!(
            r#"<node id="{id}" lon="{lon}" lat="{lat}">{}</node>"#,
            tags(if id == 7 { node_tags } else { "" })
        )
    };
    let way = |(nodes, list): (&[u32], &str)| {
        let nodes: String = nodes.iter().map(|node| format!(r#"<nd ref="{node}"/>"#)).collect();
        format!(r#"<way id="1">{nodes}{}</way>"#, tags(list))
    };
    let street = "highway=residential";
    // 8 to 9 is an island, and node 99 lies beyond the extract's border, so 4 and 1 are not joined.
    let ways: [(&[u32], &str); 6] = [
        (&[1, 2], street),
        (&[3, 4], street),
        (&[2, 5, 6, 3], street),
        (&[2, 7, 3], way_tags),
        (&[8, 9], street),
        (&[4, 99, 1], "highway=trunk"),
    ];
    format!("<osm>{}{}</osm>", (1..).zip(nodes).map(node).collect::<String>(), ways.map(way).concat())
}

fn market(places: &[[f64; 2]], extract: impl AsRef<[u8]>) -> Import {
    let rows: String =
        places.iter().map(|[x, y]| format!("\n{},{}", x * DEGREES_PER_KM, y * DEGREES_PER_KM)).collect();
    import(&[("customers", format!("lon,lat{rows}").as_bytes()), ("roads", extract.as_ref())])
}

/// From the first place to the second, and back.
#[track_caller]
fn assert_minutes(files: &Import, expected: [f64; 2]) {
    let times = distances(&files.read().unwrap().instance);
    let found = [times[0][1], times[1][0]];
    assert!((0..2).all(|way| (found[way] - expected[way]).abs() < 0.002), "{found:?} is not {expected:?}");
}

const ENDS: [[f64; 2]; 2] = [[0.5, 0.0], [2.5, 0.0]];
/// Two junctions, in minutes.
const JUNCTIONS: f64 = 1.0 / 60.0;
/// Half a kilometre at each end at 25 km/h, and two junctions.
const AROUND: f64 = 2.4 + JUNCTIONS;
const DETOUR: f64 = AROUND + 7.2;

#[test]
fn every_rule_of_the_road_counts() {
    let direct = |kmh: f64| AROUND + 60.0 / kmh;
    for (way, node, expected) in [
        ("highway=tertiary", "", [direct(40.0); 2]),
        ("highway=tertiary_link", "", [direct(20.0); 2]),
        ("highway=tertiary,maxspeed=25 mph", "", [direct(32.187); 2]),
        ("highway=tertiary,maxspeed=", "", [direct(40.0); 2]),
        ("highway=tertiary,maxspeed=RO:urban,maxspeed:backward=25", "", [direct(40.0), direct(20.0)]),
        ("highway=tertiary,oneway=yes", "", [direct(40.0), DETOUR]),
        ("highway=tertiary,oneway=-1", "", [DETOUR, direct(40.0)]),
        ("highway=tertiary,junction=roundabout", "", [direct(40.0), DETOUR]),
        ("highway=motorway", "", [direct(90.0), DETOUR]),
        ("highway=tertiary,access=private", "", [DETOUR - JUNCTIONS; 2]),
        ("highway=tertiary,access=no,motorcar=yes", "", [direct(40.0); 2]),
        ("highway=footway", "", [DETOUR - JUNCTIONS; 2]),
        ("highway=tertiary", "barrier=bollard", [DETOUR; 2]),
        ("highway=tertiary", "barrier=gate", [direct(40.0); 2]),
        ("highway=tertiary", "barrier=gate,access=private", [DETOUR; 2]),
        ("highway=tertiary", "highway=traffic_signals", [direct(40.0) + 2.0 / 60.0; 2]),
        ("route=ferry,motorcar=yes,duration=00:04", "", [AROUND + 4.0; 2]),
        ("route=ferry,duration=00:04", "", [DETOUR - JUNCTIONS; 2]),
    ] {
        println!("{way} {node}");
        assert_minutes(&market(&ENDS, town(way, node)), expected);
    }
}

#[test]
fn walkers_have_their_own_rules() {
    for (way, kilometres) in [
        ("highway=footway", 2.0),
        ("highway=primary,oneway=yes", 2.0),
        ("highway=motorway", 4.0),
        ("highway=path,foot=no", 4.0),
    ] {
        let mut files = market(&ENDS, town(way, "barrier=bollard"));
        files.travel = Some(Travel::Walk);
        assert_minutes(&files, [12.0 * kilometres; 2]);
    }
}

#[test]
fn a_place_joins_a_road_that_has_frontage_and_leads_somewhere() {
    let one_way = town("highway=tertiary,oneway=yes", "");
    assert_minutes(&market(&[[1.2, 0.0], [1.8, 0.05]], &one_way), [0.9, 0.6 + 7.2 + JUNCTIONS]);
    // The island is nearest, so the place goes 300 m to the street, of which 200 count.
    assert_minutes(&market(&[[0.1, 0.3], [0.6, 0.0]], &one_way), [0.6 + 1.2; 2]);
    assert_minutes(
        &market(&[[1.3, 0.0], [0.5, 0.0]], town("highway=tertiary,tunnel=yes", "")),
        [0.6 + 1.2; 2],
    );
}

#[test]
fn the_times_are_kept_without_the_extract() {
    let mut files = market(&[[0.5, 0.0], [0.7, 0.0], [2.5, 0.0], [3.0, -1.5]], town("highway=tertiary", ""));
    files.cutoff = Some(5.0);
    assert!(warnings(&files).contains("no road is within 1 km of 1 place"));
    let reading = files.read().unwrap();
    assert_eq!(reading.roads.unwrap().far_places, [3]);
    let instance = reading.instance;
    assert_eq!((instance.travel(), distances(&instance)[0][3]), (Some(Travel::Drive), f64::INFINITY));
    assert_eq!(Instance::from_bytes(&instance.to_bytes()).unwrap(), instance);
    let json = Experiment::new(instance.clone(), Settings::default()).to_json().unwrap();
    assert!(json.starts_with(r#"{"foothold":4"#));
    assert_eq!(read("t", json.as_bytes()).unwrap(), instance);
    assert!(export::distances_csv(&instance).starts_with("customer,site,distance\n1,1,0\n1,2,0.48\n"));
}

#[test]
fn an_extract_that_cannot_serve_is_refused() {
    let whole = town("highway=tertiary", "");
    assert!(refusal(&market(&[[500.0, 0.0], [501.0, 0.0]], &whole)).contains("of another region"));
    assert!(refusal(&market(&ENDS, &whole[..whole.len() - 6])).contains("cut off"));
    assert!(refusal(&market(&ENDS, "<osm></osm>")).contains("no road to drive on"));
    assert!(refusal(&market(&ENDS, "a,b")).contains("must be an OpenStreetMap extract"));
    assert!(refusal(&import(&[("customers", "x,y\n500,900"), ("roads", &whole)])).contains("--crs"));
    let packed = fixture("town.osm.pbf");
    assert_minutes(&market(&ENDS, &packed), [AROUND + 1.5; 2]);
    for length in [20, packed.len() / 2, packed.len() - 1] {
        assert!(refusal(&market(&ENDS, &packed[..length])).contains("cut off or damaged"), "{length}");
    }
}

#[test]
fn a_changed_byte_gives_times_or_a_refusal() {
    for whole in [fixture("town.osm.pbf"), town("highway=tertiary", "").into_bytes()] {
        let mut accepted = 0;
        for (place, change) in (0..whole.len()).flat_map(|place| [1, 0x80].map(|change| (place, change))) {
            let mut bytes = whole.clone();
            bytes[place] ^= change;
            if let Ok(reading) = market(&ENDS, bytes).read() {
                solve(&reading.instance, &Settings::new(1, 1)).unwrap();
                accepted += 1;
            }
        }
        assert!((1..2 * whole.len()).contains(&accepted));
    }
}

#[test]
fn a_block_that_unpacks_too_large_is_refused() {
    // Protocol buffers write a length in groups of seven bits. These four bytes hold any below 2^28.
    let length = |bytes: usize| {
        [0, 7, 14, 21].map(|shift| (bytes >> shift) as u8 & 0x7f | if shift < 21 { 0x80 } else { 0 })
    };
    let size = 40 << 20;
    let string_table = [&[0x0a][..], &length(size + 5), &[0x0a], &length(size), &vec![b'a'; size]].concat();
    let packed = miniz_oxide::deflate::compress_to_vec_zlib(&string_table, 1);
    let blob = [&[0x1a][..], &length(packed.len()), &packed].concat();
    let header = [&b"\x0a\x07OSMData\x18"[..], &length(blob.len())].concat();
    let extract =
        [fixture("town.osm.pbf"), (header.len() as u32).to_be_bytes().to_vec(), header, blob].concat();
    assert!(refusal(&market(&ENDS, extract)).contains("cut off or damaged"));
}

#[test]
fn a_place_finds_its_road_among_very_many_pieces() {
    // One street runs east, with a node every ten metres, and is cut into ways of a kilometre.
    let node =
        |id: usize| format!(r#"<node id="{id}" lon="{}" lat="0"/>"#, id as f64 / 100.0 * DEGREES_PER_KM);
    let way = |km: usize| {
        let nodes: String = (100 * km..=100 * (km + 1)).map(|id| format!(r#"<nd ref="{id}"/>"#)).collect();
        format!(r#"<way id="{km}">{nodes}{}</way>"#, tags("highway=residential"))
    };
    let elements: String = (0..=110_000).map(node).chain((0..1_100).map(way)).collect();
    assert_minutes(&market(&[[998.5, 0.05], [1_003.5, -0.05]], format!("<osm>{elements}</osm>")), [12.0; 2]);
}
