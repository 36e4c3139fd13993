//! What the readers, the join and the loading all speak of.

pub(super) mod data_frame;
pub(super) mod format;
pub(super) mod import;

pub(super) mod parsed;
pub(super) mod places;
#[cfg_attr(not(feature = "projections"), path = "no_projection.rs")]
pub(super) mod projection;
pub(super) mod sheets;
pub(super) mod system;
pub(super) mod unreadable;
