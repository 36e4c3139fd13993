//! What was read of one file.

use serde::{Deserialize, Serialize};

use crate::error::counted;
use crate::formats::common::import::Part;
use crate::formats::common::parsed::Parsed;
use crate::formats::table::Column;
use crate::model::Role;

/// What was read of one file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FileAccount {
    /// The file's name.
    pub name: String,
    /// What it adds to the instance.
    pub part: Part,
    /// Its format and its counts, in a few words.
    pub contents: String,
    /// Its columns or attributes, used or not. A matrix's columns of distances are only counted, in `contents`.
    pub columns: Vec<Column>,
}

impl FileAccount {
    pub(super) fn of_roads(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            part: Part::Roads,
            contents: "OpenStreetMap extract".into(),
            columns: Vec::new(),
        }
    }

    pub(super) fn of(name: &str, file: &Parsed) -> Self {
        let count = |role: fn(Role) -> bool| file.places.having(role).len();
        let counts = if file.places.metric.is_given() {
            format!(
                "{} × {}",
                counted(count(Role::is_customer), "origin"),
                counted(count(Role::is_destination), "destination")
            )
        } else {
            counted(file.places.points.len(), "place")
        };
        let contents = format!("{}, {counts}", file.format.title());
        Self { name: name.to_owned(), part: file.part, contents, columns: file.places.columns.clone() }
    }

    /// The columns that were used, as in "weight from POP2020". Empty if the file has none.
    pub fn used(&self) -> String {
        let describe = |column: &Column| {
            let field = column.field?.name();
            Some(if column.heading.eq_ignore_ascii_case(field) {
                field.to_owned()
            } else {
                format!("{field} from {}", column.heading)
            })
        };
        self.columns.iter().filter_map(describe).collect::<Vec<_>>().join(", ")
    }

    /// The headings of the others, the first dozen of them. Empty if all were used.
    pub fn unused(&self) -> String {
        const LISTED: usize = 12;
        let unused: Vec<&str> = self
            .columns
            .iter()
            .filter(|column| column.field.is_none())
            .map(|column| column.heading.as_str())
            .collect();
        let more = if unused.len() > LISTED {
            format!(" and {} more", unused.len() - LISTED)
        } else {
            String::new()
        };
        unused[..unused.len().min(LISTED)].join(", ") + &more
    }
}
