//! All that touches microlp: the LP relaxation, and the two integer programs.
//!
//! Nothing that microlp returns is trusted as a proof. Its bounds are recomputed from the duals, and
//! its integer solutions are checked by the tree search.

mod covering;
mod driver;
mod linking;
mod lp_file;
mod mip;
mod program;
mod relaxation;
#[cfg(test)]
mod tests;

pub(crate) use driver::Failure;
pub(crate) use linking::Microlp;
pub(crate) use program::Program;
pub(crate) use relaxation::{Relaxation, Relaxed};
