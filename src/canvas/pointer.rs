//! Turns presses and moves, of a mouse or of fingers, into pans, pinches, taps and drags.

use super::camera::{Camera, Position, distance};

/// A press that moves less than this is a tap.
const SLACK_PIXELS: f64 = 5.0;

/// What a view hears of. Positions are on the map, and `pixel` is a pixel's size there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    Tap {
        at: Position,
        point: Option<usize>,
        pixel: f64,
    },
    /// `point` is where the drag started.
    Drag {
        at: Position,
        point: usize,
        pixel: f64,
        done: bool,
    },
    Delete(usize),
}

#[derive(Default)]
pub struct Pointers {
    /// Each pointer that is down, and where it last was.
    down: Vec<(i32, Position)>,
    start: Position,
    moved: bool,
    held: Option<usize>,
}

#[derive(Debug, PartialEq)]
pub enum Effect {
    Nothing,
    Hover,
    Look(Camera),
    Drag(usize),
    Tap,
}

impl Pointers {
    /// `held` is the draggable point under the pointer, if any.
    pub fn press(&mut self, id: i32, at: Position, held: Option<usize>) {
        self.down.retain(|&(other, _)| other != id);
        let first = self.down.is_empty();
        self.start = at;
        self.moved = !first;
        self.held = if first { held } else { None };
        self.down.push((id, at));
    }

    pub fn travel(&mut self, id: i32, at: Position, camera: Camera) -> Effect {
        let Some(index) = self.down.iter().position(|&(other, _)| other == id) else { return Effect::Hover };
        self.moved |= distance(self.start, at) > SLACK_PIXELS;
        if !self.moved {
            return Effect::Nothing;
        }
        let from = std::mem::replace(&mut self.down[index].1, at);
        match (self.held, self.down.iter().find(|(other, _)| *other != id)) {
            (Some(point), _) => Effect::Drag(point),
            (None, Some(&(_, other))) => {
                let between = |finger: Position| [0, 1].map(|axis| (finger[axis] + other[axis]) / 2.0);
                Effect::Look(camera.moved(
                    between(from),
                    between(at),
                    distance(at, other).max(1.0) / distance(from, other).max(1.0),
                ))
            }
            (None, None) => Effect::Look(camera.moved(from, at, 1.0)),
        }
    }

    pub fn release(&mut self, id: i32) -> Effect {
        let was_down = self.down.extract_if(.., |(other, _)| *other == id).count() > 0;
        match self.held.take() {
            _ if was_down && !self.moved => Effect::Tap,
            Some(point) if was_down => Effect::Drag(point),
            _ => Effect::Nothing,
        }
    }
}

/// The nearest of some points within `reach` of a position.
pub fn nearest(
    points: impl Iterator<Item = usize>,
    positions: &[Position],
    to: Position,
    reach: f64,
) -> Option<usize> {
    let with_distance = points
        .map(|point| (distance(positions[point], to), point))
        .filter(|(distance, _)| *distance <= reach);
    with_distance.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shaky_press_is_a_tap_and_two_fingers_zoom() {
        let camera = Camera::fit([[0.0; 2], [10.0; 2]], [400.0; 2]);
        let mut pointers = Pointers::default();
        pointers.press(1, [100.0, 100.0], Some(7));
        assert_eq!(
            (pointers.travel(1, [102.0, 101.0], camera), pointers.release(1)),
            (Effect::Nothing, Effect::Tap)
        );
        pointers.press(1, [100.0, 100.0], Some(7));
        pointers.press(2, [200.0, 100.0], None);
        assert!(
            matches!(pointers.travel(2, [300.0, 100.0], camera), Effect::Look(zoomed) if zoomed.scale == 2.0 * camera.scale)
        );
        assert_eq!((pointers.release(2), pointers.release(1)), (Effect::Nothing, Effect::Nothing));
    }
}
