//! Everything about an experiment but its places.

mod builders;
mod cautions;
mod check;
mod fields;
mod keys;
mod method;
mod options;
mod reconcile;

pub use fields::Settings;
pub use method::{BucketOrder, Engine, KernelSettings, Method};
pub(crate) use options::MethodOptions;
