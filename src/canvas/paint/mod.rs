//! Draws a scene. Colours come from the style sheet, and shapes tell the firms apart without them.

mod backdrop;
mod ground;
mod layers;
mod marks;
mod painter;
mod places;
mod stores;

pub use backdrop::Backdrop;
pub use painter::{Drawn, Painter, new_canvas};
