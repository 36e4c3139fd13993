//! Which raster tiles a view needs, and where they lie on the map.

use std::f64::consts::PI;

use foothold::Map;

use super::camera::{Camera, Position, distance};

const EQUATOR_KM: f64 = 40_075.0;
const TILE_PIXELS: f64 = 256.0;
/// Web Mercator ends here.
const MOST_LATITUDE: f64 = 85.05;
/// Farther from the map's centre, its projection bends a tile beyond recognition.
const FARTHEST_KM: f64 = 12_000.0;
/// A view that needs more, as one round a pole does, gets larger ones.
const MOST_TILES: usize = 150;

/// A square of Web Mercator, numbered from the north-west.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    pub zoom: u32,
    pub x: u32,
    pub y: u32,
}

impl Tile {
    fn at([longitude, latitude]: Position, zoom: u32) -> Self {
        let side = f64::from(1u32 << zoom);
        let north = latitude.to_radians().tan().asinh() / PI;
        let [x, y] = [longitude / 360.0 + 0.5, (1.0 - north) / 2.0]
            .map(|part| (part * side).clamp(0.0, side - 1.0) as u32);
        Self { zoom, x, y }
    }

    /// The longitude and latitude of a spot that is so far across the tile and down it, from 0 to 1.
    pub fn position(self, [across, down]: Position) -> Position {
        let side = f64::from(1u32 << self.zoom);
        let north = 1.0 - 2.0 * (f64::from(self.y) + down) / side;
        [360.0 * (f64::from(self.x) + across) / side - 180.0, (PI * north).sinh().atan().to_degrees()]
    }

    pub fn parent(self) -> Option<Self> {
        Some(Self { zoom: self.zoom.checked_sub(1)?, x: self.x / 2, y: self.y / 2 })
    }

    /// Only those in view, as tile servers ask, and at about their own size.
    pub fn in_view(map: &Map, camera: Camera, max_zoom: u32) -> Vec<Self> {
        let along = |axis: usize| {
            let steps = (camera.size[axis] / 24.0).ceil();
            (0..=steps as u32).map(move |step| f64::from(step) / steps * camera.size[axis])
        };
        let spots: Vec<Position> = along(0)
            .flat_map(|x| along(1).map(move |y| camera.to_map([x, y])))
            .filter(|&at| distance(at, [0.0; 2]) < FARTHEST_KM)
            .map(|at| map.unproject(at))
            .filter(|[_, latitude]| latitude.abs() < MOST_LATITUDE)
            .collect();
        let round_the_world = EQUATOR_KM * map.unproject(camera.centre)[1].to_radians().cos() * camera.scale;
        let finest = ((round_the_world / TILE_PIXELS).log2().round() as u32).max(2).min(max_zoom.min(24));
        let at_zoom = |zoom| {
            let mut tiles = Vec::new();
            for tile in spots.iter().map(|&spot| Self::at(spot, zoom)) {
                if !tiles.contains(&tile) {
                    tiles.push(tile);
                }
            }
            tiles
        };
        (0..=finest).rev().map(at_zoom).find(|tiles| tiles.len() <= MOST_TILES).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_are_numbered_as_servers_number_them() {
        assert_eq!(Tile::at([13.405, 52.52], 10), Tile { zoom: 10, x: 550, y: 335 });
        let tile = Tile { zoom: 12, x: 655, y: 1583 };
        assert_eq!(Tile::at(tile.position([0.01, 0.99]), 12), tile);
    }
}
