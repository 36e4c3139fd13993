//! Which sheet is read, and what a sheet may hide. xlwt wrote `fixtures/towns.xls`.

use crate::common::*;
use foothold::*;
use rust_xlsxwriter::{Chart, ChartType, Formula, Workbook, Worksheet};

const TOWNS: &str = "name,x,y,pop\nA,0,0,5\nB,1,1,6\nC,2,0,7";
const OTHER: &str = "x,y,pop\n9,9,1";

fn fill<'a>(book: &'a mut Workbook, name: &str, table: &str) -> &'a mut Worksheet {
    let sheet = book.add_worksheet().set_name(name).unwrap();
    for (row, line) in (0..).zip(table.lines()) {
        for (column, cell) in (0..).zip(line.split(',')) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    sheet
}

fn book(build: impl FnOnce(&mut Workbook)) -> Import {
    let mut book = Workbook::new();
    build(&mut book);
    one(book.save_to_buffer().unwrap())
}

#[test]
fn hidden_sheets_and_charts_are_passed_over() {
    let mut found = book(|book| {
        let mut chart = Chart::new(ChartType::Bar);
        chart.add_series().set_values("Towns!$D$2:$D$4");
        book.add_chartsheet().insert_chart(0, 0, &chart).unwrap();
        fill(book, "Old", OTHER).set_hidden(true);
        fill(book, "Towns", TOWNS).set_active(true);
    });
    assert_eq!((found.read().unwrap().instance, warnings(&found)), (instance(TOWNS), String::new()));
    for name in ["old", "2"] {
        found.files[0].input.sheet = Some(name.into());
        assert_eq!(found.read().unwrap().instance, instance(OTHER));
    }
    found.files[0].input.sheet = Some("1".into());
    assert!(refusal(&found).contains("there is no sheet \"1\" among Old, Towns"));
}

#[test]
fn a_later_table_is_offered_and_never_taken_in_silence() {
    let two = book(|book| _ = (fill(book, "Last", OTHER).name(), fill(book, "This", TOWNS)));
    assert!(warnings(&two).contains("and not \"This\""));
    assert_eq!(remedied(two, "Read \"This\""), instance(TOWNS));

    let trips = "Ort,Markt,Zeit\nk,A,1\nk,B,2\nl,A,3\nl,B,4";
    let mut unnamed = book(|book| {
        _ = (fill(book, "Trips", trips).name(), fill(book, "Sums", ",sum_1,sum_2\nA,4,4\nB,6,6"))
    });
    assert!(
        refusal(&unnamed).contains("--columns customer=NAME") && refusal(&unnamed).contains("--sheet Sums")
    );
    unnamed.files[0].input.columns = "customer=Ort,site=Markt,distance=Zeit".parse().unwrap();
    assert_eq!(distances(&unnamed.read().unwrap().instance), [[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn filtered_rows_are_read_with_a_warning() {
    let filtered = book(|book| _ = fill(book, "A & B", TOWNS).set_row_hidden(2).unwrap());
    assert_eq!(
        (filtered.read().unwrap().instance.total_demand(), warnings(&filtered).as_str()),
        (18.0, "the table includes 1 hidden or filtered-out row")
    );
    assert_eq!(remedied(filtered, "Leave hidden rows out").total_demand(), 12.0);
}

#[test]
fn formulas_need_their_values() {
    let with = |values: [&str; 2]| {
        book(|book| {
            let sheet = fill(book, "Times", "customer,A,B\nk,1,1\nl,1,1").set_formula_result_default("");
            for (row, value) in (1..).zip(values) {
                _ = sheet.write(row, 2, Formula::new("B2*2").set_result(value)).unwrap()
            }
        })
    };
    assert_eq!(distances(&with(["2", "3"]).read().unwrap().instance), [[1.0, 2.0], [1.0, 3.0]]);
    // As a script leaves them. With its type, an empty value is the formula's own result.
    let unsaved = unzip(&with(["2", ""]).files[0].bytes)
        .into_iter()
        .map(|(name, xml)| (name, xml.replace(r#" t="str""#, "")));
    let unsaved = one(zip(&unsaved.collect::<Vec<_>>(), zip::CompressionMethod::Stored));
    assert!(refusal(&unsaved).contains("row 3, column B: the formula has no saved value"));
    assert!(refusal(&with(["#N/A", "3"])).contains("#N/A"));
    assert!(warnings(&with(["0", "0"])).contains("never calculated"));
}

#[test]
fn times_are_minutes() {
    let times = book(|book| {
        let sheet = fill(book, "Times", "customer,A,B\nk");
        for (column, days, format) in [(1, 0.0625, "h:mm"), (2, 1.5, "[h]:mm")] {
            sheet
                .write_with_format(1, column, days, &rust_xlsxwriter::Format::new().set_num_format(format))
                .unwrap();
        }
    });
    assert_eq!(distances(&times.read().unwrap().instance), [[90.0, 2_160.0]]);
}

#[test]
fn xls_and_ods() {
    assert_eq!(read("t", &fixture("towns.xls")), Ok(instance(TOWNS)));
    let content = String::from_utf8(fixture("content.xml")).unwrap();
    assert_eq!(read("t", &ods(content.as_bytes())), Ok(instance(TOWNS)));
    assert_eq!(remedied(one(ods(content.as_bytes())), "Leave hidden rows out").total_demand(), 12.0);
    let repeated =
        content.replace("<table:table-row>", r#"<table:table-row table:number-rows-repeated="900000">"#);
    assert!(
        refusal(&one(ods(repeated.as_bytes()))).contains("limit of 64 MiB")
            || refusal(&one(ods(repeated.as_bytes()))).contains("spans more")
    );
}
