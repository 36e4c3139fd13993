//! The native part of the Python package. It passes values to the library, and results back as JSON.

mod market;
mod refusal;
mod solved;
mod tables;
mod watch;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{market::Market, solved::Solved, tables::Frame};

    /// The names of the fields that a column can hold.
    #[pyo3::pyfunction]
    fn fields() -> Vec<&'static str> {
        foothold::Field::ALL.iter().map(|field| field.name()).collect()
    }
}
