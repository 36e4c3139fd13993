//! Which column holds which field: those that a user names, and those found by their headings.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::field::{Field, names_a_town, names_the_place_itself, plain};
use crate::error::{Error, Result, excerpt, refuse};
use crate::names::canonical;

/// Columns named by the user, written as in `x=East,weight=POP2000`. A column is given by its heading, or
/// by its number from 1 (`#2`, where a heading may be a number too); `-` says that the field has no column.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Columns(BTreeMap<Field, String>);

/// The column of each field that has one.
pub(in crate::formats) type Assignment = BTreeMap<Field, usize>;

impl Columns {
    /// Names the column of one field.
    pub fn set(&mut self, field: Field, column: impl Into<String>) {
        self.0.insert(field, column.into());
    }

    /// Takes the columns that `more` names, in place of any named before.
    pub fn extend(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    pub(in crate::formats) fn without(mut self, fields: &[Field]) -> Self {
        self.0.retain(|field, _| !fields.contains(field));
        self
    }

    /// Whether the user has named the field's column, or said that it has none.
    pub(in crate::formats) fn settles(&self, field: Field) -> bool {
        self.0.contains_key(&field)
    }

    /// Whether the user has said that the field has no column.
    pub(in crate::formats) fn denies(&self, field: Field) -> bool {
        self.0.get(&field).is_some_and(|name| name == "-")
    }

    pub(in crate::formats) fn named(&self) -> impl Iterator<Item = (Field, &str)> {
        self.0.iter().map(|(&field, name)| (field, name.as_str())).filter(|(_, name)| *name != "-")
    }

    /// The column that a user's name refers to.
    pub(in crate::formats) fn find(headings: &[String], name: &str) -> Option<usize> {
        let by = |same: &dyn Fn(&str) -> bool| headings.iter().position(|heading| same(heading));
        by(&|heading| heading == name)
            .or_else(|| by(&|heading| canonical(heading).to_lowercase() == canonical(name).to_lowercase()))
            .or_else(|| {
                name.trim_start_matches('#')
                    .parse::<usize>()
                    .ok()?
                    .checked_sub(1)
                    .filter(|&column| column < headings.len())
            })
    }

    /// The user's columns, then those found by their headings. Also returns the fields that several headings fit, with those columns.
    pub(in crate::formats) fn assign(&self, headings: &[String]) -> (Assignment, Vec<(Field, Vec<usize>)>) {
        let mut found: Assignment =
            self.named().filter_map(|(field, name)| Some((field, Self::find(headings, name)?))).collect();
        // `x=long,y=lat` still means degrees.
        if let (Some(&x), Some(&y)) = (found.get(&Field::X), found.get(&Field::Y))
            && Field::Lon.is_called(&headings[x])
            && Field::Lat.is_called(&headings[y])
            && !self.0.contains_key(&Field::Lon)
        {
            found.retain(|field, _| !matches!(field, Field::X | Field::Y));
            found.extend([(Field::Lon, x), (Field::Lat, y)]);
        }
        let given = found.clone();
        let mut doubts = Vec::new();
        // In any table but one of visits, which finds its own, a column of visits may well be the weight.
        // A status needs the user's word.
        let is_open = |field: Field| {
            !given.contains_key(&field)
                && !self.denies(field)
                && !matches!(field, Field::Visits | Field::Status)
        };
        let ranked = |rank: &dyn Fn(&str) -> Option<usize>| -> Vec<(usize, usize)> {
            let free = (0..headings.len()).filter(|column| !given.values().any(|taken| taken == column));
            free.filter_map(|column| Some((rank(&headings[column])?, column))).collect()
        };
        let planar_given = given.contains_key(&Field::X) || given.contains_key(&Field::Y);
        for &field in Field::ALL
            .iter()
            .filter(|&&field| is_open(field) && !(planar_given && matches!(field, Field::Lon | Field::Lat)))
        {
            let mut fitting = ranked(&|heading| field.rank(heading));
            if fitting.iter().any(|&(rank, _)| rank == 0) {
                fitting.retain(|&(rank, _)| rank == 0);
            } else if field == Field::Name
                && fitting.first().is_some_and(|&(_, column)| names_a_town(&headings[column]))
            {
                let own_names = ranked(&|heading| names_the_place_itself(heading).then_some(0));
                fitting.splice(..0, own_names);
            } else if field == Field::Brand {
                fitting.sort_unstable();
            }
            found.extend(fitting.first().map(|&(_, column)| (field, column)));
            if fitting.len() > 1 && !matches!(field, Field::Id | Field::Name | Field::Brand) {
                doubts.push((field, fitting.into_iter().map(|(_, column)| column).collect()));
            }
        }
        let has = |fields: &[Field]| fields.iter().all(|field| found.contains_key(field));
        if has(&[Field::Lon, Field::Lat]) {
            found.retain(|field, _| !matches!(field, Field::X | Field::Y));
        } else if !has(&[Field::X, Field::Y]) {
            let missing = Field::OF_A_PAIR.into_iter().filter(|&field| !has(&[field]));
            let by_routers = missing.map(|field| {
                let mut fitting = ranked(&|heading| {
                    field.routers_names().split(' ').position(|name| name == plain(heading))
                });
                fitting.sort_unstable();
                (is_open(field) && !fitting.is_empty()).then_some((field, fitting))
            });
            for (field, fitting) in by_routers.collect::<Option<Vec<_>>>().unwrap_or_default() {
                found.insert(field, fitting[0].1);
                if field == Field::Distance && fitting.len() > 1 {
                    doubts.push((field, fitting.into_iter().map(|(_, column)| column).collect()));
                }
            }
        }
        (found, doubts)
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut columns = Self::default();
        for pair in text.split(',').filter(|pair| !pair.trim().is_empty()) {
            let Some((field, name)) = pair.split_once('=') else {
                refuse!("columns are written FIELD=NAME, as in weight=POP2000; found \"{}\"", excerpt(pair));
            };
            let field = field.parse().or_else(|error| {
                Field::ALL.iter().copied().find(|known| known.is_called(field)).ok_or(error)
            })?;
            columns.set(field, name.trim());
        }
        Ok(columns)
    }
}
