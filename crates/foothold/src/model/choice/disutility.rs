//! Sums of pulls, in vector lanes. A pull is kept as its *disutility*, minus its logarithm, so that no decay underflows.

use fearless_simd::{Level, dispatch};

use crate::support::elementary::{exp, lesser, ln, sum};

/// One store's disutility to the customers. It is infinite out of reach.
#[derive(Debug, Clone, Default)]
pub(crate) struct Disutilities {
    /// The customers that the values are for, in order. Nothing if they are for all.
    pub customers: Option<Vec<u32>>,
    pub values: Vec<f64>,
}

impl Disutilities {
    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        let customer = |index: usize| self.customers.as_ref().map_or(index, |listed| listed[index] as usize);
        self.values.iter().enumerate().map(move |(index, &value)| (customer(index), value))
    }

    /// The store's part of what its firm has `won`, where `firm` is the disutility of all the firm's stores.
    pub(crate) fn share_of(&self, won: &[f64], firm: &[f64]) -> f64 {
        if self.customers.is_some() {
            return self.iter().map(|(k, own)| won[k] * exp(firm[k] - own)).sum();
        }
        let mut shares = self.values.clone();
        dispatch!(Level::new(), _simd => {
            for ((share, won), firm) in shares.iter_mut().zip(won).zip(firm) {
                *share = won * exp(firm - *share);
            }
            sum(&shares)
        })
    }
}

/// The pulls of some stores on each customer: the least disutility, and all the pulls in units of that one.
pub(crate) struct PullSum {
    least: Vec<f64>,
    pulls: Vec<f64>,
}

impl PullSum {
    pub fn new(customers: usize) -> Self {
        Self { least: vec![f64::INFINITY; customers], pulls: vec![1.0; customers] }
    }

    pub fn add(&mut self, column: &Disutilities) {
        #[inline(always)]
        fn add(least: &mut f64, pulls: &mut f64, value: f64) {
            let ratio = exp(-(*least - value).abs());
            *pulls = if value < *least { *pulls * ratio + 1.0 } else { *pulls + ratio };
            *least = lesser(value, *least);
        }
        if column.customers.is_some() {
            for (k, value) in column.iter() {
                add(&mut self.least[k], &mut self.pulls[k], value);
            }
            return;
        }
        dispatch!(Level::new(), _simd => {
            for ((least, pulls), &value) in self.least.iter_mut().zip(&mut self.pulls).zip(&column.values) {
                add(least, pulls, value);
            }
        });
    }

    pub fn disutility(mut self) -> Vec<f64> {
        dispatch!(Level::new(), _simd => {
            for (least, &pulls) in self.least.iter_mut().zip(&self.pulls) {
                *least -= ln(pulls);
            }
        });
        self.least
    }
}

/// The follower's demand, from the disutility of each firm's new and old stores.
pub(crate) fn follower_demand_by_pulls(weights: &[f64], leader: [&[f64]; 2], follower: [&[f64]; 2]) -> f64 {
    let mut won = weights.to_vec();
    let [a, b, c, d] = [leader[0], leader[1], follower[0], follower[1]].map(|values| &values[..won.len()]);
    dispatch!(Level::new(), _simd => {
        for ((((won, &a), &b), &c), &d) in won.iter_mut().zip(a).zip(b).zip(c).zip(d) {
            let least = lesser(lesser(a, b), lesser(c, d));
            let leaders = exp(least - a) + exp(least - b);
            let followers = exp(least - c) + exp(least - d);
            *won *= if least < f64::INFINITY { followers / (leaders + followers) } else { 0.5 };
        }
        sum(&won)
    })
}
