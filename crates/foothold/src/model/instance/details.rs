//! What an instance knows beyond its points and its metric. Format version 1 has no room for any of it.

use serde::{Deserialize, Serialize};

use super::limits::{check_latitude, check_longitude, check_non_negative};
use super::point::Point;
use crate::error::{Result, refuse};
use crate::names::named_enum;

named_enum! {
    /// How customers get to a store.
    #[derive(Default)]
    Travel, "way to travel" {
        /// By car, in free-flowing traffic.
        #[default]
        Drive = "drive",
        /// On foot.
        Walk = "walk",
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Details {
    /// The coordinate system, as GeoJSON's `crs` names it.
    pub system: Option<String>,
    /// Whether the positions beside a matrix are longitudes and latitudes.
    pub in_degrees: bool,
    /// Distances above this are out of reach.
    pub cutoff: Option<f64>,
    /// How many candidates there were, if only some were kept.
    pub thinned_from: Option<usize>,
    /// How people travel, if the given distances are minutes along roads. Format version 4 keeps it apart.
    #[serde(skip)]
    pub travel: Option<Travel>,
}

impl Details {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn check(&self, points: &[Point]) -> Result<()> {
        self.cutoff.map(|cutoff| check_non_negative("the cutoff", cutoff)).transpose()?;
        if !self.in_degrees {
            return Ok(());
        }
        for point in points {
            match point.position {
                Some([longitude, latitude]) => {
                    check_longitude(longitude)?;
                    check_latitude(latitude)?;
                }
                None if point.role.is_customer() => {
                    refuse!("a map in degrees needs every customer's position")
                }
                None => {}
            }
        }
        Ok(())
    }
}
