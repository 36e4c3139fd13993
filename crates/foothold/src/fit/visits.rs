//! Who went where, and how often.

use crate::error::{Error, Result};
use crate::model::limits::check_non_negative;
use crate::model::{Customer, Instance};

/// One row of a table of visits.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Visit {
    /// Its number among the customers.
    pub customer: usize,
    /// The store or candidate, as an index into the points.
    pub place: usize,
    pub count: f64,
    /// Its number in the file.
    pub row: usize,
}

/// Visits from an instance's customers to its stores or candidates, as a [`Reading`](crate::Reading) has them.
#[derive(Debug, Clone)]
pub struct Visits {
    pub(super) instance: Instance,
    /// By customer. A pair may be repeated, and every count is above 0.
    pub(super) list: Vec<Visit>,
    /// The places that the table names, even with no visits, in order.
    pub(super) places: Vec<usize>,
    file: String,
    /// What the file calls a row.
    unit: &'static str,
}

impl Visits {
    pub(crate) fn new(instance: &Instance, mut list: Vec<Visit>, file: &str, unit: &'static str) -> Self {
        let mut is_named = vec![false; instance.points().len()];
        for visit in &list {
            is_named[visit.place] = true;
        }
        let places = (0..is_named.len()).filter(|&place| is_named[place]).collect();
        list.retain(|visit| visit.count > 0.0);
        list.sort_unstable_by_key(|visit| (visit.customer, visit.row));
        Self { instance: instance.clone(), list, places, file: file.to_owned(), unit }
    }

    /// Visits from values in memory. Each is a customer, a store or a candidate as an index into [`Instance::points`], and a count.
    ///
    /// # Errors
    /// If a place is not of this instance, or if a count is negative or not finite.
    pub fn from_counts(
        instance: &Instance,
        counts: impl IntoIterator<Item = (Customer, usize, f64)>,
    ) -> Result<Self> {
        let visit = |(row, (customer, place, count)): (usize, (Customer, usize, f64))| {
            let is_known = customer.index() < instance.customers().len()
                && instance.destinations().binary_search(&place).is_ok();
            if !is_known {
                return Err(Error::new(
                    "it needs one of the instance's customers, and one of its stores or candidates",
                )
                .at("visit", row));
            }
            let count =
                check_non_negative("a count of visits", count).map_err(|error| error.at("visit", row))?;
            Ok(Visit { customer: customer.index(), place, count, row })
        };
        let list = (1..).zip(counts).map(visit).collect::<Result<_>>()?;
        Ok(Self::new(instance, list, "visits", "visit"))
    }

    /// The sum of the counts.
    pub fn total(&self) -> f64 {
        self.list.iter().fold(0.0, |total, visit| total + visit.count)
    }

    pub(super) fn have_whole_counts(&self) -> bool {
        self.list.iter().all(|visit| visit.count.fract() == 0.0)
    }

    /// Where a visit's place stands among those named.
    pub(super) fn store_of(&self, visit: &Visit) -> usize {
        self.places.partition_point(|&place| place < visit.place)
    }

    pub(super) fn blame(&self, visit: &Visit, cause: String) -> Error {
        Error::new(cause).at(self.unit, visit.row).in_file(&self.file)
    }
}
