//! Given distances, joined to the places that have the weights, roles and positions.

use super::matching::{invert, match_ends, match_origins};
use crate::error::{Result, counted, refuse};
use crate::formats::common::places::{Places, key};
use crate::formats::note::Note;
use crate::formats::table::Field;
use crate::model::limits::check_counts_of_pairs;
use crate::model::{Point, Role};

/// A place, with what the distances' file says of it: its row or its column there, and its point.
struct MatchedPlace<'a> {
    point: Point,
    origin: Option<(usize, &'a Point)>,
    end: Option<(usize, &'a Point)>,
}

pub(super) fn join(mut places: Places, mut given: Places, notes: &mut Vec<Note>) -> Result<Places> {
    if !given.metric.is_given() {
        refuse!(
            "the distances must be a distance list, a matrix or a router's table, and this file has coordinates"
        )
    }
    // ArcGIS's own numbers give way to the labels that it was given, where the places have any.
    if given.has_serial_ids
        && places.points.iter().any(|point| !key(point).is_empty())
        && given.points.iter().all(|point| !point.name.is_empty())
    {
        for point in &mut given.points {
            point.id.clear();
        }
        given.has_serial_ids = false;
    }
    let [origins, ends] = [Role::is_customer, Role::is_destination]
        .map(|role| given.points.iter().filter(|point| role(point.role)).collect::<Vec<_>>());
    let rows = invert(&match_origins(&places, &given, &origins, notes)?, &places, &origins)?;
    let found = match_ends(&places, &given, &ends, notes)?;
    let columns = invert(&found, &places, &ends)?;
    if places.points.iter().all(|point| point.position.is_none()) {
        places.system = given.system.clone();
    }
    let systems_agree = places.system.in_degrees == given.system.in_degrees;
    let usable = |point: &Point| if systems_agree { point.position } else { None };

    let mut all = Vec::new();
    for ((point, row), column) in std::mem::take(&mut places.points).into_iter().zip(rows).zip(columns) {
        let origin = row.map(|row| (row, origins[row]));
        let mut end = column.map(|column| (column, ends[column]));
        let position = point.position.or(origin.or(end).and_then(|(_, other)| usable(other)));
        // The distances' file may say that a listed place has a store already.
        if let Some((column, store)) = end.take_if(|(_, end)| end.role.is_store() && !point.role.is_store()) {
            all.push(MatchedPlace {
                point: Point { role: store.role, position, ..point.clone() },
                origin: None,
                end: Some((column, store)),
            });
            if point.role == Role::Site {
                continue;
            }
        }
        all.push(MatchedPlace { point: Point { position, ..point }, origin, end });
    }
    let listed = all.len();
    for (column, &end) in ends.iter().enumerate().filter(|&(column, _)| found[column].is_none()) {
        let role = if end.role.is_store() { end.role } else { Role::Site };
        all.push(MatchedPlace {
            point: Point { role, position: usable(end), ..end.clone() },
            origin: None,
            end: Some((column, end)),
        });
    }

    let [has_weights, brings_weights] = [&places, &given].map(|file| file.used.contains(&Field::Weight));
    let differs =
        |place: &&MatchedPlace| place.origin.is_some_and(|(_, origin)| origin.weight != place.point.weight);
    let disagreements = if has_weights && brings_weights { all.iter().filter(differs).count() } else { 0 };
    let before = all.len();
    for place in &mut all {
        place.complete(has_weights);
    }
    all.retain(|place| place.point.role != Role::Site || place.end.is_some());
    let [customers, destinations] = [Role::is_customer, Role::is_destination]
        .map(|role| all.iter().filter(|place| role(place.point.role)).collect::<Vec<_>>());
    let unused = ends.len() - destinations.iter().filter(|place| place.end.is_some()).count();
    for (count, what, text, may_change_answer) in [
        (disagreements, "customer", "with another weight beside the distances: the table's is used", true),
        (before - all.len(), "site", "left out, being no destination of the distances", true),
        (unused, "destination", "left out, being listed as customers only", false),
        (before - listed, "destination", "added, which no table lists", false),
    ] {
        notes.extend(
            (count > 0)
                .then(|| Note { may_change_answer, ..Note::new(format!("{} {text}", counted(count, what))) }),
        );
    }

    check_counts_of_pairs(customers.len(), destinations.len())?;
    let rows: Vec<_> = customers.iter().map(|place| place.origin.map(|(row, _)| row)).collect();
    let columns: Vec<_> = destinations.iter().map(|place| place.end.map(|(column, _)| column)).collect();
    let metric = given.metric.rearranged(ends.len(), &rows, &columns, f64::NAN);
    Ok(Places { points: all.into_iter().map(|place| place.point).collect(), metric, ..places })
}

impl MatchedPlace<'_> {
    /// Takes what only the distances' file says, and gives up the roles that it has no distances for.
    fn complete(&mut self, has_weight: bool) {
        let point = &mut self.point;
        if let Some((_, origin)) = self.origin {
            point.alpha = point.alpha.or(origin.alpha);
            point.beta = point.beta.or(origin.beta);
            point.weight = if has_weight { point.weight } else { origin.weight };
        }
        point.attractiveness = point.attractiveness.or(self.end.and_then(|(_, end)| end.attractiveness));
        if let Some((_, end)) = self.end
            && point.open_to.is_both()
        {
            point.open_to = end.open_to;
        }
        point.role = match (point.role, self.origin, self.end) {
            (Role::Both, _, None) => Role::Customer,
            // Demand must not vanish: a place that has some stays a customer, whose distances are missing.
            (Role::Both, None, _) if !has_weight || point.weight == 0.0 => Role::Site,
            (role, ..) => role,
        };
    }
}
