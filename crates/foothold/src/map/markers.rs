//! Where the stores' markers and labels go, so that none hides another. Lengths are in pixels, with y downwards.

use std::f64::consts::TAU;

use super::ground::apart;
use crate::model::Instance;

/// With more stores than this, only the new ones get labels, and all markers are smaller.
const CROWD: usize = 32;
/// With more old stores than this the map is saturated: old stores shrink to dots and stay where they are, under the new ones.
const SATURATED: usize = 120;
/// The most new stores whose markers are moved apart. With more it would take long, and leave none near its site.
const MOST_MOVED: usize = 600;
// A marker's size in a crowd, and its least size on a saturated map, as shares of the usual one.
const NEW_IN_CROWD: f64 = 0.8;
const NEW_IF_SATURATED: f64 = 0.62;
const OLD_IN_CROWD: f64 = 0.5;
const SMALLEST_DOT: f64 = 0.09;
// How many rings from its site a marker may stand. On a saturated map it would rather overlap than leave its town.
const RINGS: usize = 60;
const RINGS_IF_SATURATED: usize = 2;
const GAP: f64 = 1.5;
/// How far from its marker a label is tried, the nearest first.
const LABEL_GAPS: [f64; 5] = [GAP, 10.0, 24.0, 42.0, 64.0];

/// One store on a picture.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Marker {
    /// Its index among the instance's points.
    pub point: usize,
    /// The leader's is a square, and the follower's a triangle.
    pub is_leader: bool,
    /// Whether it opens now. One that was open already is hollow.
    pub is_new: bool,
    /// Whether it is one of very many old stores, and should be drawn plain and faint.
    pub is_dot: bool,
    /// Where the store is.
    pub site: [f64; 2],
    /// Where its marker is: elsewhere only if another was in the way.
    pub at: [f64; 2],
    /// Half a square's side.
    pub size: f64,
}

/// Where one marker's label goes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// Its index among the markers.
    pub marker: usize,
    /// The left, top, right and bottom of its box.
    pub frame: [f64; 4],
    /// Where a line from the marker should end, if it would not be plain whose label it is.
    pub tether: Option<[f64; 2]>,
}

impl Marker {
    /// A marker for a legend.
    pub fn sample(at: [f64; 2], is_leader: bool, size: f64) -> Self {
        Self { point: 0, is_leader, is_new: true, is_dot: false, site: at, at, size }
    }

    /// The markers of the leader's and the follower's stores, given as points, with the new ones first.
    /// `pixel` gives a point's place. If `is_sized`, a marker's area follows its attractiveness.
    pub fn all(
        instance: &Instance,
        stores: [&[usize]; 2],
        is_sized: bool,
        size: f64,
        pixel: impl Fn(usize) -> [f64; 2],
    ) -> Vec<Self> {
        Self::within(None, instance, stores, is_sized, size, pixel)
    }

    /// The same for a sheet of a width and a height, if one is given. Old stores off it are left out, and the rest
    /// recede as they crowd it.
    pub fn within(
        sheet: Option<[f64; 2]>,
        instance: &Instance,
        stores: [&[usize]; 2],
        is_sized: bool,
        size: f64,
        pixel: impl Fn(usize) -> [f64; 2],
    ) -> Vec<Self> {
        let attractiveness = |point: usize| {
            instance.points()[point].attractiveness.filter(|size| is_sized && *size > 0.0).unwrap_or(1.0)
        };
        let mut all: Vec<f64> = instance.destinations().iter().map(|&point| attractiveness(point)).collect();
        all.sort_by(f64::total_cmp);
        let marker = |point: usize, is_leader| {
            let size = size * (attractiveness(point) / all[all.len() / 2]).sqrt().clamp(0.55, 1.7);
            let is_new = instance.points()[point].role.is_site();
            Self { point, is_leader, is_new, is_dot: false, site: pixel(point), at: pixel(point), size }
        };
        let firms = stores.into_iter().zip([true, false]);
        let markers =
            firms.flat_map(|(points, is_leader)| points.iter().map(move |&point| marker(point, is_leader)));
        let is_on_sheet = |marker: &Self| {
            sheet.is_none_or(|[width, height]| overlap(marker.frame(), [0.0, 0.0, width, height]))
        };
        let (mut markers, old): (Vec<Self>, Vec<Self>) = markers.partition(|marker| marker.is_new);
        let new = markers.len();
        markers.extend(old.into_iter().filter(is_on_sheet));
        let count = markers.len();
        let is_saturated = markers.len() - new > SATURATED;
        for marker in &mut markers {
            marker.recede(count, is_saturated);
        }
        let (movable, rings) = if is_saturated { (new, RINGS_IF_SATURATED) } else { (count, RINGS) };
        for index in 1..movable.min(MOST_MOVED) {
            markers[index].at = markers[index].free_spot(&markers[..index], rings);
        }
        markers
    }

    fn recede(&mut self, stores: usize, is_saturated: bool) {
        self.is_dot = is_saturated && !self.is_new;
        self.size *= match (self.is_new, is_saturated) {
            _ if stores <= CROWD => 1.0,
            (true, false) => NEW_IN_CROWD,
            (true, true) => NEW_IF_SATURATED,
            (false, false) => OLD_IN_CROWD,
            // Together the dots cover about as much as they do when the map first saturates.
            (false, true) => (OLD_IN_CROWD * NEW_IF_SATURATED * (SATURATED as f64 / stores as f64).sqrt())
                .max(SMALLEST_DOT),
        };
    }

