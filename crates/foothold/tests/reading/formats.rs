//! Each format, files as people save them, and what each kind of mistake is told.

use crate::common::*;
use foothold::*;

const CLEAN: &str =
    "name,x,y,weight\nCádiz,-1.5,20.25,1200\nSão João,3,-4.125,35\nMünster Süd,1250.5,0,1234567\n";

fn reading(bytes: &[u8], change: impl FnOnce(&mut Input)) -> Result<Reading> {
    let mut input = Input::new("t");
    change(&mut input);
    input.read(bytes, None)
}

#[test]
fn tables_as_people_save_them_equal_the_clean_one() {
    let semicolons = CLEAN.replace(',', ";").replace('.', ",");
    let texts = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', " | "),
        CLEAN.replace(',', " ,  ").replace('-', "\u{2212}"),
        CLEAN.replace('\n', ",,\n\n,,,\n"),
        format!("sep=;\n{semicolons}"),
        semicolons.replace("1234567", "1.234.567").replace("1250,5", "1.250,5").replace("1200", "1.200"),
        semicolons.replace("1234567", "1\u{a0}234\u{a0}567").replace("1200", "1,2E+03"),
        CLEAN.replace("1234567", "\"12,34,567\"").replace("1200", " \"1,200\"").replace("35", "3.5e1"),
        format!("Towns, 2020: x and y in km\n\n# name, \"x, y\n{CLEAN}# the end, 1, 2, 3\n"),
        format!("# {CLEAN}"),
        "Population (2020), Note ,Y [km],TOWN,X\n1200,\"two\nlines\",20.25,Cádiz,-1.5\n35,,-4.125,São João,+3\n1234567,\"a \"\"b\"\"\",0,Münster Süd,1250.50".into(),
        "# name x y weight\n  Cádiz  -1,5 \t20,25 1200 \n\"São João\" 3 -4,125 35\n\"Münster Süd\" 1250,5 0 1234567".into(),
    ];
    let utf16 = |to: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{CLEAN}").encode_utf16().flat_map(to).collect::<Vec<u8>>()
    };
    let encoded = [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
        semicolons.chars().map(|c| c as u8).collect(),
    ];
    for bytes in texts.into_iter().map(String::into_bytes).chain(encoded) {
        assert_eq!(read("t", &bytes), Ok(instance(CLEAN)), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_stray_byte_does_not_turn_utf8_into_a_code_page() {
    let error = read("t", &[CLEAN.as_bytes(), b"Caf\xe9,1,2,3"].concat()).unwrap_err();
    assert!(error.to_string().starts_with("t, line 5: the text is not valid UTF-8"));
    let named = reading(b"name,x,y\n\xa3\xf3d\x9f,1,2", |input| input.encoding = Some("windows-1250".into()));
    assert_eq!(named.unwrap().instance.label(0), "Łódź");
}

#[test]
fn a_workbook_is_read_from_the_sheet_with_the_table() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(0, 0, "Read me first").unwrap();
    let sheet = workbook.add_worksheet().set_name("Towns").unwrap();
    sheet.write(0, 1, "A title").unwrap();
    for (row, line) in (2..).zip(CLEAN.lines()) {
        for (column, cell) in (1..).zip(line.split(',')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number),
                Err(_) => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    let bytes = workbook.save_to_buffer().unwrap();
    let found = reading(&bytes, |_| {}).unwrap();
    assert_eq!(found.instance, instance(CLEAN));
    assert!(found.summary.contains("sheet \"Towns\" of 2"));
    // Every cut or flipped byte gives an answer or an error, and no panic.
    for place in (0..bytes.len()).step_by(7) {
        assert!(read("t", &bytes[..place]).is_err());
        let mut flipped = bytes.clone();
        flipped[place] ^= 0x55;
        assert!(read("t", &flipped).is_err() || read("t", &flipped) == Ok(instance(CLEAN)));
    }
}

#[test]
fn a_small_archive_that_unpacks_large_is_refused() {
    let archive = zip(&[("doc.kml", vec![b' '; MAX_FILE_BYTES + 1])], zip::CompressionMethod::Deflated);
    assert!(read("t", &archive).unwrap_err().to_string().contains("unpacks to more than the limit"));
    assert!(read("t", &vec![b'1'; MAX_FILE_BYTES + 1]).unwrap_err().to_string().contains("64 MiB"));
}

#[test]
fn the_summary_tells_how_the_file_was_read() {
    let summary = |text: &str| reading(text.as_bytes(), |_| {}).unwrap().summary;
    assert_eq!(
        summary("ID,POP2000,long,lat\n007,5,1,2\n008,6,3,4"),
        "points table: 2 customers, 2 candidate sites, great-circle km; no weight column: every weight is 1"
    );
    assert!(summary("1.5 2 3\n4 5 6").contains("no header: the columns are read as x, y, weight"));
    assert!(summary("x;y\n1,234;5\n2,500;6").contains("\"1,234\" is read as 1234"));
    assert!(summary("name,x,y\n#1 Main St,1,2\nb,3,4").contains("2 customers"));
    let comma = reading(b"x;y\n1,234;5", |input| input.decimal = Some(DecimalMark::Comma)).unwrap();
    assert_eq!(comma.instance.points()[0].position, Some([1.234, 5.0]));
}

#[test]
fn labels_are_ids_then_names_then_numbers_among_the_sites() {
    assert_eq!(
        site_labels(&instance("id,name,x,y\n060750479.01,A,0,0\n=\"007\",A,1,1")),
        ["060750479.01", "007"]
    );
    assert_eq!(site_labels(&instance("name,x,y\nA,0,0\nA,1,1\n,2,2")), ["A", "A (2)", "3"]);
    assert_eq!(
        site_labels(&instance("role,x,y,weight\ncustomer,0,0,1\nSite,1,1\nleader,5,5,\nboth,2,2,1")),
        ["1", "2"]
    );
}

#[test]
fn columns_and_a_file_of_sites() {
    let mut input = Input::new("customers");
    input.columns = "x=E,y=3,weight=Heads".parse().unwrap();
    let mut sites = Input::new("sites");
    sites.columns = input.columns.clone();
    let both =
        input.read(b"Heads,E,N\n5,0,0\n7,6,8", Some((&sites, b"name,E,N\nShop,3,4"))).unwrap().instance;
    assert_eq!(
        (distances(&both), both.total_demand(), site_labels(&both)),
        (vec![vec![5.0], vec![5.0]], 12.0, vec!["Shop".into()])
    );
    let missing = input.read(b"W,E,N\n5,0,0", Some((&sites, b"name,E,N\nShop,3,4"))).unwrap_err();
    assert!(missing.to_string().contains("there is no column \"Heads\" for the weight"));
    let mixed = Input::new("a").read(b"x,y\n1,2", Some((&Input::new("b"), b"lon,lat\n1,2"))).unwrap_err();
    assert!(
        mixed
            .to_string()
            .starts_with("a: the customers have x and y, but the sites have longitude and latitude")
    );
    let preview = input.preview(b"Heads,E,N,Other\n5,0,0,z").unwrap();
    assert_eq!(preview.fields, [Some(Field::Weight), Some(Field::X), Some(Field::Y), None]);
}

#[test]
fn distance_tables() {
    let expected = [[1.0, 2.0], [3.0, 4.0], [5.0, 0.5]];
    for text in [
        "site,customer,distance,weight\nA,k,1,7\nB,k,2,7\nB,l,4,1\nA,l,3,1\nA,m,5,2\nB,m,0.5,2",
        ",weight,A,B\nk,7,1,2\nl,1,3,4\nm,2,5,0.5",
        "town;A;B;demand\nk;1;2;7\nl;3;4;1\nm;5;0,5;2",
    ] {
        let found = instance(text);
        assert_eq!((distances(&found), found.total_demand()), (expected.map(Vec::from).to_vec(), 10.0));
        assert_eq!(site_labels(&found), ["A", "B"]);
    }
    let bare = reading(b"1 2\n3 4\n5 0.5", |input| input.format = Some(Format::Matrix)).unwrap().instance;
    assert_eq!(distances(&bare), expected);
    // Sites that happen to be called X and Y, and columns in another order than the rows.
    let square = instance("km,Y,X,Z\nX,1,0,2\nY,0,3,4\nZ,5,6,0");
    assert_eq!(
        (square.points().len(), distances(&square)),
        (3, vec![vec![0.0, 1.0, 2.0], vec![3.0, 0.0, 4.0], vec![6.0, 5.0, 0.0]])
    );
    assert_eq!(site_labels(&instance(",10,20\n1,3,4\n2,5,6")), ["10", "20"]);
}

#[test]
fn geojson_points_and_their_properties() {
    let feature = |id: u32, at: &str, more: &str| {
        format!(
            r#"{{"type":"Feature","id":{id},"geometry":{{"type":"Point","coordinates":{at}}},"properties":{{{more}}}}}"#
        )
    };
    let features = [
        feature(7, "[1.125,2,99]", r#""population":1.234,"name":"A""#),
        feature(8, "[3,4]", r#""role":"site","population":null"#),
    ];
    let found = instance(&format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(",")));
    assert_eq!(found, instance("id,name,lon,lat,weight,role\n7,A,1.125,2,1.234,\n8,,3,4,,site"));
}

#[test]
fn formats_that_start_with_counts() {
    let counted = instance("2,1, # customers, # sites\n0,0,5\n6,8,2\n3,4");
    assert_eq!((distances(&counted), counted.total_demand()), (vec![vec![5.0], vec![5.0]], 7.0));
    assert_eq!(instance("1,1\n0,0\n3,4").sites().len(), 1);
    assert_eq!(
        reading(b"1,1\n0,0\n3,4", |input| input.format = Some(Format::Points))
            .unwrap()
            .instance
            .sites()
            .len(),
        3
    );
    assert_eq!(instance("50,70\n0,0\n3,4").sites().len(), 3);
    let benchmark = instance(
        "demo\n2 points: both kinds\n\nCoordinates and weight\n\tx\t\ty\t\tr\n\n0\t  0.0\t 0.0\t5\n1\t  3.0\t 4.0\t2\n",
    );
    assert_eq!(benchmark, instance("id,x,y,weight\n0,0,0,5\n1,3,4,2"));
    // The edge between 1 and 2 is repeated the other way round, and its last length counts.
    assert_eq!(distances(&instance("3 4 2\n1 2 1\n2 3 2\n1 3 9\n2 1 5"))[0], [0.0, 5.0, 7.0]);
}

#[test]
fn tsplib_distances() {
    let pair = |kind: &str, nodes: &str| {
        distances(&instance(&format!(
            "NAME: t\nDIMENSION : 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{nodes}\nEOF"
        )))[0]
            .clone()
    };
    assert_eq!(pair("EUC_2D", "1 0 0\n2 1 1"), [0.0, 1.0]);
    assert_eq!(pair("CEIL_2D", "1 0 0\n2 1 1"), [0.0, 2.0]);
    assert_eq!(pair("ATT", "1 0 0\n2 10 0"), [0.0, 4.0]);
    // Thirty minutes either side of the equator make one degree: 111.3 km, plus one, truncated.
    assert_eq!(pair("GEO", "1 -0.30 70.00\n2 0.30 70.00"), [0.0, 112.0]);
    for (layout, numbers) in [
        ("FULL_MATRIX", "9 1 2 1 9 3 2 3 9"),
        ("UPPER_ROW", "1 2\n3"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0"),
        ("UPPER_COL", "1 2 3"),
        ("UPPER_DIAG_ROW", "0 1 2 0 3 0"),
    ] {
        let found = instance(&format!(
            "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}"
        ));
        assert_eq!(distances(&found), [[0.0, 1.0, 2.0], [1.0, 0.0, 3.0], [2.0, 3.0, 0.0]]);
    }
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let many = format!("x,y\n{}", "1,2\n".repeat(5001));
    for (text, expected) in [
        ("x,y\n1,2\n\n\n3,abc", "t, line 5, column y: expected a finite number, found \"abc\""),
        ("x,y\n1,2\n,4", "line 3, column x: the cell is empty"),
        ("x,y\n1,NaN", "line 2, column y: expected a finite number, found \"NaN\""),
        ("x,y\n1,1e999", "found \"1e999\""),
        ("x,y,weight\n1,2,-3", "line 2, column weight: weight can't be negative, found -3"),
        ("x,y,weight\n1,2,0", "there is no demand"),
        ("x,y,role\n1,2,customer", "there are no candidate sites"),
        ("x,y,role\n1,2,shop", "line 2, column role: unknown role \"shop\""),
        ("lon,lat\n1,91", "line 2, column lat: a latitude lies between -90 and 90, found 91"),
        ("id,x,y\na,1,2\na,3,4", "line 3, column id: the id \"a\" is repeated: line 2 has it too"),
        ("x,y,weight\n1,2,3\n4,5", "line 3: the row is too short: expected 3 cells, found 2"),
        ("x,y,weight\n1,2,3\n4,5,1,200\n6,7,8", "line 3: the row is too long"),
        ("1 abc 3\n4 5 6\n7 8 9", "line 1, column 2: expected a finite number"),
        ("x;y\n1.5;2\n2,5;3", "line 3, column x: \"2,5\" doesn't fit the table's decimal mark"),
        ("name,x,y\n\"a,1,2\nb,3,4", "line 2: a quote opens here"),
        ("x,y,demand,population\n1,2,3,4", "both \"demand\" and \"population\""),
        ("town,east,north,heads\na,1,2,3\nb,4,5,6", "--columns x=east,y=north"),
        ("0 1 2 3\n1 0 2 3\n2 2 0 3\n3 3 3 0", "--format matrix"),
        ("x,y\n", "no rows"),
        ("name,x,y,weight\na,1,2,3\nb,4,5,6\nTotal,5,7,9", "line 4: this is a row of totals"),
        ("name,x,y,weight\na,1,2,3\nb,4,5,6\nTotal,,,9", "line 4: this is a row of totals"),
        ("name,x,y\na,1,2\nb,4,5\nTotal,5,7", "line 4: this is a row of totals"),
        ("customer,A,B\nk,1,2\nl,3,4.5\nSum,4,6.5", "line 4: this is a row of totals"),
        ("customer,A,B\nk,#N/A,2\nl,3,4", "line 2, column A: expected a number, found the spreadsheet error"),
        ("customer,A,B\nk,-,-\nl,3,4", "line 2, column A: expected a finite number"),
        ("n/a,2, # counts\n1,2\n3,4\n5,6", "counted CSV starts with"),
        (" \n", "the file is empty"),
        ("x,y\n1,\u{1b}[2J", "found \"\\u{1b}[2J\""),
        ("customer,site,distance\nk,A,1\nl,B,2\nk,B,3", "from \"l\" to \"A\""),
        ("customer,site,distance\nk,A,-1", "line 2, column distance: a distance can't be negative"),
        (
            "customer,site,distance,weight\nk,A,1,5\nk,B,1,6",
            "line 3, column weight: customer \"k\" has the weight 5",
        ),
        (
            "3,2\n0,0,1\n1,1,1\n2,2,1\n5,5",
            "line 1: the counts promise 3 customers and 2 sites, but 4 rows follow",
        ),
        ("t\n3 points\n0 0 0 1\n1 1 1 1", "line 2: the count promises 3 points, but 2 rows follow"),
        ("5 6 2\n1 2 1\n2 3 1\n3 4 1", "the counts promise 6 edges, but 3 rows follow"),
        ("4 2 1\n1 2 1\n3 4 1", "disconnected: no path leads from node 1 to node 3"),
        ("DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0", "DIMENSION promises 3 nodes"),
        ("DIMENSION: 99999999999999\nEDGE_WEIGHT_TYPE: EXPLICIT", "past the limit"),
        ("900000 900000 5\n1 2 3", "past the limit"),
        ("999999,9999,# huge\n1,2", "past the limit"),
        (&many, "keep 500 candidates with --candidates 500"),
        (
            r#"{"type":"FeatureCollection","features":[{"geometry":{"type":"LineString"}}]}"#,
            "feature 1: expected a point or a polygon, found LineString",
        ),
        ("{\n\"type\": }", "line 2, column 9: the JSON can't be read"),
        (r#"{"foothold":5}"#, "needs a newer Foothold"),
    ] {
        let error =
            read("t", text.as_bytes()).map(|instance| instance.describe()).expect_err(text).to_string();
        assert!(error.contains(expected), "{error}\nshould have: {expected}");
    }
}

#[test]
fn a_matrix_leaves_out_its_remarks_and_says_so() {
    let read = reading(b"km,A,Remarks,B\nA,0,checked,2\nB,3,,0", |_| {}).unwrap();
    assert_eq!(distances(&read.instance), [[0.0, 2.0], [3.0, 0.0]]);
    assert_eq!(read.files[0].unused(), "Remarks");
}

#[test]
fn a_place_that_is_only_called_like_a_total_stays() {
    assert_eq!(instance("id,name,x,y\n1,Esso,1,2\n2,Shell,4,5\n3,Total,5,6").customers().count(), 3);
}
