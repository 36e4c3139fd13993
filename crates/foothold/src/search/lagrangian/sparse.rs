//! A table of the pairs that matter. Every other pair costs what the customer does with no site open.

use std::sync::Arc;

use super::costs::sum;
use crate::model::{NearSites, Site};
use crate::search::support::line::{Line, lines_for};

#[derive(Clone)]
pub(crate) struct SparseTable {
    pub near: Arc<NearSites>,
    /// For each slot of `near`. None is above its customer's `far`.
    pub costs: Vec<u32>,
    pub far: Vec<Line>,
}

impl SparseTable {
    pub fn zeros(near: &Arc<NearSites>) -> Self {
        let far = vec![Line::ZERO; lines_for::<u32>(near.customer_count())];
        Self { near: near.clone(), costs: vec![0; near.pairs()], far }
    }

    /// `cost` gets a customer and a distance, which is infinite for no site.
    pub fn new(near: &Arc<NearSites>, cost: impl Fn(usize, f64) -> u32) -> Self {
        let mut table = Self::zeros(near);
        for customer in 0..near.customer_count() {
            table.write(customer, |distance| cost(customer, distance));
        }
        table
    }

    /// Rewrites one customer's costs.
    #[inline]
    pub fn write(&mut self, customer: usize, cost: impl Fn(f64) -> u32) {
        let far = cost(f64::INFINITY);
        bytemuck::cast_slice_mut(&mut self.far)[customer] = far;
        for pair in self.near.of_customer(customer) {
            self.costs[pair.slot()] = cost(pair.distance).min(far);
        }
    }

    #[inline]
    fn row(&self, site: Site) -> impl Iterator<Item = (usize, u32)> {
        let customers = self.near.customers[self.near.slots(site)].iter().map(|&customer| customer as usize);
        customers.zip(self.costs[self.near.slots(site)].iter().copied())
    }

    /// No multiplier may be above its customer's `far`.
    pub(super) fn capped_sums(&self, sites: &[Site], multipliers: &[Line], sums: &mut Vec<u32>) {
        let total = sum(multipliers) as u32;
        let multipliers: &[u32] = bytemuck::cast_slice(multipliers);
        let gain = |site| self.row(site).map(|(k, cost)| multipliers[k].saturating_sub(cost)).sum::<u32>();
        sums.clear();
        sums.extend(sites.iter().map(|&site| total - gain(site)));
    }

    pub(super) fn lower_to_rows(&self, costs: &mut [Line], sites: &[Site]) {
        let costs: &mut [u32] = bytemuck::cast_slice_mut(costs);
        for &site in sites {
            for (k, cost) in self.row(site) {
                costs[k] = costs[k].min(cost);
            }
        }
    }

    pub(super) fn count_below(&self, sites: &[Site], multipliers: &[Line], slopes: &mut [[f32; 16]]) {
        let multipliers: &[u32] = bytemuck::cast_slice(multipliers);
        let slopes = slopes.as_flattened_mut();
        for &site in sites {
            for (k, cost) in self.row(site) {
                slopes[k] -= f32::from(u8::from(cost < multipliers[k]));
            }
        }
    }

    /// The work of one pass over this many rows, and over the customers.
    pub(super) fn work(&self, rows: usize) -> usize {
        rows * (4 + 2 * self.near.pairs() / self.near.site_count()) + 6 * self.far.len()
    }
}
