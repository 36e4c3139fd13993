//! Everything about an experiment but its places.

mod fields;
mod options;

pub use fields::{BucketOrder, Engine, KernelSettings, Method, Settings};

pub(crate) use options::MethodOptions;
