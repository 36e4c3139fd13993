//! The page's state and its one reducer. Results are not part of it: they follow from it, in `jobs`.

mod model;
mod reducer;

pub use model::{Notice, Play, State, View};
pub use reducer::{Action, Store, configure, on};
