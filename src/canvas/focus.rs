//! What is being pointed at.

use yew::Html;

use super::camera::{Camera, Position};
use super::pointer::nearest;
use super::scene::{Scene, StoreKey};
use super::surface::Surface;
use super::tooltip::tooltip;

/// How far from the pointer a place can still be picked.
const PICK_RADIUS_PIXELS: f64 = 16.0;

#[derive(Clone, Copy, Default)]
pub struct Focus {
    pub point: Option<usize>,
    /// The store there, if it is its marker that is pointed at.
    pub store: Option<StoreKey>,
}

impl Focus {
    /// What is at a pixel, of the points that `among` allows. Markers come first.
    pub fn under(
        surface: &Surface,
        scene: &Scene,
        camera: Camera,
        pixel: Position,
        among: impl Fn(&usize) -> bool,
    ) -> Self {
        let positions = scene.data.map.positions();
        match surface.marker_at(camera, pixel).filter(|marker| among(&marker.point)) {
            Some(marker) => Self { point: Some(marker.point), store: Some((marker.is_leader, marker.point)) },
            None => Self {
                point: nearest(
                    (0..positions.len()).filter(among),
                    positions,
                    camera.to_map(pixel),
                    PICK_RADIUS_PIXELS / camera.scale,
                ),
                store: None,
            },
        }
    }

    /// A point, and the first store there.
    pub fn on(surface: &Surface, camera: Camera, point: Option<usize>) -> Self {
        let mut stores = surface.markers(camera).map(|(marker, _)| (marker.is_leader, marker.point));
        Self { point, store: stores.find(|store| Some(store.1) == point) }
    }

    pub fn tooltip(self, surface: &Surface, scene: &Scene, camera: Camera) -> Option<Html> {
        let marker =
            surface.markers(camera).find(|(marker, _)| self.store == Some((marker.is_leader, marker.point)));
        let at = marker.map_or(camera.to_screen(scene.data.map.positions()[self.point?]), |(_, at)| at);
        Some(tooltip(scene, camera, self.point?, self.store, at))
    }
}
