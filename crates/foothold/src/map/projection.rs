//! An instance on a flat sheet, for whatever draws it.

use libm::{asin, atan2, cos, sin};

use crate::model::{EARTH_RADIUS_KM, Instance, Metric};

/// At each end of an axis, at most one point in a hundred is taken for an outlier.
const POINTS_PER_OUTLIER: usize = 100;
/// An outlier lies beyond the other points by more than this fraction of their extent.
const FAR_OUT: f64 = 0.25;

/// An instance's points in a plane with equal axes and y upwards.
///
/// Longitudes and latitudes become kilometres, in the azimuthal equidistant projection about their centre.
#[derive(Debug, Clone, PartialEq)]
pub struct Map {
    positions: Vec<[f64; 2]>,
    /// Longitude and latitude, in radians.
    centre: Option<[f64; 2]>,
}

impl Map {
    /// Lays the instance out.
    pub fn new(instance: &Instance) -> Self {
        let layout = instance.layout();
        let centre = instance.is_geographic().then(|| {
            // The mean of the directions, which is right across the date line too.
            let directions = layout.iter().map(|&position| Metric::GreatCircle.prepare(position));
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
        Self::box_around(&self.positions)
    }

    /// The same without a few points that lie far from all others, as Alaska and Hawaii do, unless they are among the `kept`.
    pub fn main_bounds(&self, kept: &[usize]) -> [[f64; 2]; 2] {
        let reach = [0, 1].map(|axis| {
            let mut along: Vec<f64> = self.positions.iter().map(|at| at[axis]).collect();
            along.sort_by(f64::total_cmp);
            let outer = along.len() / POINTS_PER_OUTLIER;
            let (low, high) = along
                .get(outer)
                .zip(along.iter().nth_back(outer))
                .map_or((0.0, 0.0), |(&low, &high)| (low, high));
            low - FAR_OUT * (high - low)..=high + FAR_OUT * (high - low)
        });
        let main = self.positions.iter().filter(|at| reach[0].contains(&at[0]) && reach[1].contains(&at[1]));
        Self::box_around(
            &main
                .chain(kept.iter().filter_map(|&point| self.positions.get(point)))
                .copied()
                .collect::<Vec<_>>(),
        )
    }

    fn box_around(positions: &[[f64; 2]]) -> [[f64; 2]; 2] {
        let Some(&first) = positions.first() else { return [[0.0; 2], [100.0; 2]] };
        let extreme = |pick: fn(f64, f64) -> f64| {
            positions.iter().fold(first, |[x, y], at| [pick(x, at[0]), pick(y, at[1])])
        };
        let low = extreme(f64::min);
        let high = extreme(f64::max);
        let size = (high[0] - low[0]).max(high[1] - low[1]);
        let least =
            if size > 1e-50 { size / 4.0 } else { (first[0].abs().max(first[1].abs()) * 1e-6).max(100.0) };
        let pad = [0, 1].map(|axis| (least - (high[axis] - low[axis])).max(0.0) / 2.0);
        [[low[0] - pad[0], low[1] - pad[1]], [high[0] + pad[0], high[1] + pad[1]]]
    }

    /// A position of the instance's kind, on the map.
    pub fn project(&self, position: [f64; 2]) -> [f64; 2] {
        let Some([lon0, lat0]) = self.centre else { return position };
        let lon = position[0].to_radians() - lon0;
        let lat = position[1].to_radians();
        let east = cos(lat) * sin(lon);
        let north = cos(lat0) * sin(lat) - sin(lat0) * cos(lat) * cos(lon);
        let sine = (east * east + north * north).sqrt();
        let angle = atan2(sine, sin(lat0) * sin(lat) + cos(lat0) * cos(lat) * cos(lon));
        [east, north].map(|part| EARTH_RADIUS_KM * angle * part / sine.max(1e-300))
    }

    /// The inverse of [`Self::project`].
    pub fn unproject(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Some([lon0, lat0]) = self.centre else { return [x, y] };
        let angle = (x * x + y * y).sqrt() / EARTH_RADIUS_KM;
        let bearing = atan2(x, y);
        let lat = asin((cos(angle) * sin(lat0) + cos(bearing) * sin(angle) * cos(lat0)).clamp(-1.0, 1.0));
        let lon = lon0
            + atan2(
                sin(bearing) * sin(angle),
                cos(lat0) * cos(angle) - cos(bearing) * sin(lat0) * sin(angle),
            );
        [(lon.to_degrees() + 540.0) % 360.0 - 180.0, lat.to_degrees()]
    }

    /// A round length of at most `longest`, for a scale bar.
    pub fn scale_bar(longest: f64) -> f64 {
        crate::support::rounding::round_below(longest)
    }
}
