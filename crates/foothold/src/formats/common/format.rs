//! The kinds of file that are read.

use crate::error::Error;
use crate::names::named_enum;
use crate::remedy::{ReadOption, Remedy};

named_enum! {
    /// A kind of instance file.
    Format, "format" {
        /// A table with a row for each place: CSV, TSV, blank-separated text or a workbook.
        Points = "points",
        /// A table with a row for each customer-site pair.
        DistanceList = "distance-list",
        /// A table with a row for each customer and a column for each site.
        Matrix = "matrix",
        /// GeoJSON points or polygons.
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
        /// A shapefile of points or polygons.
        Shapefile = "shapefile",
        /// KML or KMZ placemarks.
        Kml = "kml",
        /// A router's table as JSON: OSRM, openrouteservice, GraphHopper, Valhalla or Google.
        Osrm = "osrm",
        /// UflLib's simple format.
        UflLibrary = "ufl-library",
        /// A table with a row for each site and a column for each customer.
        TransposedMatrix = "transposed-matrix",
        /// A GeoPackage's layer of points or polygons.
        GeoPackage = "geopackage",
    }
}

impl Format {
    pub(in crate::formats) fn title(self) -> &'static str {
        match self {
            Self::Points => "points table",
            Self::DistanceList => "distance list",
            Self::Matrix => "distance matrix (rows are customers)",
            Self::TransposedMatrix => "distance matrix (rows are sites)",
            Self::GeoPackage => "GeoPackage",
            Self::GeoJson => "GeoJSON",
            Self::Benchmark => "benchmark text",
            Self::Counted => "counted CSV",
            Self::Tsplib => "TSPLIB",
            Self::OrLibrary => "OR-Library graph",
            Self::Foothold => "Foothold experiment",
            Self::Shapefile => "shapefile",
            Self::Kml => "KML",
            Self::Osrm => "router's table",
            Self::UflLibrary => "UflLib text",
        }
    }

    /// Whether it is a row for each place, under headings.
    pub(in crate::formats) fn lists_places(self) -> bool {
        matches!(self, Self::Points | Self::GeoJson | Self::Shapefile | Self::Kml | Self::GeoPackage)
    }

    pub(in crate::formats) fn lists_distances(self) -> bool {
        matches!(self, Self::DistanceList | Self::Matrix | Self::TransposedMatrix | Self::Osrm)
    }
}

/// For errors in a table whose format was recognised by its counts alone.
pub(in crate::formats) fn perhaps_another(error: Error) -> Error {
    error.offer([
        Remedy::new("Read as a points table", ReadOption::Format, Format::Points),
        Remedy::new("Read as a distance matrix", ReadOption::Format, Format::Matrix),
    ])
}
