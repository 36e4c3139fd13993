//! The map as a PNG.

use std::cell::RefCell;

use wasm_bindgen::JsValue;

use super::camera::Camera;
use super::legend::{FOOTER, paint_footer};
use super::paint::{Backdrop, Painter, new_canvas};
use super::scene::Scene;

#[derive(Clone)]
pub struct Shown {
    pub scene: Scene,
    pub backdrop: Backdrop,
    pub camera: Camera,
}

thread_local! {
    /// What the map last painted.
    pub static SHOWN: RefCell<Option<Shown>> = const { RefCell::new(None) };
}

/// The map as it is now, with a legend, as the URL of a PNG.
pub fn picture() -> Result<String, JsValue> {
    let Shown { scene, backdrop, camera: seen } = SHOWN.with_borrow(Clone::clone).ok_or(JsValue::NULL)?;
    // Wide enough for the legend, even on a phone.
    let camera = Camera { size: [seen.size[0].max(760.0), seen.size[1]], ..seen };
    let canvas = new_canvas()?;
    let painter = Painter::new(&canvas, &scene, camera, 2.0, FOOTER)?;
    painter.draw(&backdrop)?;
    paint_footer(&painter, &scene, camera, &backdrop.attribution)?;
    canvas.to_data_url()
}
