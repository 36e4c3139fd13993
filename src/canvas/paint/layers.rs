//! What lies on what.

use foothold::Marker;
use wasm_bindgen::JsValue;

use super::backdrop::Backdrop;
use super::painter::Painter;

impl Painter<'_> {
    /// Returns where the stores' markers went.
    pub fn draw(&self, backdrop: &Backdrop) -> Result<Vec<Marker>, JsValue> {
        let markers = self.scene.markers(self.camera, 9.0 * self.unit);
        self.backdrop(backdrop)?;
        self.ground(backdrop)?;
        self.borders(backdrop)?;
        self.roads()?;
        self.hints()?;
        self.worths()?;
        self.customers()?;
        self.free_sites();
        self.dots(&markers);
        self.changed_hands()?;
        self.marks()?;
        self.stores(&markers)?;
        self.place_names()?;
        Ok(markers)
    }
}
