//! Everything about an experiment but its places.

mod fields;

pub use fields::{BucketOrder, Engine, KernelSettings, Method, Settings};
