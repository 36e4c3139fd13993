//! Files in: one reader for every format, found from the content.

mod benchmark;
mod columns;
mod counted;
mod delimited;
mod detect;
mod distance_list;
mod geojson;
mod grid;
mod header;
mod matrix;
mod number;
mod or_library;
mod points;
mod reader;
mod table;
mod text;
mod tsplib;
mod xlsx;

pub use columns::{Columns, Field};
pub use number::DecimalMark;
pub use reader::{Input, Preview, Reading, read};

use crate::model::{Metric, Point};
use crate::names::named_enum;

named_enum! {
    /// A kind of instance file.
    Format, "format" {
        /// A table with a row for each place: CSV, TSV, blank-separated text or xlsx.
        Points = "points",
        /// A table with a row for each customer-site pair.
        DistanceList = "distance-list",
        /// A table with a row for each customer and a column for each site.
        Matrix = "matrix",
        /// GeoJSON Point features.
        GeoJson = "geojson",
        /// A title, a count, then id, x, y and weight.
        Benchmark = "benchmark",
        /// `n,m`, then n customers and m sites.
        Counted = "counted",
        /// TSPLIB.
        Tsplib = "tsplib",
        /// An OR-Library p-median graph.
        OrLibrary = "or-library",
        /// A saved experiment.
        Foothold = "foothold",
    }
}

/// What one file holds, with notes on how it was read.
struct Places {
    points: Vec<Point>,
    metric: Metric,
    notes: Vec<String>,
}

/// For errors in a format that was recognised by its counts alone.
const FORMAT_ADVICE: &str = "if the file is another kind, name it with --format";
