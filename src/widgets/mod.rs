//! Parts of a page that know nothing of the state.

mod chart;
mod fields;
mod icons;
mod overlay;
mod shares;

pub use chart::{Chart, Series};
pub use fields::{Number, Segments, Select, file_input, switch};
pub use icons::icon;
pub use overlay::{Dialog, Menu};
pub use shares::shares;
