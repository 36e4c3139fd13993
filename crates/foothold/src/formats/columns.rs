//! What a table's columns mean: their usual names, and the names that a user gives.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, excerpt, refuse};
use crate::names::named_enum;

named_enum! {
    /// What a column can hold.
    Field, "column" {
        /// The x coordinate in a plane.
        X = "x",
        /// The y coordinate in a plane.
        Y = "y",
        /// Longitude, in degrees.
        Lon = "lon",
        /// Latitude, in degrees.
        Lat = "lat",
        /// Demand.
        Weight = "weight",
        /// An identifier.
        Id = "id",
        /// A name.
        Name = "name",
        /// A [`Role`](crate::Role).
        Role = "role",
        /// A customer's ALPHA.
        Alpha = "alpha",
        /// A customer's BETA.
        Beta = "beta",
        /// In a distance list, the customer.
        Customer = "customer",
        /// In a distance list, the site.
        Site = "site",
        /// In a distance list, the distance.
        Distance = "distance",
    }
}

impl Field {
    /// Headings other than the field's own name, as [`plain`] leaves them.
    fn synonyms(self) -> &'static str {
        match self {
            Self::X => "xcoord xcoordinate coordx coordinatex xpos posx pointx easting xkm xm",
            Self::Y => "ycoord ycoordinate coordy coordinatey ypos posy pointy northing ykm ym",
            Self::Lon => "longitude long lng longitud longitudine längengrad londeg decimallongitude",
            Self::Lat => "latitude latitud latitudine breitengrad latdeg decimallatitude",
            Self::Weight => {
                "weights w demand demands population pop inhabitants residents people peso demanda población poblacion habitantes einwohner"
            }
            Self::Id => "identifier code siteid customerid pointid nodeid geoid",
            Self::Name => "label town city place location municipality sitename townname cityname nombre nom",
            Self::Role => "roles",
            Self::Alpha => "α",
            Self::Beta => "β",
            Self::Customer => "customers customerid client origin originid from source",
            Self::Site => {
                "sites siteid facility facilityid candidate store destination destinationid to target"
            }
            Self::Distance => "distances dist distancekm distancem km length cost time traveltime minutes",
        }
    }

    pub(super) fn is_called(self, heading: &str) -> bool {
        let heading = plain(heading);
        heading == self.name() || self.synonyms().split(' ').any(|synonym| synonym == heading)
    }

    /// Whether two columns for this field would make a difference to the answer.
    fn is_decisive(self) -> bool {
        !matches!(self, Self::Id | Self::Name)
    }
}

/// A heading without case, punctuation, or a unit in brackets.
fn plain(heading: &str) -> String {
    let name = heading.split(['(', '[']).next().unwrap_or_default();
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Columns named by the user, written as in `x=East,weight=POP2000`. A column is given by its heading, or
/// by its number from 1 (`#2`, where a heading may be a number too); `-` says that the field has no column.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Columns(BTreeMap<Field, String>);

/// The column of each field that has one.
pub(super) type Assignment = BTreeMap<Field, usize>;

impl Columns {
    /// Names the column of one field.
    pub fn set(&mut self, field: Field, column: impl Into<String>) {
        self.0.insert(field, column.into());
    }

    pub(super) fn named(&self) -> impl Iterator<Item = (Field, &str)> {
        self.0.iter().map(|(&field, name)| (field, name.as_str())).filter(|(_, name)| *name != "-")
    }

    /// The column that a user's name refers to.
    pub(super) fn find(headings: &[String], name: &str) -> Option<usize> {
        let by = |same: &dyn Fn(&str) -> bool| headings.iter().position(|heading| same(heading));
        by(&|heading| heading == name)
            .or_else(|| by(&|heading| heading.to_lowercase() == name.to_lowercase()))
            .or_else(|| {
                name.trim_start_matches('#')
                    .parse::<usize>()
                    .ok()?
                    .checked_sub(1)
                    .filter(|&column| column < headings.len())
            })
    }

    /// The user's columns, then those found by their headings. Also returns an error if two headings fit one field.
    pub(super) fn assign(&self, headings: &[String]) -> (Assignment, Option<Error>) {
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
        let (given, mut ambiguity) = (found.clone(), None);
        let planar_given = given.contains_key(&Field::X) || given.contains_key(&Field::Y);
        for &field in Field::ALL {
            let refused = self.0.get(&field).is_some_and(|name| name == "-");
            if given.contains_key(&field)
                || refused
                || (planar_given && matches!(field, Field::Lon | Field::Lat))
            {
                continue;
            }
            let free = |column: &usize| !given.values().any(|taken| taken == column);
            let mut fitting: Vec<usize> = (0..headings.len())
                .filter(|&column| field.is_called(&headings[column]))
                .filter(free)
                .collect();
            if fitting.iter().any(|&column| plain(&headings[column]) == field.name()) {
                fitting.retain(|&column| plain(&headings[column]) == field.name());
            }
            if let [first, second, ..] = fitting[..]
                && field.is_decisive()
            {
                let (a, b) = (excerpt(&headings[first]), excerpt(&headings[second]));
                let cause = format!(
                    "both \"{a}\" and \"{b}\" could be the {field} column; choose with --columns {field}=NAME"
                );
                ambiguity = Some(Error::new(cause));
            }
            found.extend(fitting.first().map(|&column| (field, column)));
        }
        if found.contains_key(&Field::Lon) && found.contains_key(&Field::Lat) {
            found.retain(|field, _| !matches!(field, Field::X | Field::Y));
        }
        (found, ambiguity)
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
