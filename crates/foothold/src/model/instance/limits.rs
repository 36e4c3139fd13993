//! The sizes and magnitudes past which input is refused.

use crate::error::{Result, refuse};

/// The largest file that is read, in bytes. It also caps what an archive or a link unpacks to.
pub const MAX_FILE_BYTES: usize = 64 << 20;
/// The largest OpenStreetMap extract that is read, in bytes.
pub const MAX_EXTRACT_BYTES: usize = 512 << 20;
pub(crate) const MAX_CUSTOMERS: usize = 300_000;
pub(crate) const MAX_SITES: usize = 20_000;
pub(crate) const MAX_STORES: usize = 100_000;
pub(crate) const MAX_POINTS: usize = MAX_CUSTOMERS + MAX_SITES + MAX_STORES;
/// Of the pairs that can matter, and so of any table of all pairs.
pub(crate) const MAX_PAIRS: usize = 25_000_000;
/// Products and squares of numbers below this stay finite.
pub(crate) const MAX_MAGNITUDE: f64 = 1e100;

pub(crate) fn check_counts(customers: usize, sites: usize, stores: usize) -> Result<()> {
    let counts = [
        (customers, "customers", MAX_CUSTOMERS),
        (sites, "sites", MAX_SITES),
        (stores, "open stores", MAX_STORES),
    ];
    match counts.into_iter().find(|(count, _, limit)| count > limit) {
        Some((count, what, limit)) => refuse!(TooLarge, "{count} {what} are past the limit of {limit}"),
        None => Ok(()),
    }
}

/// For places whose roles aren't known yet.
pub(crate) fn check_points(points: usize) -> Result<()> {
    if points > MAX_POINTS {
        refuse!(
            TooLarge,
            "{points} places are past the limit of {MAX_CUSTOMERS} customers, {MAX_SITES} sites and {MAX_STORES} open stores"
        );
    }
    Ok(())
}

/// Whether a table of all pairs is within the limit.
pub(crate) fn all_pairs_fit(customers: usize, sites: usize) -> bool {
    customers.saturating_mul(sites) <= MAX_PAIRS
}

/// For the two ends of given distances. `sites` counts the stores already open too.
pub(crate) fn check_counts_of_pairs(customers: usize, sites: usize) -> Result<()> {
    if sites > MAX_SITES + MAX_STORES {
        refuse!(
            TooLarge,
            "{sites} sites are past the limit of {MAX_SITES} candidates and {MAX_STORES} open stores"
        );
    }
    check_counts(customers, 0, 0)
}

/// The same, for a table of all pairs.
pub(crate) fn check_size(customers: usize, sites: usize) -> Result<()> {
    check_counts_of_pairs(customers, sites)?;
    if !all_pairs_fit(customers, sites) {
        refuse!(TooLarge, "{customers} customers × {sites} sites are past the limit of 25 million pairs");
    }
    Ok(())
}

pub(crate) fn check_bytes(bytes: usize) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        refuse!(TooLarge, "the data is larger than the limit of 64 MiB");
    }
    Ok(())
}

pub(crate) fn check_finite(what: &str, value: f64) -> Result<f64> {
    if value.is_nan() || value.abs() > MAX_MAGNITUDE {
        refuse!("{what} must be a finite number no larger than 1e100, found {value:e}");
    }
    Ok(value)
}

pub(crate) fn check_non_negative(what: &str, value: f64) -> Result<f64> {
    if check_finite(what, value)? < 0.0 {
        refuse!("{what} can't be negative, found {value}");
    }
    Ok(value)
}

/// An infinite distance is out of reach.
pub(crate) fn check_distance(value: f64) -> Result<f64> {
    if value == f64::INFINITY { Ok(value) } else { check_non_negative("a distance", value) }
}

pub(crate) fn check_positive(what: &str, value: f64) -> Result<f64> {
    if check_finite(what, value)? <= 0.0 {
        refuse!("{what} must be above 0, found {value}");
    }
    Ok(value)
}

pub(crate) fn check_latitude(degrees: f64) -> Result<f64> {
    if !(-90.0..=90.0).contains(&degrees) {
        refuse!("a latitude lies between -90 and 90, found {degrees}");
    }
    Ok(degrees)
}

pub(crate) fn check_longitude(degrees: f64) -> Result<f64> {
    if !(-360.0..=360.0).contains(&degrees) {
        refuse!("a longitude lies between -360 and 360, found {degrees}");
    }
    Ok(degrees)
}
