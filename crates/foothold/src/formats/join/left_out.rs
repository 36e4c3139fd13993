//! A row that was left out of a table of places must not come back with the distances.

use super::keys::Keys;
use crate::formats::common::places::{Places, key};
use crate::model::{Point, Role};

/// Takes those places' rows and columns out of the given distances.
pub(super) fn drop_from(given: &mut Places, places: &Places) {
    if places.left_out.is_empty() || given.is_anonymous || !given.metric.is_given() {
        return;
    }
    let are_kept = |is_on_side: fn(Role) -> bool| -> Vec<bool> {
        let on_side = |points: &[Point]| {
            Keys::new(points, (0..points.len()).filter(|&index| is_on_side(points[index].role)))
        };
        let kept = on_side(&places.points);
        let left_out = on_side(&places.left_out);
        let is_among = |keys: &Keys, point: &Point| keys.find(key(point)) != Ok(None);
        let is_kept =
            |point: &Point| is_on_side(point.role) && (is_among(&kept, point) || !is_among(&left_out, point));
        given.points.iter().map(is_kept).collect()
    };
    let is_origin = are_kept(Role::is_customer);
    let is_end = are_kept(Role::is_destination);
    let numbers = |side: Vec<usize>, is_kept: &[bool]| -> Vec<Option<usize>> {
        (0..side.len()).filter(|&number| is_kept[side[number]]).map(Some).collect()
    };
    let rows = numbers(given.having(Role::is_customer), &is_origin);
    let ends = given.having(Role::is_destination);
    given.metric = given.metric.rearranged(ends.len(), &rows, &numbers(ends, &is_end), f64::NAN);
    let in_its_role = |(index, point): (usize, Point)| match (is_origin[index], is_end[index]) {
        (false, false) => None,
        (true, false) => Some(point.with_role(Role::Customer)),
        (false, true) if point.role == Role::Both => Some(point.with_role(Role::Site)),
        _ => Some(point),
    };
    given.points =
        std::mem::take(&mut given.points).into_iter().enumerate().filter_map(in_its_role).collect();
}
