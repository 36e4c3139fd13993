//! What a mixed reply wins of each customer. It bounds every position from below, as the table of one reply does.

use crate::model::Site;

/// One customer's part of the table, as demand.
pub(crate) struct MeanCosts {
    /// What the mixed reply wins if a site is the leader's nearest.
    pub near: Vec<(Site, f64)>,
    /// The same for any other site, or none.
    pub far: f64,
    /// The customer's multiplier in the Lagrangian bound on the table.
    pub multiplier: f64,
}
