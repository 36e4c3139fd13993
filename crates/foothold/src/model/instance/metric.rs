//! How far a customer is from a site. Trigonometry comes from `libm`, so every machine agrees.

use std::sync::Arc;

use libm::{acos, asin, cos, sin};
use serde::{Deserialize, Deserializer, Serialize};

use super::limits::{MAX_PAIRS, check_distance, check_non_negative, check_size};
use crate::error::refuse;

/// Widens a chord by more than a distance and its way back can err.
const CHORD_SLACK: f64 = 1.0 + 1e-9;

pub(crate) const EARTH_RADIUS_KM: f64 = 6371.0088;

/// The source of an instance's distances.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Metric {
    /// Straight lines in the plane.
    Euclidean,
    /// Kilometres on a sphere, between longitudes and latitudes.
    GreatCircle,
    /// TSPLIB's `EUC_2D`: Euclidean, rounded to the nearest integer.
    TsplibRounded,
    /// TSPLIB's `CEIL_2D`: Euclidean, rounded up.
    TsplibCeiling,
    /// TSPLIB's pseudo-Euclidean `ATT`.
    TsplibAtt,
    /// TSPLIB's `GEO`, between longitudes and latitudes in decimal degrees.
    TsplibGeo,
    /// Given distances: a row for each customer, and in it a number for each point that is a
    /// candidate site or an open store, both in the order of the points. An infinite one is out of reach.
    Matrix(#[serde(deserialize_with = "null_as_infinite")] Arc<[f64]>),
    /// Given distances, where a matrix would be past the limit: for each customer, the columns of that
    /// matrix that are in reach, in order, each with its distance.
    Sparse(Arc<[Vec<(u32, f64)>]>),
}

/// JSON has no infinity, and writes `null` for it.
fn null_as_infinite<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Arc<[f64]>, D::Error> {
    let distances = Vec::<Option<f64>>::deserialize(deserializer)?;
    Ok(distances.into_iter().map(|distance| distance.unwrap_or(f64::INFINITY)).collect())
}

impl Metric {
    /// Whether positions are longitudes and latitudes.
    pub fn is_geographic(&self) -> bool {
        matches!(self, Self::GreatCircle | Self::TsplibGeo)
    }

    /// Whether a distance only grows with the straight line between two prepared positions.
    pub(crate) fn follows_chords(&self) -> bool {
        matches!(self, Self::Euclidean | Self::GreatCircle)
    }

    /// If it does: a length that the straight line of no pair within `distance` passes.
    pub(crate) fn chord_around(&self, distance: f64) -> f64 {
        // A chord is shorter than its arc, and by so little nearby that the sine isn't worth its time.
        CHORD_SLACK * if *self == Self::GreatCircle { distance / EARTH_RADIUS_KM } else { distance }
    }

    /// Given distances must fit the places. The other metrics have no index, and so need every pair.
    pub(crate) fn check(&self, customers: usize, destinations: usize) -> crate::error::Result<()> {
        match self {
            Self::Euclidean | Self::GreatCircle => Ok(()),
            Self::Matrix(distances) => {
                check_size(customers, destinations)?;
                if distances.len() != customers * destinations {
                    refuse!(
                        "the matrix needs {} distances, found {}",
                        customers * destinations,
                        distances.len()
                    );
                }
                distances.iter().try_for_each(|&distance| check_distance(distance).map(drop))
            }
            Self::Sparse(rows) => {
                let is_in_order = |row: &Vec<(u32, f64)>| {
                    row.is_sorted_by(|a, b| a.0 < b.0)
                        && row.iter().all(|pair| (pair.0 as usize) < destinations)
                };
                if rows.len() != customers || !rows.iter().all(is_in_order) {
                    refuse!(
                        "sparse distances need {customers} rows, each with rising columns below {destinations}"
                    );
                }
                if rows.iter().map(Vec::len).sum::<usize>() > MAX_PAIRS {
                    refuse!(TooLarge, "the distances in reach are past the limit of 25 million pairs");
                }
                rows.iter().flatten().try_for_each(|pair| check_non_negative("a distance", pair.1).map(drop))
            }
            _ => check_size(customers, destinations),
        }
    }

    pub(crate) fn describe(&self) -> &'static str {
        match self {
            Self::Euclidean => "Euclidean distances",
            Self::GreatCircle => "great-circle km",
            Self::TsplibRounded => "TSPLIB EUC_2D distances",
            Self::TsplibCeiling => "TSPLIB CEIL_2D distances",
            Self::TsplibAtt => "TSPLIB ATT distances",
            Self::TsplibGeo => "TSPLIB GEO distances",
            Self::Matrix(_) | Self::Sparse(_) => "given distances",
        }
    }

    /// A position in the form that [`Self::between`] takes, so that trigonometry is done once a point.
    pub(crate) fn prepare(&self, [x, y]: [f64; 2]) -> [f64; 3] {
        match self {
            Self::GreatCircle => {
                let longitude = x.to_radians();
                let latitude = y.to_radians();
                [cos(latitude) * cos(longitude), cos(latitude) * sin(longitude), sin(latitude)]
            }
            #[expect(clippy::approx_constant, reason = "TSPLIB defines its distances with this π")]
            Self::TsplibGeo => [3.141592 * x / 180.0, 3.141592 * y / 180.0, 0.0],
            _ => [x, y, 0.0],
        }
    }

    pub(crate) fn between(&self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let dx = a[0] - b[0];
        let dy = a[1] - b[1];
        let dz = a[2] - b[2];
        let squared = dx * dx + dy * dy + dz * dz;
        match self {
            Self::Euclidean | Self::Matrix(_) | Self::Sparse(_) => squared.sqrt(),
            Self::GreatCircle => 2.0 * EARTH_RADIUS_KM * asin((squared.sqrt() / 2.0).min(1.0)),
            Self::TsplibRounded => (squared.sqrt() + 0.5).floor(),
            Self::TsplibCeiling => squared.sqrt().ceil(),
            Self::TsplibAtt => (squared / 10.0).sqrt().ceil(),
            Self::TsplibGeo => {
                let q1 = cos(dx);
                let q2 = cos(dy);
                let q3 = cos(a[1] + b[1]);
                let angle = acos((0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3)).clamp(-1.0, 1.0));
                (6378.388 * angle + 1.0).floor()
            }
        }
    }
}
