//! Which listed place each row and column of given distances stands for: by id, by name, or by order.

use super::keys::Keys;
use super::positions::Positions;
use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::places::{Places, key};
use crate::formats::note::Note;
use crate::formats::readers::matrix;
use crate::formats::table::{Field, is_serial};
use crate::formats::text::count;
use crate::model::{Point, Role};

/// For each of the given rows or columns, the place that it is. A column may be none.
type Matches = Vec<Option<usize>>;

pub(super) fn match_origins(
    places: &Places,
    given: &Places,
    origins: &[&Point],
    notes: &mut Vec<Note>,
) -> Result<Matches> {
    let customers = places.having(Role::is_customer);
    let all = places.having(|_| true);
    let has_no_keys = customers.iter().all(|&index| key(&places.points[index]).is_empty());
    if is_unlabelled(given, origins) || (is_counting(origins) && (has_no_keys || has_no_numbers(places))) {
        return by_order(places, given, origins, &[customers, all], "rows", notes);
    }
    let first = Keys::new(&places.points, customers.clone());
    let second = Keys::new(&places.points, all);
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
    let matches: Matches = origins.iter().map(find).collect::<Result<_>>()?;
    if given.has_serial_ids && is_counting(origins) && matches != in_order(given, origins, &customers) {
        notes.push(Note::warning("distances: its origins are joined by id, but ArcGIS numbers them in the order of its input: if so, do without the customers' ids"));
    }
    Ok(matches)
}

/// Refuses a matrix whose columns are the customers, while its rows are not.
pub(super) fn check_orientation(places: &Places, given: &Places) -> Result<()> {
    let customers = places.having(Role::is_customer);
    let keys = Keys::new(&places.points, customers.clone());
    let named = |is_on_side: fn(Role) -> bool| -> Vec<&str> {
        let labels = given.points.iter().filter(|point| is_on_side(point.role)).map(key);
        labels.filter(|label| matches!(keys.find(label), Ok(Some(_)))).collect()
    };
    let rows = named(Role::is_customer);
    let columns = named(Role::is_destination);
    if columns.len() == customers.len() && rows.len() < columns.len() && !given.used.contains(&Field::Weight)
    {
        let cause = format!(
            "the customers, such as \"{}\", head the columns, but a matrix has a row for each",
            excerpt(columns[0])
        );
        return Err(Error::new(cause).offer([matrix::transpose()]));
    }
    Ok(())
}

pub(super) fn match_ends(
    places: &Places,
    given: &Places,
    ends: &[&Point],
    notes: &mut Vec<Note>,
) -> Result<Matches> {
    let listed = places.having(|role| !role.is_customer());
    let all = places.having(|_| true);
    // Numbered columns are the listed sites, if there are any, and otherwise sites of their own.
    if is_unlabelled(given, ends) || (is_counting(ends) && !listed.is_empty() && has_no_numbers(places)) {
        let groups = [places.having(Role::is_destination), listed.clone(), all];
        return by_order(places, given, ends, &groups, "columns", notes)
            .or_else(|error| if listed.is_empty() { Ok(vec![None; ends.len()]) } else { Err(error) });
    }
    let first = Keys::new(&places.points, listed);
    let second = Keys::new(&places.points, all);
    ends.iter()
        .map(|end| first.find(key(end))?.map_or_else(|| second.find(key(end)), |index| Ok(Some(index))))
        .collect()
}

fn has_no_numbers(places: &Places) -> bool {
    places.points.iter().all(|point| count(&point.id).or(count(&point.name)).is_none())
}

fn is_unlabelled(given: &Places, side: &[&Point]) -> bool {
    given.is_anonymous || side.iter().all(|point| key(point).is_empty())
}

/// Whether the labels only number the rows, from 0 or from 1.
fn is_counting(side: &[&Point]) -> bool {
    is_serial(side.iter().map(|point| key(point)))
}

/// A group's places, in the order of a side's rows, or of their numbers if they are numbered.
fn in_order(given: &Places, side: &[&Point], group: &[usize]) -> Matches {
    let numbers: Vec<usize> = if !given.is_anonymous && is_counting(side) {
        side.iter().filter_map(|point| count(key(point))).collect()
    } else {
        (0..side.len()).collect()
    };
    let first = numbers.iter().copied().min().unwrap_or(0);
    numbers.into_iter().map(|number| group.get(number - first).copied()).collect()
}

/// The first of some groups of places that fits a side of the matrix: by order, unless positions show otherwise.
fn by_order(
    places: &Places,
    given: &Places,
    side: &[&Point],
    groups: &[Vec<usize>],
    what: &str,
    notes: &mut Vec<Note>,
) -> Result<Matches> {
    let positions = Positions::of(places, given, side);
    let as_long = groups.iter().filter(|group| group.len() == side.len());
    let ordered = as_long
        .filter_map(|group| {
            Some((group, positions.as_ref().map_or(Some(0), |known| known.strays_from(group))?))
        })
        .min_by_key(|(_, strays)| *strays);
    if ordered.is_none_or(|(_, strays)| strays > 0)
        && let Some(matches) =
            positions.as_ref().and_then(|known| groups.iter().find_map(|group| known.matches_in(group)))
    {
        notes.push(Note::new(format!("distances: its {what} are matched to the places by their positions")));
        return Ok(matches.into_iter().map(Some).collect());
    }
    let Some((group, strays)) = ordered else {
        refuse!(
            "its {} {what} have no ids, so they must match the {} places that they stand for in number, order and position",
            side.len(),
            groups[0].len()
        );
    };
    let doubt = if strays > 0 { format!(", though {strays} lie nearer to another") } else { String::new() };
    let note = Note::new(format!("distances: its {what} are matched to the places by their order{doubt}"));
    notes.push(Note { may_change_answer: positions.is_none() || strays > 0, ..note });
    Ok(in_order(given, side, group))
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
