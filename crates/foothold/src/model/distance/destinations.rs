//! Some of the sites and open stores, with a way to search them.

use super::index::SpatialIndex;
use crate::model::instance::{Instance, Metric, Role};

/// Up to this number of destinations are quicker to try one by one than through an index.
const FEW: usize = 4;

/// A site or an open store, as distances need it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Destination {
    pub point: usize,
    /// Its column among given distances.
    pub(crate) column: usize,
    pub(crate) place: [f64; 3],
}

impl Destination {
    pub fn at(instance: &Instance, point: usize) -> Self {
        let column = instance.destinations().partition_point(|&other| other < point);
        Self { point, column, place: instance.place(point) }
    }

    pub fn all(instance: &Instance, has_role: impl Fn(Role) -> bool) -> Vec<Self> {
        let columns = instance.destinations().iter().copied().enumerate();
        let chosen = columns.filter(|&(_, point)| has_role(instance.points()[point].role));
        chosen.map(|(column, point)| Self { point, column, place: instance.place(point) }).collect()
    }
}

#[derive(Debug)]
pub(super) enum Finder {
    EveryOne,
    Index(SpatialIndex),
    /// For each column of sparse distances, its place in the list.
    Columns(Vec<Option<u32>>),
}

#[derive(Debug)]
pub(crate) struct Destinations {
    pub list: Vec<Destination>,
    pub(super) finder: Finder,
}

impl Destinations {
    pub fn having(instance: &Instance, has_role: impl Fn(Role) -> bool) -> Self {
        Self::new(instance, Destination::all(instance, has_role))
    }

    pub fn new(instance: &Instance, list: Vec<Destination>) -> Self {
        let finder = match instance.metric() {
            _ if list.len() <= FEW => Finder::EveryOne,
            Metric::Sparse(_) => {
                let mut places = vec![None; instance.destinations().len()];
                for (end, place) in list.iter().zip(0..) {
                    places[end.column] = Some(place);
                }
                Finder::Columns(places)
            }
            metric if metric.follows_chords() => {
                Finder::Index(SpatialIndex::new(list.iter().map(|end| end.place)))
            }
            _ => Finder::EveryOne,
        };
        Self { list, finder }
    }
}
