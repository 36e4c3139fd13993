//! Observed beside fitted visits, by distance and by store.

use serde::{Deserialize, Serialize};

use super::choices::Choices;
use super::newton::shares;
use super::visits::Visits;
use crate::map::Map;

/// The fewest bands. A round width makes up to two and a half times as many.
const BANDS: f64 = 6.0;
/// The last band takes the farthest trips, about this part of them, which would otherwise stretch the plot.
const FAR_TAIL: f64 = 0.02;

/// The visits to stores from one distance up to the next band's. The last band has no end.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DistanceBand {
    /// Where it starts.
    pub from: f64,
    /// Its part of all visits, from 0 to 1.
    pub observed: f64,
    /// The part that the rule expects.
    pub fitted: f64,
}

/// The visits to one store or candidate.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StoreVisits {
    /// Its label.
    pub id: String,
    /// What a map calls it.
    pub name: String,
    /// The visits in the file.
    pub observed: f64,
    /// The visits that the rule expects of the same customers.
    pub fitted: f64,
}

pub(super) fn compare(
    visits: &Visits,
    choices: &Choices,
    estimates: [f64; 2],
) -> (Vec<DistanceBand>, Vec<StoreVisits>) {
    let instance = &visits.instance;
    let total = visits.total();
    let mut bands = empty_bands(visits, choices);
    let edges: Vec<f64> = bands[1..].iter().map(|band| choices.remoteness(band.from)).collect();
    let band_of = |remoteness: f64| edges.partition_point(|&edge| edge <= remoteness);
    let unvisited = |&place: &usize| {
        let id = instance.label(place).to_owned();
        let name = instance.place_name(place).to_owned();
        StoreVisits { id, name, observed: 0.0, fitted: 0.0 }
    };
    let mut stores: Vec<StoreVisits> = visits.places.iter().map(unvisited).collect();
    for visit in &visits.list {
        bands[band_of(choices.remoteness(choices.distance(visits, visit)))].observed += visit.count / total;
        stores[visits.store_of(visit)].observed += visit.count;
    }
    for visitor in &choices.visitors {
        let set = choices.set_of(visitor);
        let (shares, _) = shares(choices, visitor, &set, estimates);
        for ((&store, &remoteness), share) in set.stores.iter().zip(&set.remoteness).zip(shares) {
            bands[band_of(remoteness)].fitted += share * visitor.visits / total;
            stores[store as usize].fitted += share * visitor.visits;
        }
    }
    stores.sort_by(|a, b| (b.observed - b.fitted).abs().total_cmp(&(a.observed - a.fitted).abs()));
    (bands, stores)
}

fn empty_bands(visits: &Visits, choices: &Choices) -> Vec<DistanceBand> {
    let mut trips: Vec<f64> = visits.list.iter().map(|visit| choices.distance(visits, visit)).collect();
    trips.retain(|&distance| distance > 0.0);
    trips.sort_by(f64::total_cmp);
    let far = trips.get((trips.len() as f64 * (1.0 - FAR_TAIL)) as usize).copied().unwrap_or(1.0);
    let width = Map::scale_bar(far / BANDS);
    let count = ((far / width).ceil()).clamp(1.0, 3.0 * BANDS) as usize;
    (0..count).map(|band| DistanceBand { from: band as f64 * width, observed: 0.0, fitted: 0.0 }).collect()
}
