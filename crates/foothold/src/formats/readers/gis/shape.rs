//! A feature's geometry as one position: the centroid of its polygons, or else the mean of its points.

#[derive(Default)]
pub(super) struct Shape {
    /// Whether x is a longitude, so that a shape may span the date line.
    wraps: bool,
    /// Sums are taken from here, which keeps their digits.
    origin: Option<[f64; 2]>,
    /// Of the vertices, and of the area: the sums of x and of y, and their weight.
    sums: [[f64; 3]; 2],
    has_ring: bool,
}

impl Shape {
    pub fn new(wraps: bool) -> Self {
        Self { wraps, ..Self::default() }
    }

    pub fn add_point(&mut self, position: [f64; 2]) -> [f64; 2] {
        let origin = *self.origin.get_or_insert(position);
        let x = position[0] - origin[0];
        let y = position[1] - origin[1];
        let x = if self.wraps && x.abs() > 180.0 { x - 360.0 * x.signum() } else { x };
        self.sums[0] = [self.sums[0][0] + x, self.sums[0][1] + y, self.sums[0][2] + 1.0];
        [x, y]
    }

    /// A ring may run either way, and needn't repeat its first point.
    pub fn add_ring(&mut self, ring: impl IntoIterator<Item = [f64; 2]>, is_hole: bool) {
        let corners: Vec<[f64; 2]> = ring.into_iter().map(|position| self.add_point(position)).collect();
        let mut sums = [0.0; 3];
        for (a, b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let area = a[0] * b[1] - b[0] * a[1];
            sums =
                [sums[0] + area * (a[0] + b[0]) / 3.0, sums[1] + area * (a[1] + b[1]) / 3.0, sums[2] + area];
        }
        let sign = sums[2].signum() * if is_hole { -1.0 } else { 1.0 };
        self.sums[1] = std::array::from_fn(|index| self.sums[1][index] + sign * sums[index]);
        self.has_ring = true;
    }

    pub fn is_polygon(&self) -> bool {
        self.has_ring
    }

    pub fn is_scattered(&self) -> bool {
        !self.has_ring && self.sums[0][2] > 1.0
    }

    pub fn position(&self) -> Option<[f64; 2]> {
        let origin = self.origin?;
        let [x, y, weight] = self.sums[usize::from(self.sums[1][2] > 0.0)];
        Some([origin[0] + x / weight, origin[1] + y / weight])
    }
}
