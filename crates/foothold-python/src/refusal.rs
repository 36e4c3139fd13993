//! The library's errors and notes in Python's terms, where an option is a keyword.

use foothold::{Error, Note, ReadOption, Remedy};
use pyo3::prelude::*;

/// A remedy's title, its keyword, and its value, which is empty for a switch.
pub type Keyword = (String, String, String);

/// A warning's text, and its remedies.
pub type Warning = (String, Vec<Keyword>);

pub fn keyword_of(option: ReadOption) -> String {
    option.flag().trim_start_matches('-').replace('-', "_")
}

fn keywords(remedies: &[Remedy]) -> Vec<Keyword> {
    remedies
        .iter()
        .map(|remedy| (remedy.title.clone(), keyword_of(remedy.option), remedy.aimed_value()))
        .collect()
}

pub fn in_keywords(note: &Note) -> Warning {
    (note.text.clone(), keywords(&note.remedies))
}

/// A `foothold.Error`.
pub fn refusal(cause: String, remedies: &[Remedy]) -> PyErr {
    Python::attach(|py| {
        let error = py
            .import("foothold._errors")
            .and_then(|module| module.call_method1("Error", (cause, keywords(remedies))));
        error.map_or_else(|failure| failure, PyErr::from_value)
    })
}

pub fn refused(error: Error) -> PyErr {
    refusal(error.message(), error.remedies())
}

pub fn to_json(json: serde_json::Result<String>) -> PyResult<String> {
    json.map_err(|error| refusal(error.to_string(), &[]))
}
