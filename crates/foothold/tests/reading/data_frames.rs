//! Tables in memory, which must read as the same files do.

use foothold::{DataFrame, File, Geometries, Import, Input, Series};

use crate::common::{instance, positions, refusal, remedied, warnings};

fn of(frame: DataFrame) -> Import {
    Import::new(vec![File::of_data_frame(Input::new("towns"), frame)])
}

fn texts(cells: &[&str]) -> Series {
    Series::Texts(cells.iter().map(|cell| cell.to_string()).collect())
}

fn weighted(weights: &[f64]) -> DataFrame {
    DataFrame::default().with_column("weight", Series::Numbers(weights.to_vec()))
}

fn square(side: f64) -> Vec<u8> {
    let head = [3u32, 1, 4].into_iter().flat_map(u32::to_le_bytes);
    let corners = [0.0, 0.0, side, 0.0, side, side, 0.0, side].into_iter().flat_map(f64::to_le_bytes);
    [1].into_iter().chain(head).chain(corners).collect()
}

#[test]
fn columns_give_what_a_file_gives() {
    let frame = DataFrame::default()
        .with_column("name", texts(&["# 1", "Elm, \"East\""]))
        .with_column("id", Series::Integers(vec![617_700_169_958_293_503, 7]))
        .with_column("x", Series::Numbers(vec![1.234, 0.1 + 0.2]))
        .with_column("y", Series::Numbers(vec![-1e-7, 2.0]))
        .with_column("weight", texts(&["1 200", "3"]));
    let file = "id,name,x,y,weight\n617700169958293503,# 1,1.234,-1e-7,1200\n7,\"Elm, \"\"East\"\"\",0.30000000000000004,2,3";
    assert_eq!(of(frame).read().unwrap().instance.points(), instance(file).points());
}

#[test]
fn geometries_outrank_columns_and_keep_their_system() {
    let frame = weighted(&[1.0, 2.0]).with_column("lon", Series::Numbers(vec![9.0, 9.0]));
    let squares = Geometries::WellKnownBinary(vec![square(2.0), square(4.0)]);
    let read = of(frame.clone().with_geometries(squares, Some("EPSG:4326".into()))).read().unwrap();
    assert_eq!(positions(&read.instance), [[1.0, 1.0], [2.0, 2.0]]);
    assert!(read.instance.is_geographic() && read.summary.contains("2 polygons"));
    let planar = of(frame.with_geometries(Geometries::Points(vec![[500.0, 3.0], [700.0, 4.0]]), None));
    assert_eq!(positions(&planar.read().unwrap().instance), [[500.0, 3.0], [700.0, 4.0]]);
    assert_eq!(warnings(&planar), "");
}

#[test]
fn what_is_missing_or_damaged_is_refused_with_its_row() {
    let at = |weights: &[f64], geometries| of(weighted(weights).with_geometries(geometries, None));
    let points = |second: [f64; 2]| Geometries::Points(vec![[0.0, 0.0], second]);
    let blank = at(&[1.0, f64::NAN], points([1.0, 1.0]));
    assert!(refusal(&blank).contains("row 2, column weight"));
    assert_eq!(remedied(blank, "Count blanks as 0").total_demand(), 1.0);
    for (files, cause) in [
        (at(&[1.0, 2.0], points([f64::NAN; 2])), "row 2: this feature has no geometry"),
        (at(&[1.0, 2.0], points([f64::INFINITY, 1.0])), "row 2"),
        (at(&[1.0, f64::INFINITY], points([1.0, 1.0])), "row 2, column weight"),
        (at(&[1.0], points([1.0, 1.0])), "a value for every row"),
        (at(&[1.0], Geometries::WellKnownBinary(vec![square(1.0)[..20].to_vec()])), "row 1"),
        (at(&[], Geometries::Points(Vec::new())), "no rows"),
        (of(DataFrame::default()), "no columns"),
        (of(weighted(&[1.0])), "towns: found no coordinates"),
    ] {
        assert!(refusal(&files).contains(cause), "{}", refusal(&files));
    }
}