    /// Half the side of the square that holds it, with its outline.
    pub fn reach(&self) -> f64 {
        self.size * if self.is_leader { 1.0 } else { 1.25 } + GAP
    }

    fn frame(&self) -> [f64; 4] {
        [
            self.at[0] - self.reach(),
            self.at[1] - self.reach(),
            self.at[0] + self.reach(),
            self.at[1] + self.reach(),
        ]
    }

    /// Its outline.
    pub fn corners(&self) -> Vec<[f64; 2]> {
        let shape: &[[f64; 2]] = if self.is_leader {
            &[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
        } else {
            &[[0.0, -1.25], [1.25, 1.0], [-1.25, 1.0]]
        };
        shape.iter().map(|corner| [0, 1].map(|axis| self.at[axis] + corner[axis] * self.size)).collect()
    }

    /// Its own site, or else the nearest spot on rings round it, starting on the side away from what is in the way.
    fn free_spot(&self, placed: &[Self], rings: usize) -> [f64; 2] {
        let blocker =
            |at: [f64; 2]| placed.iter().find(|other| overlap(other.frame(), Self { at, ..*self }.frame()));
        let Some(first) = blocker(self.site) else { return self.site };
        let away = libm::atan2(self.site[1] - first.at[1], self.site[0] - first.at[0]);
        let rings = (1..=rings).flat_map(|ring| {
            around(away, 4 + 2 * ring.min(10))
                .map(move |[x, y]| [x, y].map(|part| part * ring as f64 * 0.45 * self.reach()))
        });
        rings
            .map(|[x, y]| [self.site[0] + x, self.site[1] + y])
            .find(|&at| blocker(at).is_none())
            .unwrap_or(self.site)
    }

    /// The labels that fit on a sheet of a width and a height. `measure` gives those of a marker's text.
    pub fn labels(
        markers: &[Self],
        sheet: [f64; 2],
        mut measure: impl FnMut(&Self) -> [f64; 2],
    ) -> Vec<Label> {
        let mut taken: Vec<[f64; 4]> =
            markers.iter().filter(|marker| !marker.is_dot).map(Self::frame).collect();
        let mut labels = Vec::new();
        let framed = taken.len();
        let wanted = if markers.len() > CROWD {
            markers.iter().filter(|marker| marker.is_new).count()
        } else {
            markers.len()
        };
        let is_in_view =
            |(_, marker): &(usize, &Self)| overlap(marker.frame(), [0.0, 0.0, sheet[0], sheet[1]]);
        // A plot that both firms share is named once.
        let is_first_there = |&(index, marker): &(usize, &Self)| {
            markers[..index].iter().all(|other| other.point != marker.point)
        };
        let in_view = markers.iter().enumerate().take(wanted).filter(is_in_view);
        let wanted: Vec<_> = in_view.take(MOST_MOVED).filter(is_first_there).collect();
        // In a crowd, a line from afar would be hard to follow. A label then stands beside its marker, or is left out.
        let gaps = if markers.len() > CROWD { &LABEL_GAPS[..1] } else { &LABEL_GAPS[..] };
        let most = if framed < markers.len() { CROWD / 2 } else { 2 * CROWD };
        let labelled = if wanted.len() > most { &[] } else { &wanted[..] };
        for &(index, marker) in labelled {
            let half = measure(marker).map(|length| length / 2.0);
            let sides = [
                [1.0, 0.0],
                [-1.0, 0.0],
                [0.0, -1.0],
                [0.0, 1.0],
                [1.0, -1.0],
                [-1.0, -1.0],
                [1.0, 1.0],
                [-1.0, 1.0],
            ];
            let label = |(gap, side): (f64, [f64; 2])| {
                let near = [0, 1].map(|axis| marker.at[axis] + side[axis] * (marker.reach() + gap));
                let [x, y] = [0, 1].map(|axis| near[axis] + side[axis] * half[axis]);
                Label {
                    marker: index,
                    frame: [x - half[0], y - half[1], x + half[0], y + half[1]],
                    tether: (gap > GAP).then_some(near),
                }
            };
            let is_free = |label: &Label| {
                let [left, top, right, bottom] = label.frame;
                // Without a line, it must stand well clear of every other marker.
                let margin = if label.tether.is_none() { half[1] } else { 0.0 };
                let clear = [left - margin, top - margin, right + margin, bottom + margin];
                left > 0.0
                    && top > 0.0
                    && right < sheet[0]
                    && bottom < sheet[1]
                    && taken.iter().enumerate().all(|(other, &frame)| {
                        let is_another_plot = other < framed && markers[other].point != marker.point;
                        !overlap(frame, if is_another_plot { clear } else { label.frame })
                    })
            };
            let options = gaps.iter().flat_map(|&gap| sides.map(|side| (gap, side)));
            if let Some(label) = options.map(label).find(is_free) {
                taken.push(label.frame);
                labels.push(label);
            }
        }
        labels
    }

    /// Whether it has been moved off its site, so that a line should join the two.
    pub fn is_moved(&self) -> bool {
        apart(self.at, self.site) > 0.0
    }
}

fn overlap(a: [f64; 4], b: [f64; 4]) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

/// `count` directions, which lie alternately to the left and right of an angle.
fn around(angle: f64, count: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..count).map(move |index| {
        let turn =
            angle + TAU * index.div_ceil(2) as f64 / count as f64 * if index % 2 == 0 { 1.0 } else { -1.0 };
        [libm::cos(turn), libm::sin(turn)]
    })
}
