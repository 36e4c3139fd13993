//! The map: a camera, a painter, and the gestures that move them.

mod camera;
mod focus;
mod keyboard;
mod legend;
mod outlines;
mod paint;
mod picture;
mod pointer;
mod scene;
mod stage;
mod streets;
mod surface;
mod tiles;
mod tooltip;
mod view;
mod watch;

pub use picture::picture;
pub use pointer::Gesture;
pub use scene::{Marks, Scene, StoreKey};
pub use stage::Draggable;
pub use view::MapView;
