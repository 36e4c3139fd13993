//! Which listed place each row and column of given distances stands for: by id, by name, or by order.

use super::keys::Keys;
use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::places::{Places, key};
use crate::model::{Metric, Point, Role};
use crate::remedy::Note;

/// A router moves a place to the nearest road, but not this far.
const SNAP_KM: f64 = 10.0;

/// For each of the given rows or columns, the place that it is. A column may be none.
type Matches = Vec<Option<usize>>;

pub(super) fn match_origins(
    places: &Places,
    given: &Places,
    origins: &[&Point],
    notes: &mut Vec<Note>,
) -> Result<Matches> {
    let (customers, all) = (places.having(Role::is_customer), places.having(|_| true));
    if is_unlabelled(given, origins)
        || customers.iter().all(|&index| key(&places.points[index]).is_empty()) && is_counting(origins)
    {
        return by_order(places, given, origins, &[customers, all], "rows", notes);
    }
    let (first, second) = (Keys::new(&places.points, customers.clone()), Keys::new(&places.points, all));
    let find = |origin: &&Point| {
        match first.find(key(origin))? {
        Some(index) => Ok(Some(index)),
        // A square table has rows for the sites too.
        None => second.find(key(origin))?.map(Some).ok_or_else(|| {
            let known: Vec<&str> = customers.iter().take(3).map(|&index| key(&places.points[index])).filter(|key| !key.is_empty()).collect();
            let known = if known.is_empty() { "which have no id or name column".into() } else { format!("whose ids start {}", excerpt(&known.join(", "))) };
            Error::new(format!("the origin \"{}\" is not among the customers, {known}: both files must use the same ids or names", excerpt(key(origin))))
        }),
    }
    };
    origins.iter().map(find).collect()
}

pub(super) fn match_ends(
    places: &Places,
    given: &Places,
    ends: &[&Point],
    notes: &mut Vec<Note>,
) -> Result<Matches> {
    let (listed, all) = (places.having(|role| !role.is_customer()), places.having(|_| true));
    if is_unlabelled(given, ends) {
        let groups = [places.having(Role::is_destination), listed.clone(), all];
        return by_order(places, given, ends, &groups, "columns", notes)
            .or_else(|error| if listed.is_empty() { Ok(vec![None; ends.len()]) } else { Err(error) });
    }
    let (first, second) = (Keys::new(&places.points, listed), Keys::new(&places.points, all));
    ends.iter()
        .map(|end| first.find(key(end))?.map_or_else(|| second.find(key(end)), |index| Ok(Some(index))))
        .collect()
}

fn is_unlabelled(given: &Places, side: &[&Point]) -> bool {
    given.is_anonymous || side.iter().all(|point| key(point).is_empty())
}

/// Whether the labels only number the rows, from 0 or from 1.
fn is_counting(side: &[&Point]) -> bool {
    (0..2).any(|first| {
        side.iter().zip(first..).all(|(point, number): (_, usize)| key(point) == number.to_string())
    })
}

/// The first of some groups of places that is as long as a side of the matrix, and lies where the router says.
fn by_order(
    places: &Places,
    given: &Places,
    side: &[&Point],
    groups: &[Vec<usize>],
    what: &str,
    notes: &mut Vec<Note>,
) -> Result<Matches> {
    let is_near = |(&index, waypoint): (&usize, &&Point)| {
        let both = places.points[index]
            .position
            .zip(waypoint.position)
            .filter(|_| places.system.in_degrees && given.system.in_degrees);
        both.is_none_or(|(a, b)| {
            Metric::GreatCircle.between(Metric::GreatCircle.prepare(a), Metric::GreatCircle.prepare(b))
                < SNAP_KM
        })
    };
    let Some(group) =
        groups.iter().find(|group| group.len() == side.len() && group.iter().zip(side).all(is_near))
    else {
        refuse!(
            "its {} {what} have no ids, so they must match the {} places that they stand for in number, order and position",
            side.len(),
            groups[0].len()
        );
    };
    let is_checked = given.system.in_degrees
        && places.system.in_degrees
        && side.iter().all(|point| point.position.is_some());
    notes.push(Note {
        may_change_answer: !is_checked,
        ..Note::new(format!("distances: its {what} are matched to the places by their order"))
    });
    Ok(group.iter().copied().map(Some).collect())
}

/// For each place, its row or column.
pub(super) fn invert(matches: &Matches, places: &Places, side: &[&Point]) -> Result<Matches> {
    let mut inverse = vec![None; places.points.len()];
    for (number, index) in matches.iter().enumerate().filter_map(|(number, index)| Some((number, (*index)?)))
    {
        if let Some(first) = inverse[index].replace(number) {
            refuse!(
                "\"{}\" and \"{}\" are both the same listed place: use only its id",
                excerpt(key(side[first])),
                excerpt(key(side[number]))
            );
        }
    }
    Ok(inverse)
}
