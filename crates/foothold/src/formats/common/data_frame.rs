//! A table that is in memory already, and so needs no file.

/// The values of one column.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Series {
    /// NaN is an empty cell.
    Numbers(Vec<f64>),
    /// Whole numbers, such as long codes, whose every digit is kept.
    Integers(Vec<i64>),
    /// Cells that are read as those of a CSV file are.
    Texts(Vec<String>),
}

/// A geometry for each row.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Geometries {
    /// Each has its x or its longitude first. NaN is no position.
    Points(Vec<[f64; 2]>),
    /// Points or polygons as well-known binary. An empty one is no position.
    WellKnownBinary(Vec<Vec<u8>>),
}

/// Columns under their headings. [`File::of_data_frame`](crate::File::of_data_frame) lets it pass the checks and joins
/// that a file does. Messages count its rows from 1.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct DataFrame {
    pub(in crate::formats) columns: Vec<(String, Series)>,
    pub(in crate::formats) geometries: Option<Geometries>,
    pub(in crate::formats) system: Option<String>,
}

impl DataFrame {
    /// The same with one more column.
    pub fn with_column(mut self, heading: impl Into<String>, values: Series) -> Self {
        self.columns.push((heading.into(), values));
        self
    }

    /// The same with the rows' geometries. `system` is a code such as `EPSG:4326`, or well-known text.
    /// With none, they lie in a plane.
    pub fn with_geometries(self, geometries: Geometries, system: Option<String>) -> Self {
        Self { geometries: Some(geometries), system, ..self }
    }

    /// The number of values in each column, and then that of any geometries.
    pub(in crate::formats) fn lengths(&self) -> impl Iterator<Item = usize> {
        let of_columns = self.columns.iter().map(|(_, values)| match values {
            Series::Numbers(numbers) => numbers.len(),
            Series::Integers(integers) => integers.len(),
            Series::Texts(texts) => texts.len(),
        });
        of_columns.chain(self.geometries.iter().map(|geometries| match geometries {
            Geometries::Points(points) => points.len(),
            Geometries::WellKnownBinary(binaries) => binaries.len(),
        }))
    }
}
