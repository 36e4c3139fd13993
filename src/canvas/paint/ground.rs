//! Who would win a customer at each spot: territories, or under a proportional rule a shading.

use foothold::Market;
use wasm_bindgen::Clamped;
use web_sys::ImageData;

use super::backdrop::Backdrop;
use super::painter::{Drawn, Painter, new_canvas, pen};

/// The most pulls that one shading works out, and the least side of its cells in pixels.
const MOST_PULLS: f64 = 250_000.0;
const FINEST_CELL: f64 = 6.0;
/// Larger cells would show where stores happen to fall in them.
const COARSEST_CELL: f64 = 32.0;
/// The opacity where one firm wins all, of 255.
const DEEPEST: f64 = 80.0;

impl Painter<'_> {
    pub(super) fn ground(&self, backdrop: &Backdrop) -> Drawn {
        if !self.scene.colours_the_ground() {
            return Ok(());
        }
        let Some(market) = &self.scene.market else {
            return Ok(());
        };
        self.context.save();
        if let Some(outlines) = backdrop.shown_outlines() {
            self.in_map_units(|| self.context.clip_with_path_2d(&outlines.land))?;
        }
        if self.scene.is_shaded() {
            self.shading(market)?;
        }
        self.territories(market);
        self.context.restore();
        Ok(())
    }

    fn territories(&self, market: &Market) {
        let context = &self.context;
        let camera = self.camera;
        let view = [camera.to_map([-4.0, camera.size[1] + 4.0]), camera.to_map([camera.size[0] + 4.0, -4.0])];
        for territory in self.scene.data.map.territories(market, view) {
            self.polygon(territory.outline.iter().map(|&corner| camera.to_screen(corner)));
            context.set_global_alpha(if territory.leader && territory.follower { 0.06 } else { 0.11 });
            for (_, firm) in [(territory.leader, "leader"), (territory.follower, "follower")]
                .iter()
                .filter(|(holds, _)| *holds)
            {
                self.fill_with(firm);
                context.fill();
            }
            context.set_global_alpha(0.8);
            self.stroke("land", 1.5);
        }
    }

    /// A small picture, which the browser smooths as it enlarges it.
    fn shading(&self, market: &Market) -> Drawn {
        let data = &self.scene.data;
        let [width, height] = self.camera.size;
        let stores = (market.leader.len() + market.follower.len()) as f64;
        let cell = (width * height * stores / MOST_PULLS).sqrt().max(FINEST_CELL);
        if cell > COARSEST_CELL {
            return Ok(());
        }
        let grid = self.camera.size.map(|side| (side / cell).ceil() as usize);
        let view = [self.camera.to_map([0.0, height]), self.camera.to_map([width, 0.0])];
        let fractions = data.map.shading(&data.instance, market, view, grid);
        if fractions.is_empty() {
            return Ok(());
        }
        let firms = ["leader", "follower"].map(|firm| {
            u32::from_str_radix(self.colour(firm).trim_start_matches([' ', '#']), 16).unwrap_or_default()
        });
        let pixel = |&fraction: &f64| {
            (firms[usize::from(fraction > 0.5)] << 8 | ((2.0 * fraction - 1.0).abs() * DEEPEST) as u32)
                .to_be_bytes()
        };
        let bytes = fractions.iter().flat_map(pixel).collect::<Vec<u8>>();
        let small = new_canvas()?;
        let image = ImageData::new_with_u8_clamped_array(Clamped(&bytes), grid[0] as u32)?;
        pen(&small, grid.map(|side| side as f64))?.put_image_data(&image, 0.0, 0.0)?;
        self.context.draw_image_with_html_canvas_element_and_dw_and_dh(&small, 0.0, 0.0, width, height)
    }
}
