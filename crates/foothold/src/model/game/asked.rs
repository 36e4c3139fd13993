//! The game as the user asked for it.

use std::time::Duration;

use web_time::Instant;

use super::customers::Customers;
use super::firm::Firm;
use super::layout::{Forcing, Layout};
use super::openings::Openings;
use super::precision::Precision;
use crate::error::{Result, refuse};
use crate::model::instance::{Instance, Site};
use crate::model::settings::Settings;

/// An instance with its distances worked out, a choice rule, p and r. Cheap to clone.
///
/// Under [`Settings::swap`] its leader is the instance's follower.
#[derive(Debug, Clone)]
pub struct Game {
    pub(super) instance: Instance,
    pub(super) settings: Settings,
    pub(crate) openings: Openings,
    pub(crate) total: f64,
    pub(crate) precision: Precision,
    /// The user's own customers.
    pub(super) customers: Customers,
    /// The customers that searches value. They are the user's own, unless the layout is reduced.
    pub(super) searched_customers: Customers,
    pub(super) layout: Layout,
    pub(super) forcing: Forcing,
    /// What every result of the game must be read with.
    pub(crate) notes: Vec<String>,
    pub(super) set_up_time: Duration,
    /// Whether the time limit passed while the game was set up. No method can then run on it.
    pub(crate) is_unfinished: bool,
}

impl Game {
    /// The places.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The settings that the game was made with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// When a run that starts now counts as having started. Its time includes setting the game up.
    pub(crate) fn start_of_run(&self) -> Instant {
        Instant::now().checked_sub(self.set_up_time).unwrap_or_else(Instant::now)
    }

    /// Whether a firm has stores open already. Staying at home counts as one of the follower's.
    pub(super) fn has_stores(&self, firm: Firm) -> bool {
        let is_home = firm == Firm::Follower && self.settings.outside.is_some();
        is_home || self.instance.has_stores(firm.role(self.settings.swap))
    }

    /// The openings in which the leader holds the sites that a caller gave, and no others.
    pub(crate) fn openings_at(&self, leader: &[Site]) -> Result<Openings> {
        if leader.is_empty() && !self.has_stores(Firm::Leader) {
            refuse!("the leader needs at least one site");
        }
        self.openings.fixed_at(&self.instance, leader)
    }

    /// The p-median's cost: the demand-weighted distance to the leader's nearest store, new or old.
    pub(crate) fn median_cost(&self, leader: &[Site]) -> f64 {
        self.customers.travel(Firm::Leader, leader)
    }
}
