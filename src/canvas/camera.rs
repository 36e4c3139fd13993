//! Which part of the map is in view. Both axes share one scale.

use crate::data::Data;

/// About how many customers a close look at a store shows around it.
const NEIGHBOURS: usize = 150;

pub type Position = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub centre: Position,
    /// CSS pixels for a unit of distance.
    pub scale: f64,
    /// In CSS pixels.
    pub size: Position,
    /// The scale at which everything is in view.
    pub fitted: f64,
}

impl Camera {
    pub fn fit([low, high]: [Position; 2], size: Position) -> Self {
        let room = |axis: usize| {
            (size[axis] - 2.0 * (0.1 * size[axis]).clamp(28.0, 58.0)).max(40.0) / (high[axis] - low[axis])
        };
        let scale = room(0).min(room(1));
        Self { centre: [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0), scale, size, fitted: scale }
    }

    pub fn to_screen(self, [x, y]: Position) -> Position {
        [
            self.size[0] / 2.0 + (x - self.centre[0]) * self.scale,
            self.size[1] / 2.0 - (y - self.centre[1]) * self.scale,
        ]
    }

    pub fn to_map(self, [x, y]: Position) -> Position {
        [
            self.centre[0] + (x - self.size[0] / 2.0) / self.scale,
            self.centre[1] - (y - self.size[1] / 2.0) / self.scale,
        ]
    }

    pub fn middle(self) -> Position {
        self.size.map(|side| side / 2.0)
    }

    /// Zooms by `factor`, and brings what was at the pixel `from` to the pixel `to`.
    pub fn moved(self, from: Position, to: Position, factor: f64) -> Self {
        let zoomed =
            Self { scale: (self.scale * factor).clamp(self.fitted / 20.0, self.fitted * 5_000.0), ..self };
        let wanted = self.to_map(from);
        let found = zoomed.to_map(to);
        Self { centre: [0, 1].map(|axis| self.centre[axis] + wanted[axis] - found[axis]), ..zoomed }
    }

    /// A close look at a point.
    pub fn close_to(self, data: &Data, point: usize) -> Self {
        let positions = data.map.positions();
        let instance = &data.instance;
        let Some(&centre) = positions.get(point) else { return self };
        let mut apart: Vec<f64> = instance
            .customers()
            .map(|customer| distance(centre, positions[instance.customer_point(customer)]))
            .collect();
        apart.sort_by(f64::total_cmp);
        let radius = apart.get(NEIGHBOURS.min(apart.len() / 4)).copied().unwrap_or_default();
        let scale = self.size[0].min(self.size[1]) / 2.0 / radius;
        Self { centre, ..self }.moved(self.middle(), self.middle(), scale.max(self.fitted) / self.scale)
    }

    pub fn sees(self, [x, y]: Position, margin: f64) -> bool {
        (-margin..self.size[0] + margin).contains(&x) && (-margin..self.size[1] + margin).contains(&y)
    }
}

pub fn distance(a: Position, b: Position) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zooming_keeps_the_place_under_the_pointer() {
        let camera = Camera::fit([[0.0, 0.0], [10.0, 40.0]], [800.0, 600.0]);
        assert_eq!(camera.to_screen([5.0, 40.0]), [400.0, 58.0]);
        let zoomed = camera.moved([100.0, 50.0], [100.0, 50.0], 3.0);
        assert!(
            distance(zoomed.to_screen(camera.to_map([100.0, 50.0])), [100.0, 50.0]) < 1e-9
                && zoomed.scale == 3.0 * camera.scale
        );
    }
}
