//! Draws a scene. Colours come from the style sheet, and shapes tell the firms apart without them.

mod backdrop;
mod customers;
mod ground;
mod layers;
mod marks;
mod painter;
mod roads;
mod sites;
mod stores;

pub use backdrop::Backdrop;
pub use marks::palest_loss;
pub use painter::{Drawn, Painter, new_canvas};
