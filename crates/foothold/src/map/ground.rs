//! Who would win a customer anywhere on the map.

use super::projection::Map;
use crate::model::{Instance, Market, Metric};

/// More stores than this make territories too small to see, and slow to find.
const MAX_TERRITORIES: usize = 300;

/// The part of a map that is nearest to one place with a store.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Territory {
    /// The corners, in order.
    pub outline: Vec<[f64; 2]>,
    /// Whether the leader has a store there.
    pub leader: bool,
    /// Whether the follower has.
    pub follower: bool,
}

impl Map {
    /// The Voronoi cells of a market's stores within a box, by distance on the map. The market must be of this map's instance.
    /// There are none under given distances, where customers may stay at home, or under a proportional rule: see [`Self::shading`].
    pub fn territories(&self, market: &Market, [low, high]: [[f64; 2]; 2]) -> Vec<Territory> {
        if market.proportional_rule.is_some()
            || market.has_no_territories
            || market.leader.len() + market.follower.len() > MAX_TERRITORIES
        {
            return Vec::new();
        }
        let at = |stores: &[(usize, f64)]| {
            stores.iter().map(|&(point, _)| self.positions()[point]).collect::<Vec<_>>()
        };
        let leader = at(&market.leader);
        let follower = at(&market.follower);
        let mut places = [leader.as_slice(), &follower].concat();
        places.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        places.dedup();
        let territory = |place: &[f64; 2]| {
            let frame = vec![low, [high[0], low[1]], high, [low[0], high[1]]];
            let outline = places
                .iter()
                .filter(|other| *other != place)
                .fold(frame, |outline, other| nearer_part(&outline, *place, *other));
            Territory { outline, leader: leader.contains(place), follower: follower.contains(place) }
        };
        places.iter().map(territory).collect()
    }

    /// Under a proportional rule, the follower's fraction in each cell of a grid over a box, row by row from the top.
    /// Otherwise nothing. Given distances are taken to grow with those on the map.
    pub fn shading(
        &self,
        instance: &Instance,
        market: &Market,
        [low, high]: [[f64; 2]; 2],
        [columns, rows]: [usize; 2],
    ) -> Vec<f64> {
        let has_stores = market.leader.len() + market.follower.len() > 0;
        if !has_stores || market.outside_demand.is_some() {
            return Vec::new();
        }
        let Some(rule) = market.proportional_rule else {
            return Vec::new();
        };
        let scale = self.given_per_unit(instance, market);
        let cutoff = instance.details().cutoff.unwrap_or(f64::INFINITY);
        let firms = [&market.leader, &market.follower].map(|stores| {
            let store =
                |&(point, _): &(usize, f64)| (self.positions()[point], market.utility(instance, point));
            stores.iter().map(store).collect::<Vec<_>>()
        });
        let mut disutility = [Vec::new(), Vec::new()];
        let fraction = |cell: usize| {
            let along = [(cell % columns) as f64 + 0.5, (rows - cell / columns) as f64 - 0.5];
            let at = [0, 1].map(|axis| {
                low[axis] + (high[axis] - low[axis]) * along[axis] / [columns, rows][axis] as f64
            });
            for (list, stores) in disutility.iter_mut().zip(&firms) {
                let in_reach = stores
                    .iter()
                    .map(|&(store, utility)| (scale * apart(at, store), utility))
                    .filter(|(distance, _)| *distance <= cutoff);
                list.clear();
                list.extend(in_reach.map(|(distance, utility)| utility.disutility(rule, distance)));
            }
            let least = disutility.iter().flatten().copied().fold(f64::INFINITY, f64::min);
            let [leader, follower] =
                disutility.each_ref().map(|list| list.iter().map(|own| libm::exp(least - own)).sum::<f64>());
            if least.is_finite() { follower / (leader + follower) } else { 0.5 }
        };
        (0..columns * rows).map(fraction).collect()
    }

    /// How far customers are from their nearest stores, for each unit that they are apart on the map.
    fn given_per_unit(&self, instance: &Instance, market: &Market) -> f64 {
        let mut given = 0.0;
        let mut drawn = 0.0;
        for (customer, split) in instance.customers().zip(&market.splits) {
            for store in [split.leader, split.follower].into_iter().flatten() {
                given += store.distance;
                drawn +=
                    apart(self.positions()[instance.customer_point(customer)], self.positions()[store.point]);
            }
        }
        if matches!(instance.metric(), Metric::Euclidean | Metric::GreatCircle) || drawn == 0.0 {
            1.0
        } else {
            given / drawn
        }
    }
}

pub(super) fn apart(a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

/// The part of a convex outline that is nearer to `place` than to `other`.
fn nearer_part(outline: &[[f64; 2]], place: [f64; 2], other: [f64; 2]) -> Vec<[f64; 2]> {
    let side = |at: [f64; 2]| {
        [0, 1]
            .map(|axis| (at[axis] - (place[axis] + other[axis]) / 2.0) * (other[axis] - place[axis]))
            .iter()
            .sum::<f64>()
    };
    let mut part = Vec::new();
    for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let a = side(from);
        let b = side(to);
        if a <= 0.0 {
            part.push(from);
        }
        if (a <= 0.0) != (b <= 0.0) {
            part.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * a / (a - b)));
        }
    }
    part
}
