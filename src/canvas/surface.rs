//! The canvas, and what is on it now. While the camera moves over a heavy map, that is an old picture shifted.

use foothold::Marker;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

use super::camera::{Camera, Position, distance};
use super::paint::{Backdrop, Painter};
use super::picture::{SHOWN, Shown};
use super::scene::Scene;
use crate::browser::window;

/// A finger needs this much round a marker.
const SLACK_PIXELS: f64 = 4.0;

#[derive(Default)]
pub struct Surface {
    pub canvas: NodeRef,
    /// The camera that it was painted with, and where the markers went.
    painted: Option<(Camera, Vec<Marker>)>,
    pub is_stale: bool,
}

impl Surface {
    pub fn paint(&mut self, scene: Scene, camera: Camera, backdrop: Backdrop) {
        let Some(canvas) = self.canvas.cast::<HtmlCanvasElement>() else { return };
        // With no canvas to be had, the result is still there as text.
        let markers = Painter::new(&canvas, &scene, camera, window().device_pixel_ratio(), 0.0)
            .and_then(|painter| painter.draw(&backdrop))
            .unwrap_or_default();
        // For the browser tests, as the camera is.
        let listed = markers
            .iter()
            .filter(|marker| marker.is_new)
            .map(|marker| (marker.is_leader, marker.point, marker.at));
        let _ = canvas.set_attribute(
            "data-markers",
            &serde_json::to_string(&listed.collect::<Vec<_>>()).unwrap_or_default(),
        );
        let _ = canvas.remove_attribute("style");
        self.painted = Some((camera, markers));
        self.is_stale = false;
        SHOWN.set(Some(Shown { scene: Scene { lit: None, ..scene }, backdrop, camera }));
    }

    /// Moves the old picture to where the camera would see it.
    pub fn shift(&self, now: Camera) {
        if let Some(((then, _), canvas)) = self
            .painted
            .as_ref()
            .filter(|(then, _)| *then != now)
            .zip(self.canvas.cast::<HtmlCanvasElement>())
        {
            let [x, y] = now.to_screen(then.to_map([0.0; 2]));
            let _ = canvas.set_attribute(
                "style",
                &format!("transform:translate({x}px,{y}px) scale({})", now.scale / then.scale),
            );
        }
    }

    /// The markers, where the camera sees them.
    pub fn markers(&self, now: Camera) -> impl Iterator<Item = (&Marker, Position)> {
        self.painted.iter().flat_map(move |(then, markers)| {
            markers.iter().map(move |marker| (marker, now.to_screen(then.to_map(marker.at))))
        })
    }

    pub fn marker_at(&self, now: Camera, pixel: Position) -> Option<&Marker> {
        let hit = self.markers(now).filter(|(marker, at)| {
            (0..2).all(|axis| (at[axis] - pixel[axis]).abs() <= marker.reach() + SLACK_PIXELS)
        });
        hit.min_by(|a, b| distance(a.1, pixel).total_cmp(&distance(b.1, pixel))).map(|(marker, _)| marker)
    }
}
