//! The frames, files and options that Python gives, as an import.

use std::mem::take;
use std::path::PathBuf;

use foothold::{DataFrame, File, Geometries, Import, Input, ReadOption, Series};
use pyo3::prelude::*;

use crate::refusal::{keyword_of, refusal, refused};

/// Each keyword with its values as text.
pub type Keywords = Vec<(String, Vec<String>)>;

/// The numbers in the bytes of a numpy array. The stable ABI has no buffers before Python 3.11.
pub fn numbers_in(bytes: &[u8]) -> Vec<f64> {
    bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect()
}

/// A frame that Python fills column by column. Reading it empties it.
#[pyclass]
pub struct Frame {
    name: String,
    contents: DataFrame,
}

impl Frame {
    fn add(&mut self, heading: String, values: Series) {
        self.contents = take(&mut self.contents).with_column(heading, values);
    }

    fn set(&mut self, geometries: Geometries, system: Option<String>) {
        self.contents = take(&mut self.contents).with_geometries(geometries, system);
    }
}

#[pymethods]
impl Frame {
    #[new]
    fn new(name: String) -> Self {
        Self { name, contents: DataFrame::default() }
    }

    fn add_numbers(&mut self, heading: String, bytes: &[u8]) {
        self.add(heading, Series::Numbers(numbers_in(bytes)));
    }

    fn add_integers(&mut self, heading: String, bytes: &[u8]) {
        let integers = bytes.as_chunks().0.iter().copied().map(i64::from_ne_bytes);
        self.add(heading, Series::Integers(integers.collect()));
    }

    fn add_texts(&mut self, heading: String, texts: Vec<String>) {
        self.add(heading, Series::Texts(texts));
    }

    fn set_points(&mut self, bytes: &[u8], system: Option<String>) {
        self.set(Geometries::Points(numbers_in(bytes).as_chunks().0.to_vec()), system);
    }

    fn set_shapes(&mut self, binaries: Vec<Option<Vec<u8>>>, system: Option<String>) {
        let binaries = binaries.into_iter().map(Option::unwrap_or_default).collect();
        self.set(Geometries::WellKnownBinary(binaries), system);
    }
}

#[derive(FromPyObject)]
pub enum Table<'py> {
    Frame(PyRefMut<'py, Frame>),
    Path(PathBuf),
}

/// Each table comes with the name of its part.
pub fn import_of(tables: Vec<(String, Table)>, options: &Keywords) -> PyResult<Import> {
    let mut import = Import::default();
    let mut paths = Vec::new();
    for (part, table) in tables {
        let part = part.parse().map_err(refused)?;
        match table {
            Table::Path(path) => paths.push((path, part)),
            Table::Frame(mut frame) => {
                let mut input = Input::new(&frame.name);
                input.part = part;
                import.files.push(File::of_data_frame(input, take(&mut frame.contents)));
            }
        }
    }
    let paths: Vec<_> = paths.iter().map(|(path, part)| (path.as_path(), *part)).collect();
    import.open_paths(&paths).map_err(refused)?;
    for (keyword, values) in options {
        let option = option_called(keyword)?;
        values.iter().try_for_each(|value| import.choose(option, value)).map_err(refused)?;
    }
    Ok(import)
}

fn option_called(keyword: &str) -> PyResult<ReadOption> {
    let options = ReadOption::ALL.iter().copied();
    options.clone().find(|&option| keyword_of(option) == keyword).ok_or_else(|| {
        let known = options.map(keyword_of).collect::<Vec<_>>().join(", ");
        refusal(format!("unknown keyword {keyword:?}: choose from {known}, or a column's field"), &[])
    })
}
