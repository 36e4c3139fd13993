//! The world under the market: land, sea, borders and streets.

use std::rc::Rc;

use web_sys::HtmlImageElement;

use super::painter::{Drawn, Painter};
use crate::canvas::outlines::Outlines;
use crate::canvas::tiles::Tile;

#[derive(Clone)]
pub struct Backdrop {
    pub outlines: Option<Rc<Outlines>>,
    pub tiles: Vec<(Tile, HtmlImageElement)>,
    /// Whose the tiles are.
    pub attribution: String,
}

impl Backdrop {
    /// Streets come with a finer coast and borders of their own.
    pub(super) fn shown_outlines(&self) -> Option<&Outlines> {
        if self.tiles.is_empty() { self.outlines.as_deref() } else { None }
    }
}

impl Painter<'_> {
    pub(super) fn backdrop(&self, backdrop: &Backdrop) -> Drawn {
        let context = &self.context;
        let [width, height] = self.camera.size;
        self.fill_with(if backdrop.outlines.is_some() { "sea" } else { "land" });
        context.fill_rect(0.0, 0.0, width, height);
        if let Some(outlines) = &backdrop.outlines {
            self.fill_with("land");
            context.set_stroke_style_str(&self.colour("coast"));
            context.set_line_width(1.5 / self.camera.scale);
            self.in_map_units(|| {
                context.stroke_with_path(&outlines.land);
                context.fill_with_path_2d(&outlines.land);
            })?;
        }
        backdrop.tiles.iter().try_for_each(|(tile, image)| self.tile(*tile, image))?;
        if !backdrop.tiles.is_empty() {
            self.fill_with("veil");
            context.fill_rect(0.0, 0.0, width, height);
        }
        Ok(())
    }

    pub(super) fn borders(&self, backdrop: &Backdrop) -> Drawn {
        let Some(outlines) = backdrop.shown_outlines() else { return Ok(()) };
        self.context.set_stroke_style_str(&self.colour("border"));
        self.context.set_line_width(1.2 / self.camera.scale);
        self.in_map_units(|| self.context.stroke_with_path(&outlines.borders))
    }

    /// The map is not in Mercator, so a tile is cut into patches small enough that each is only skewed.
    fn tile(&self, tile: Tile, image: &HtmlImageElement) -> Drawn {
        let cuts = 1u32 << 8u32.saturating_sub(tile.zoom).min(4);
        let part = 1.0 / f64::from(cuts);
        let side = part * f64::from(image.natural_width());
        for patch in 0..cuts * cuts {
            let [across, down] = [patch % cuts, patch / cuts].map(f64::from);
            let pixel = |right: f64, below: f64| {
                self.camera.to_screen(
                    self.scene
                        .data
                        .map
                        .project(tile.position([(across + right) * part, (down + below) * part])),
                )
            };
            let [x, y] = pixel(0.5, 0.5);
            let left = pixel(0.0, 0.5);
            let right = pixel(1.0, 0.5);
            let top = pixel(0.5, 0.0);
            let bottom = pixel(0.5, 1.0);
            self.context.transform(
                right[0] - left[0],
                right[1] - left[1],
                bottom[0] - top[0],
                bottom[1] - top[1],
                x,
                y,
            )?;
            // A pixel of overlap hides the seams.
            let half = 0.5 + 0.7 / side;
            self.context.draw_image_with_html_image_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
                image,
                across * side,
                down * side,
                side,
                side,
                -half,
                -half,
                2.0 * half,
                2.0 * half,
            )?;
            self.reset_transform()?;
        }
        Ok(())
    }

    pub(super) fn in_map_units(&self, draw: impl FnOnce()) -> Drawn {
        let [x, y] = self.camera.to_screen([0.0; 2]);
        let scale = self.camera.scale;
        self.context.transform(scale, 0.0, 0.0, -scale, x, y)?;
        draw();
        self.reset_transform()
    }
}
