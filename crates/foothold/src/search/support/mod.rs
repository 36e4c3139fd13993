//! What the searches are built on, and that knows nothing of firms or replies.

pub(super) mod cluster_tree;
pub(super) mod line;
pub(super) mod scale;
pub(super) mod selection;
pub(super) mod simplex;
