//! Rewriting one customer's costs without visiting the far sites, where most rules are flat.

use crate::model::Site;

/// What is stored for one customer: from rank `extent` on, every cost is `far`. The default is all zeros.
#[derive(Clone, Copy, Default)]
pub(crate) struct CustomerCosts {
    far: u32,
    extent: u16,
}

impl CustomerCosts {
    /// Calls `put(rank, site, cost)` for each entry that may change, and returns the work done. `order` has the
    /// customer's sites from the nearest, and `row` its distance to each site.
    /// The stored costs never fall with rank, even where f64 rounding would have them.
    #[inline(always)]
    pub fn rewrite(
        &mut self,
        order: &[Site],
        row: &[f64],
        cost_at: impl Fn(usize, f64) -> u32,
        mut put: impl FnMut(usize, Site, u32),
    ) -> usize {
        let far = cost_at(order.len() - 1, row[order[order.len() - 1].index()]);
        let stale = if far == self.far { self.extent.into() } else { order.len() };
        let mut extent = 0;
        let mut cost = 0;
        for &site in order {
            cost = cost.max(cost_at(extent, row[site.index()]));
            if cost >= far {
                break;
            }
            put(extent, site, cost);
            extent += 1;
        }
        for (rank, &site) in order.iter().enumerate().take(stale).skip(extent) {
            put(rank, site, far);
        }
        *self = Self { far, extent: extent as u16 };
        10 + 6 * extent + stale
    }
}
