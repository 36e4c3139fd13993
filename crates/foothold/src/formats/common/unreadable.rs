//! Formats that aren't read, each with how to save it instead.

use crate::error::{Result, refuse};

const IN_A_GIS: &str = "open it in a GIS such as QGIS, and export the layer as GeoJSON";
const AS_CSV: &str = "export the table as CSV";
const IN_PYTHON: &str = "read it with pandas or GeoPandas, and export the table as CSV";
const AS_ROADS: &str = "give it as the roads, beside a table of places";
const UNPACK: &str = "unpack it first";
const NO_TABLE: &str = "it holds no table, so use the data that it was made from";

const BY_FIRST_BYTES: [(&[u8], &str, &str); 19] = [
    (b"fgb\x03", "FlatGeobuf", IN_A_GIS),
    (b"PAR1\x15", "Parquet", IN_PYTHON),
    (b"ARROW1\0", "an Arrow or Feather table", IN_PYTHON),
    (b"\x89HDF", "HDF5 or NetCDF", AS_CSV),
    (b"<stata_dta>", "a Stata dataset", AS_CSV),
    (b"$FL2", "an SPSS dataset", AS_CSV),
    (b"\0\x01\0\0Standard ", "an Access database", AS_CSV),
    (b"\x1F\x8B", "compressed with gzip", UNPACK),
    (b"7z\xBC\xAF", "a 7-Zip archive", UNPACK),
    (b"Rar!\x1A", "a RAR archive", UNPACK),
    (b"\xFD7zXZ", "compressed with xz", UNPACK),
    (b"\x28\xB5\x2F\xFD", "compressed with Zstandard", UNPACK),
    (b"%PDF", "a PDF", AS_CSV),
    (b"\x89PNG", "a PNG picture", NO_TABLE),
    (b"\xFF\xD8\xFF", "a JPEG picture", NO_TABLE),
    (b"II*\0", "a TIFF raster", "turn its cells into points in a GIS, and export those as GeoJSON"),
    (b"MM\0*", "a TIFF raster", "turn its cells into points in a GIS, and export those as GeoJSON"),
    (b"\xFF\xFE\0\0", "in UTF-32", "save it as UTF-8"),
    (b"\0\0\xFE\xFF", "in UTF-32", "save it as UTF-8"),
];

pub(in crate::formats) fn check_bytes(name: &str, bytes: &[u8]) -> Result<()> {
    if let Some((_, kind, advice)) = BY_FIRST_BYTES.iter().find(|(first, ..)| bytes.starts_with(first)) {
        refuse!("the file is {kind}: {advice}");
    }
    if is_pbf(bytes) {
        refuse!("the file is an OpenStreetMap extract: {AS_ROADS}");
    }
    let name = name.to_lowercase();
    if name.ends_with("-wal") || name.ends_with("-shm") {
        refuse!(
            "the file holds the latest edits of a GeoPackage: open it together with the .gpkg of the same name"
        );
    }
    let is_binary = bytes.iter().take(32).any(|&byte| byte == 0);
    if name.ends_with(".prj")
        || name.ends_with(".cpg")
        || (is_binary && (name.ends_with(".dbf") || name.ends_with(".shx")))
    {
        refuse!("the file is one part of a shapefile: open it together with the .shp of the same name");
    }
    Ok(())
}

/// For a zip that holds nothing that is read.
pub(in crate::formats) fn archive<T>(names: &[String]) -> Result<T> {
    let (_, kind, advice) = [
        ("workbook.bin", "a binary Excel workbook", "save it as xlsx"),
        (".iwa", "an Apple Numbers document", "export it as Excel or CSV"),
        (".gdbtable", "a file geodatabase", IN_A_GIS),
        (".qgs", "a QGIS project", "export the layer as GeoJSON"),
        ("document.xml", "a Word document", "copy the table into a spreadsheet"),
    ]
    .into_iter()
    .find(|(end, ..)| names.iter().any(|name| name.ends_with(end)))
    .unwrap_or(("", "a zip archive with no table, workbook, shapefile, GeoPackage or KML in it", UNPACK));
    refuse!("the file is {kind}: {advice}")
}

/// For text that is neither KML nor JSON, and might pass for a table.
pub(in crate::formats) fn check_text(text: &str) -> Result<()> {
    let head = text.trim_start().chars().take(2_000).collect::<String>().to_lowercase();
    let markup = [
        ("<gpx", "GPX", IN_A_GIS),
        ("<osm", "OpenStreetMap XML", AS_ROADS),
        ("opengis.net/gml", "GML", IN_A_GIS),
        ("office:spreadsheet", "a spreadsheet in XML", "open it in a spreadsheet, and save it as xlsx"),
        (
            "<html",
            "a web page",
            "if it was a download, fetch the file itself, and if it shows a table, copy the cells",
        ),
        ("<table", "a web page", "open it in a spreadsheet, and save it as xlsx"),
        ("<?xml", "XML, but not KML", AS_CSV),
    ];
    if let Some((_, kind, advice)) =
        markup.iter().find(|(tag, ..)| head.starts_with('<') && head.contains(tag))
    {
        refuse!("the file is {kind}: {advice}");
    }
    if ["\"featurecollection\"", "\"foothold\":", "\"durations\":"].iter().any(|key| head.contains(key))
        && head.contains('{')
    {
        refuse!("the file is JSON with other text before it: delete all that is outside its braces");
    }
    Ok(())
}

/// For JSON that holds nothing that is read.
pub(in crate::formats) fn json<T>(json: &serde_json::Value) -> Result<T> {
    if json["type"] == "Topology" {
        refuse!("the file is TopoJSON: {IN_A_GIS}")
    } else {
        refuse!(
            "the JSON is not GeoJSON, a list of records, a router's table or a saved Foothold experiment: {AS_CSV}"
        )
    }
}

/// Whether it is an OpenStreetMap extract in the binary form, which is read only as the roads.
pub(in crate::formats) fn is_pbf(bytes: &[u8]) -> bool {
    bytes.get(6..15) == Some(b"OSMHeader")
}
