//! A spatial index of places, by straight lines in three dimensions.
//!
//! Longitudes and latitudes are unit vectors here, so the date line and the poles are nothing special.

use rstar::primitives::GeomWithData;
use rstar::{ParentNode, RTree, RTreeNode};

type Place = [f64; 3];
type IndexedPlace = GeomWithData<Place, usize>;

#[derive(Debug)]
pub(crate) struct SpatialIndex(RTree<IndexedPlace>);

/// What a walk of the tree looks for. Lengths are squared.
trait Query {
    /// Whether a box that lies between two lengths from the centre may hold a place of interest.
    fn enters(&self, nearest: f64, farthest: impl FnOnce() -> f64) -> bool;

    fn meet(&mut self, index: usize, length: f64);
}

impl SpatialIndex {
    pub fn new(places: impl Iterator<Item = Place>) -> Self {
        Self(RTree::bulk_load(
            places.enumerate().map(|(index, place)| IndexedPlace::new(place, index)).collect(),
        ))
    }

    /// The nearest place within `radius`. Of equals, the first.
    pub fn nearest(&self, centre: Place, radius: f64) -> Option<usize> {
        let mut query = Nearest { length: radius * radius, index: None };
        walk(self.0.root(), centre, &mut query);
        query.index
    }

    /// Visits every place within `radius`.
    pub fn within(&self, centre: Place, radius: f64, visit: &mut dyn FnMut(usize)) {
        walk(self.0.root(), centre, &mut Within { length: radius * radius, visit });
    }

    /// The farthest place beyond `beyond` and within `radius` that `counts`, and how far it is.
    pub fn farthest(
        &self,
        centre: Place,
        [beyond, radius]: [f64; 2],
        counts: &dyn Fn(usize) -> bool,
    ) -> Option<(usize, f64)> {
        let mut query = Farthest { length: beyond * beyond, limit: radius * radius, index: None, counts };
        walk(self.0.root(), centre, &mut query);
        Some((query.index?, query.length.sqrt()))
    }
}

fn squared(along: impl Fn(usize) -> f64) -> f64 {
    along(0) * along(0) + along(1) * along(1) + along(2) * along(2)
}

/// Goes into the nearest box first, as what it finds there rules most others out.
fn walk(node: &ParentNode<IndexedPlace>, centre: Place, query: &mut impl Query) {
    let to_box = |node: &ParentNode<IndexedPlace>| {
        let low = node.envelope().lower();
        let high = node.envelope().upper();
        squared(|axis| greater(greater(low[axis] - centre[axis], centre[axis] - high[axis]), 0.0))
    };
    let across_box = |node: &ParentNode<IndexedPlace>| {
        let low = node.envelope().lower();
        let high = node.envelope().upper();
        squared(|axis| greater(centre[axis] - low[axis], high[axis] - centre[axis]))
    };
    let mut nearest: Option<(f64, &ParentNode<IndexedPlace>)> = None;
    for child in node.children() {
        match child {
            RTreeNode::Leaf(entry) => {
                query.meet(entry.data, squared(|axis| centre[axis] - entry.geom()[axis]))
            }
            RTreeNode::Parent(child) => {
                let length = to_box(child);
                if nearest.is_none_or(|(least, _)| length < least) {
                    nearest = Some((length, child));
                }
            }
        }
    }
    let Some((least, first)) = nearest else { return };
    if query.enters(least, || across_box(first)) {
        walk(first, centre, query);
    }
    for child in node.children() {
        if let RTreeNode::Parent(child) = child
            && !std::ptr::eq(child, first)
            && query.enters(to_box(child), || across_box(child))
        {
            walk(child, centre, query);
        }
    }
}

/// `f64::max` minds NaN, and is slower for it.
fn greater(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

struct Nearest {
    length: f64,
    index: Option<usize>,
}

impl Query for Nearest {
    fn enters(&self, nearest: f64, _: impl FnOnce() -> f64) -> bool {
        nearest <= self.length
    }

    fn meet(&mut self, index: usize, length: f64) {
        if length < self.length || (length == self.length && self.index.is_none_or(|first| index < first)) {
            *self = Self { length, index: Some(index) };
        }
    }
}

struct Within<'a> {
    length: f64,
    visit: &'a mut dyn FnMut(usize),
}

impl Query for Within<'_> {
    fn enters(&self, nearest: f64, _: impl FnOnce() -> f64) -> bool {
        nearest <= self.length
    }

    fn meet(&mut self, index: usize, length: f64) {
        if length <= self.length {
            (self.visit)(index);
        }
    }
}

struct Farthest<'a> {
    length: f64,
    limit: f64,
    index: Option<usize>,
    counts: &'a dyn Fn(usize) -> bool,
}

impl Query for Farthest<'_> {
    fn enters(&self, nearest: f64, farthest: impl FnOnce() -> f64) -> bool {
        nearest <= self.limit && farthest() > self.length
    }

    fn meet(&mut self, index: usize, length: f64) {
        if length > self.length && length <= self.limit && (self.counts)(index) {
            self.length = length;
            self.index = Some(index);
        }
    }
}
