//! What the readers, the join and the loading all speak of.

pub(super) mod format;
pub(super) mod import;

pub(super) mod parsed;
pub(super) mod places;
pub(super) mod sheets;
pub(super) mod system;
pub(super) mod unreadable;
