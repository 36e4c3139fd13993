//! An instance on a flat sheet, for whatever draws it.

use libm::{asin, atan2, cos, sin};

use crate::model::{EARTH_RADIUS_KM, Instance, Market};

/// More stores than this make territories too small to see, and slow to find.
const MAX_TERRITORIES: usize = 300;

/// An instance's points in a plane with equal axes and y upwards.
///
/// Longitudes and latitudes become kilometres, in the azimuthal equidistant projection about their centre.
#[derive(Debug, Clone, PartialEq)]
pub struct Map {
    positions: Vec<[f64; 2]>,
    /// Longitude and latitude, in radians.
    centre: Option<[f64; 2]>,
}

/// The part of a map that is nearest to one place with a store.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Territory {
    /// The corners, in order.
    pub outline: Vec<[f64; 2]>,
    /// Whether the leader has a store there.
    pub leader: bool,
    /// Whether the follower has.
    pub follower: bool,
}

impl Map {
    /// Lays the instance out.
    pub fn new(instance: &Instance) -> Self {
        let layout = instance.layout();
        let centre = instance.is_geographic().then(|| {
            // The mean of the directions, which is right across the date line too.
            let directions = layout.iter().map(|&position| crate::Metric::GreatCircle.prepare(position));
            let [x, y, z] = directions
                .fold([0.0; 3], |sum, direction| std::array::from_fn(|axis| sum[axis] + direction[axis]));
            [atan2(y, x), atan2(z, (x * x + y * y).sqrt())]
        });
        Self { positions: Vec::new(), centre }.with_layout(layout)
    }

    /// An edited instance in the same projection, so that the other points stay where they are.
    pub fn redrawn(&self, instance: &Instance) -> Self {
        self.clone().with_layout(instance.layout())
    }

    fn with_layout(mut self, layout: Vec<[f64; 2]>) -> Self {
        self.positions = layout.into_iter().map(|position| self.project(position)).collect();
        self
    }

    /// Where each of the instance's points lies.
    pub fn positions(&self) -> &[[f64; 2]] {
        &self.positions
    }

    /// The lower left and upper right corners of a box around the points. It is never flat.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let Some(&first) = self.positions.first() else { return [[0.0; 2], [100.0; 2]] };
        let extreme = |pick: fn(f64, f64) -> f64| {
            self.positions.iter().fold(first, |[x, y], at| [pick(x, at[0]), pick(y, at[1])])
        };
        let (low, high) = (extreme(f64::min), extreme(f64::max));
        let size = (high[0] - low[0]).max(high[1] - low[1]);
        let least =
            if size > 1e-50 { size / 4.0 } else { (first[0].abs().max(first[1].abs()) * 1e-6).max(100.0) };
        let pad = [0, 1].map(|axis| (least - (high[axis] - low[axis])).max(0.0) / 2.0);
        [[low[0] - pad[0], low[1] - pad[1]], [high[0] + pad[0], high[1] + pad[1]]]
    }

    /// A position of the instance's kind, on the map.
    pub fn project(&self, position: [f64; 2]) -> [f64; 2] {
        let Some([lon0, lat0]) = self.centre else { return position };
        let (lon, lat) = (position[0].to_radians() - lon0, position[1].to_radians());
        let (east, north) = (cos(lat) * sin(lon), cos(lat0) * sin(lat) - sin(lat0) * cos(lat) * cos(lon));
        let sine = (east * east + north * north).sqrt();
        let angle = atan2(sine, sin(lat0) * sin(lat) + cos(lat0) * cos(lat) * cos(lon));
        [east, north].map(|part| EARTH_RADIUS_KM * angle * part / sine.max(1e-300))
    }

    /// The inverse of [`Self::project`].
    pub fn unproject(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Some([lon0, lat0]) = self.centre else { return [x, y] };
        let (angle, bearing) = ((x * x + y * y).sqrt() / EARTH_RADIUS_KM, atan2(x, y));
        let lat = asin((cos(angle) * sin(lat0) + cos(bearing) * sin(angle) * cos(lat0)).clamp(-1.0, 1.0));
        let lon = lon0
            + atan2(
                sin(bearing) * sin(angle),
                cos(lat0) * cos(angle) - cos(bearing) * sin(lat0) * sin(angle),
            );
        [(lon.to_degrees() + 540.0) % 360.0 - 180.0, lat.to_degrees()]
    }

    /// The Voronoi cells of a market's stores within a box, by distance on the map. The market must be of this map's instance.
    pub fn territories(&self, market: &Market, [low, high]: [[f64; 2]; 2]) -> Vec<Territory> {
        if market.leader.len() + market.follower.len() > MAX_TERRITORIES {
            return Vec::new();
        }
        let at = |stores: &[(usize, f64)]| {
            stores.iter().map(|&(point, _)| self.positions[point]).collect::<Vec<_>>()
        };
        let (leader, follower) = (at(&market.leader), at(&market.follower));
        let mut places = [leader.as_slice(), &follower].concat();
        places.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        places.dedup();
        let territory = |place: &[f64; 2]| {
            let frame = vec![low, [high[0], low[1]], high, [low[0], high[1]]];
            let outline = places
                .iter()
                .filter(|other| *other != place)
                .fold(frame, |outline, other| nearer_part(&outline, *place, *other));
            Territory { outline, leader: leader.contains(place), follower: follower.contains(place) }
        };
        places.iter().map(territory).collect()
    }

    /// A round length of at most `longest`, for a scale bar.
    pub fn scale_bar(longest: f64) -> f64 {
        let exponent = libm::log10(longest).floor();
        // Through text, so that the length prints as 0.002 and not 0.0020000000000000005.
        let lengths = [5, 2, 1].into_iter().filter_map(|digit| format!("{digit}e{exponent}").parse().ok());
        lengths.into_iter().find(|length| *length <= longest).unwrap_or(longest)
    }
}

/// The part of a convex outline that is nearer to `place` than to `other`.
fn nearer_part(outline: &[[f64; 2]], place: [f64; 2], other: [f64; 2]) -> Vec<[f64; 2]> {
    let side = |at: [f64; 2]| {
        [0, 1]
            .map(|axis| (at[axis] - (place[axis] + other[axis]) / 2.0) * (other[axis] - place[axis]))
            .iter()
            .sum::<f64>()
    };
    let mut part = Vec::new();
    for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let (a, b) = (side(from), side(to));
        if a <= 0.0 {
            part.push(from);
        }
        if (a <= 0.0) != (b <= 0.0) {
            part.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * a / (a - b)));
        }
    }
    part
}
