//! What the methods pass round.

use crate::model::Site;

/// A position of the leader with the best reply found to it.
#[derive(Debug, Clone)]
pub(crate) struct Position {
    pub leader: Vec<Site>,
    pub follower: Vec<Site>,
    pub demand: f64,
    /// No reply wins more.
    pub ceiling: f64,
    pub proven: bool,
}
