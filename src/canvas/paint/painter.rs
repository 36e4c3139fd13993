//! A canvas made ready for one scene, and the strokes that every layer uses.

use std::f64::consts::{FRAC_PI_2, TAU};

use foothold::Site;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, CssStyleDeclaration, HtmlCanvasElement};

use crate::browser::{document, window};
use crate::canvas::camera::{Camera, Position};
use crate::canvas::scene::Scene;

pub struct Painter<'a> {
    pub context: CanvasRenderingContext2d,
    style: CssStyleDeclaration,
    pub(super) scene: &'a Scene,
    pub(super) camera: Camera,
    /// Grows markers and text with the page's type, and shrinks them on a small map.
    pub(super) unit: f64,
    density: f64,
}

pub type Drawn = Result<(), JsValue>;

pub fn new_canvas() -> Result<HtmlCanvasElement, JsValue> {
    Ok(document().create_element("canvas")?.unchecked_into())
}

/// Clears a canvas and gives it a size.
pub(super) fn pen(
    canvas: &HtmlCanvasElement,
    [width, height]: Position,
) -> Result<CanvasRenderingContext2d, JsValue> {
    canvas.set_width(width.round() as u32);
    canvas.set_height(height.round() as u32);
    Ok(canvas.get_context("2d")?.ok_or(JsValue::NULL)?.unchecked_into())
}

impl<'a> Painter<'a> {
    /// Sizes the canvas to `density` device pixels for each CSS pixel, with `footer` more below the map.
    pub fn new(
        canvas: &HtmlCanvasElement,
        scene: &'a Scene,
        camera: Camera,
        density: f64,
        footer: f64,
    ) -> Result<Self, JsValue> {
        let context = pen(canvas, [camera.size[0], camera.size[1] + footer].map(|side| side * density))?;
        context.scale(density, density)?;
        context.set_line_join("round");
        let root = document().document_element().ok_or(JsValue::NULL)?;
        let style = window().get_computed_style(&root)?.ok_or(JsValue::NULL)?;
        let type_size: f64 =
            style.get_property_value("font-size")?.trim_end_matches("px").parse().unwrap_or(16.0);
        let unit = type_size / 16.0 * (camera.size[0].min(camera.size[1]) / 560.0).clamp(0.75, 1.1);
        Ok(Self { context, style, scene, camera, unit, density })
    }

    pub fn colour(&self, name: &str) -> String {
        self.style.get_property_value(&format!("--{name}")).unwrap_or_default()
    }

    pub fn fill_with(&self, name: &str) {
        self.context.set_fill_style_str(&self.colour(name));
    }

    pub(super) fn stroke(&self, name: &str, width: f64) {
        self.context.set_stroke_style_str(&self.colour(name));
        self.context.set_line_width(width);
        self.context.stroke();
    }

    pub(super) fn at(&self, point: usize) -> Position {
        self.camera.to_screen(self.scene.data.map.positions()[point])
    }

    pub(super) fn at_site(&self, site: Site) -> Position {
        self.at(self.scene.data.instance.site_point(site))
    }

    pub(super) fn circle(&self, [x, y]: Position, radius: f64) -> Drawn {
        self.context.begin_path();
        self.context.arc(x, y, radius, 0.0, TAU)
    }

    /// The first `share` of a circle, clockwise from the top.
    pub(super) fn slice(&self, [x, y]: Position, radius: f64, share: f64) -> Drawn {
        self.context.begin_path();
        self.context.move_to(x, y);
        self.context.arc(x, y, radius, -FRAC_PI_2, share * TAU - FRAC_PI_2)
    }

    pub(super) fn polygon(&self, corners: impl IntoIterator<Item = Position>) {
        self.context.begin_path();
        for [x, y] in corners {
            self.context.line_to(x, y);
        }
        self.context.close_path();
    }

    /// With a halo that sets it off from the map.
    pub(super) fn text(&self, text: &str, [x, y]: Position) -> Drawn {
        self.context.set_stroke_style_str(&self.colour("land"));
        self.context.set_line_width(3.5);
        self.context.stroke_text(text, x, y)?;
        self.fill_with("ink");
        self.context.fill_text(text, x, y)
    }

    pub(super) fn reset_transform(&self) -> Drawn {
        self.context.set_transform(self.density, 0.0, 0.0, self.density, 0.0, 0.0)
    }

    pub fn set_font(&self, pixels: f64) {
        self.context.set_font(&format!(
            "600 {pixels}px {}",
            self.style.get_property_value("font-family").unwrap_or_default()
        ));
        self.context.set_text_baseline("middle");
    }
}
