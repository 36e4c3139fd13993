//! A table of weights, joined to a layer that has only the customers' shapes, by the two columns that agree best.

use std::collections::HashMap;

use super::keys::as_number;
use crate::error::{Error, Result, counted, excerpt};
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::formats::table::{Field, KeyColumn, has_any, words};
use crate::model::Role;
use crate::names::canonical;
use crate::remedy::{ReadOption, Remedy};

/// A code as both files have it. The US census puts the kind of area before its codes, as in `1400000US06037…`.
fn plain(code: &str) -> String {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let code = code
        .split_once("US")
        .filter(|(kind, area)| is_digits(kind) && is_digits(area))
        .map_or(code, |(_, area)| area);
    Some(as_number(code)).filter(|number| !number.is_empty()).unwrap_or_else(|| canonical(code).into_owned())
}

/// For each row of the layer, the table's row with its code.
fn rows(layer: &KeyColumn, table: &KeyColumn) -> Vec<Option<usize>> {
    let by_code: HashMap<String, usize> = table.cells.iter().map(|cell| plain(cell)).zip(0..).collect();
    let is_ambiguous = by_code.len() < table.cells.len();
    if is_ambiguous {
        return vec![None; layer.cells.len()];
    }
    layer.cells.iter().map(|cell| by_code.get(&plain(cell)).copied()).collect()
}

/// Numbers from 1 are ids if the user says so, or if both files head them alike, and not as a program heads its row numbers.
fn may_be_joined(ours: &KeyColumn, theirs: &KeyColumn) -> bool {
    let heading = words(&ours.heading);
    let is_a_row_number =
        ours.heading.starts_with('#') || has_any(&heading, "fid oid objectid index unnamed row");
    let are_headed_alike = heading == words(&theirs.heading) && !is_a_row_number;
    are_headed_alike || [ours, theirs].iter().all(|key| key.is_id || !key.is_serial)
}

pub(super) fn join(layer: &mut Places, table: &Places, blank_weight: Option<f64>) -> Result<Note> {
    if !table.used.contains(&Field::Weight) {
        return Err(Error::new("the table of demand has no weight column").offer([Remedy::choose(
            "Choose it",
            ReadOption::Columns,
            "weight=NAME",
        )]));
    }
    let pairs = layer.keys.iter().flat_map(|ours| table.keys.iter().map(move |theirs| (ours, theirs)));
    let pairs = pairs
        .filter(|(ours, theirs)| may_be_joined(ours, theirs))
        .map(|(ours, theirs)| (ours, theirs, rows(ours, theirs)));
    // Any two columns that count the rows agree, so they serve only if no others do.
    let Some((ours, theirs, rows)) = pairs
        .filter(|(.., rows)| rows.iter().any(Option::is_some))
        .rev()
        .max_by_key(|(ours, theirs, rows)| {
            let matches = rows.iter().flatten().count();
            (2 * matches > rows.len(), !(ours.is_serial && theirs.is_serial), matches)
        })
    else {
        let cause = "no column of the demand has the ids of any column of the customers: both files need the same codes or names";
        return Err(Error::new(cause).offer([Remedy::choose(
            "Name the column of ids in each",
            ReadOption::Columns,
            "id=NAME",
        )]));
    };
    let missing: Vec<usize> =
        layer.having(Role::is_customer).into_iter().filter(|&index| rows[index].is_none()).collect();
    if let (Some(&first), None) = (missing.first(), blank_weight) {
        let cause = format!(
            "{} has no row for {}, such as \"{}\"",
            theirs.heading,
            counted(missing.len(), "customer"),
            excerpt(&ours.cells[first])
        );
        return Err(Error::new(cause).offer([Remedy::new(
            "Count their demand as 0",
            ReadOption::BlankWeight,
            0,
        )]));
    }
    for (point, row) in layer.points.iter_mut().zip(&rows) {
        point.weight = row.map_or(blank_weight.unwrap_or(point.weight), |row| table.points[row].weight);
    }
    let unused = table.points.len().saturating_sub(rows.iter().flatten().count());
    let text =
        format!("its {} is joined to the customers' {}", excerpt(&theirs.heading), excerpt(&ours.heading));
    layer.used.push(Field::Weight);
    Ok(if unused == 0 {
        Note::new(text)
    } else {
        Note::warning(format!("{text}, and {} left out, having no customer", counted(unused, "row")))
    })
}
