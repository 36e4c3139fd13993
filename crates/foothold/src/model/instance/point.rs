//! One place of an instance.

use serde::{Deserialize, Serialize};

use super::limits::{check_finite, check_latitude, check_longitude, check_non_negative, check_positive};
use super::metric::Metric;
use crate::error::{Result, refuse};
use crate::names::named_enum;

named_enum! {
    /// What a point is in the market.
    #[derive(Default)]
    Role, "role" {
        /// A customer where a store may also open.
        #[default]
        Both = "both",
        /// A customer only.
        Customer = "customer",
        /// A candidate site only.
        Site = "site",
        /// A store that the leader already has.
        Leader = "leader",
        /// A store that the follower already has.
        Follower = "follower",
    }
}

named_enum! {
    /// Which firms may open at a candidate site.
    #[derive(Default)]
    OpenTo, "open_to" {
        /// Either firm.
        #[default]
        Both = "both",
        /// Only the leader.
        Leader = "leader",
        /// Only the follower.
        Follower = "follower",
    }
}

impl OpenTo {
    pub(crate) fn is_both(&self) -> bool {
        *self == Self::Both
    }

    /// `firm` is the role of the firm's open stores.
    pub(crate) fn admits(self, firm: Role) -> bool {
        self.is_both() || (self == Self::Leader) == (firm == Role::Leader)
    }
}

impl Role {
    /// Whether the point has demand.
    pub fn is_customer(self) -> bool {
        matches!(self, Self::Both | Self::Customer)
    }

    /// Whether a store may open at the point.
    pub fn is_site(self) -> bool {
        matches!(self, Self::Both | Self::Site)
    }

    /// Whether the point is a store that is already open.
    pub fn is_store(self) -> bool {
        matches!(self, Self::Leader | Self::Follower)
    }

    /// Whether customers have a distance to the point: a candidate site or an open store.
    pub(crate) fn is_destination(self) -> bool {
        self != Self::Customer
    }
}

/// A customer, a candidate site, both, or a store already open.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Point {
    /// The user's identifier, or empty.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub id: String,
    /// The user's name for the place, or empty.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// `[x, y]` or `[longitude, latitude]`. Only a distance matrix does without.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<[f64; 2]>,
    /// The demand, if the point is a customer.
    pub weight: f64,
    /// What the point is.
    pub role: Role,
    /// The customer's ALPHA under `s-shaped:file`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<f64>,
    /// The customer's BETA under `s-shaped:file`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta: Option<f64>,
    /// The size of a store here, under the proportional rules. They take 1 if there is none, and need it above 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attractiveness: Option<f64>,
    /// Of a candidate site: which firms may open there.
    #[serde(skip_serializing_if = "OpenTo::is_both")]
    pub open_to: OpenTo,
}

impl Default for Point {
    fn default() -> Self {
        Self {
            id: String::new(),
            name: String::new(),
            position: None,
            weight: 1.0,
            role: Role::Both,
            alpha: None,
            beta: None,
            attractiveness: None,
            open_to: OpenTo::Both,
        }
    }
}

impl Point {
    /// A customer that is also a candidate site.
    pub fn new(x: f64, y: f64, weight: f64) -> Self {
        Self { position: Some([x, y]), weight, ..Self::default() }
    }

    /// The same point in another role.
    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// The same point with an id, by which results and settings know it.
    pub fn with_id(self, id: impl Into<String>) -> Self {
        Self { id: id.into(), ..self }
    }

    /// The same point with a name.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// The same point with a size, for the proportional rules.
    pub fn with_attractiveness(self, size: f64) -> Self {
        Self { attractiveness: Some(size), ..self }
    }

    /// The same point with its own S-curve, for `s-shaped:file`.
    pub fn with_curve(self, alpha: f64, beta: f64) -> Self {
        Self { alpha: Some(alpha), beta: Some(beta), ..self }
    }

    /// The same point, open to one firm or to both.
    pub fn with_open_to(self, open_to: OpenTo) -> Self {
        Self { open_to, ..self }
    }

    pub(crate) fn check(&self, metric: &Metric) -> Result<()> {
        check_non_negative("a weight", self.weight)?;
        self.alpha.map(|alpha| check_non_negative("alpha", alpha)).transpose()?;
        self.beta.map(|beta| check_positive("beta", beta)).transpose()?;
        self.attractiveness.map(|size| check_finite("attractiveness", size)).transpose()?;
        match self.position {
            Some([longitude, latitude]) if *metric == Metric::GreatCircle => {
                check_longitude(longitude)?;
                check_latitude(latitude)?;
            }
            Some([x, y]) => {
                check_finite("x", x)?;
                check_finite("y", y)?;
            }
            None if metric.is_given() => {}
            None => refuse!("the position is missing"),
        }
        Ok(())
    }
}
