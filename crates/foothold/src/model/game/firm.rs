//! The two firms, in the order in which they move.

use crate::model::instance::Role;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Firm {
    Leader,
    Follower,
}

impl Firm {
    /// In the order of the arrays that hold something for each firm.
    pub const BOTH: [Self; 2] = [Self::Leader, Self::Follower];

    pub fn rival(self) -> Self {
        if self == Self::Leader { Self::Follower } else { Self::Leader }
    }

    /// The role that the firm's open stores have in the instance.
    pub(super) fn role(self, is_swapped: bool) -> Role {
        if (self == Self::Leader) != is_swapped { Role::Leader } else { Role::Follower }
    }
}
