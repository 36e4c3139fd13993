//! Whatever the user has asked for is used, or else refused or reported.

use super::open::{Content, open, table};
use crate::error::{Error, Result, excerpt};
use crate::formats::common::import::{File, Import, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::readers::visits;
use crate::formats::table::{Columns, Field};
use crate::remedy::{ReadOption, Remedy};

const LISTED_HEADINGS: usize = 30;

/// The first headings, for a message.
fn listed<'a>(headings: impl Iterator<Item = &'a String>) -> String {
    let filled = headings.filter(|heading| !heading.is_empty()).take(LISTED_HEADINGS);
    filled.map(|heading| excerpt(heading)).collect::<Vec<_>>().join(", ")
}

/// Every field that the user has named a column for, with the file.
fn named_columns(import: &Import) -> impl Iterator<Item = (usize, Field, &str)> {
    import.main_files().into_iter().flat_map(|index| {
        import.files[index].input.columns.named().map(move |(field, name)| (index, field, name))
    })
}

/// A column that the user names must be in one of the files.
pub(super) fn check_columns(import: &Import, files: &[Vec<String>]) -> Result<()> {
    let is_missing = |&(.., name): &(usize, Field, &str)| {
        files.iter().all(|headings| Columns::find(headings, name).is_none())
    };
    let Some((index, field, name)) = named_columns(import).find(is_missing) else { return Ok(()) };
    let known = listed(files.iter().flatten());
    let cause = format!("there is no column \"{}\" for the {field}", excerpt(name));
    let error = if known.is_empty() {
        Error::new(cause + ", as there are no headings")
    } else {
        Error::new(format!("{cause} among {known}")).offer([Remedy::choose(
            "Choose another",
            ReadOption::Columns,
            format!("{field}=NAME"),
        )])
    };
    Err(import.blame(index, error))
}

pub(super) fn unused(import: &Import, files: &[Parsed]) -> Vec<Note> {
    // Naming degrees as x and y is allowed.
    let stands_in = |used: Field, named: Field| {
        used == named || matches!((used, named), (Field::Lon, Field::X) | (Field::Lat, Field::Y))
    };
    let is_used = |field: Field| {
        files.iter().flat_map(|file| &file.places.used).any(|&used| stands_in(used, field))
            || (import.has(Part::Visits) && visits::FIELDS.contains(&field))
    };
    let mut texts: Vec<String> = (named_columns(import).filter(|(_, field, _)| !is_used(*field)))
        .map(|(_, field, name)| {
            format!(
                "the column \"{}\" is not used, as the format that was read has no {field}",
                excerpt(name)
            )
        })
        .collect();
    texts.sort();
    texts.dedup();
    let choices = [
        (
            import.travel.is_some() && !import.has(Part::Roads),
            "the way to travel is not used, as there are no roads",
        ),
        (
            !is_crs_used(import, files),
            "the EPSG code is not used, as no file has an x and a y of an unknown system",
        ),
        (
            import.blank_weight.is_some() && !is_used(Field::Weight),
            "the weight for blanks is not used, as there is no weight column",
        ),
        (
            import.sparse && files.iter().all(|file| !file.places.metric.is_given()),
            "no pair is left out, as distances are not given",
        ),
        (
            import.no_route.is_some() && files.iter().all(|file| !file.places.metric.is_given()),
            "no pair lacks a route, as distances are not given",
        ),
        (
            import.visible_rows && !import.files.iter().any(File::is_packed),
            "no row is hidden, as no file is a workbook",
        ),
    ];
    texts.extend(choices.into_iter().filter(|(is_unused, _)| *is_unused).map(|(_, text)| text.to_owned()));
    texts.into_iter().map(Note::warning).collect()
}

/// A condition's column must be in one of the files that it is meant for.
pub(super) fn check_conditions(import: &Import) -> Result<()> {
    let headings_of = |index: usize| match open(import, &import.files[index], &mut Vec::new()) {
        Ok(Content::Grid(grid, known, _)) => {
            table(import, &import.files[index].input, &grid, known).0.headings
        }
        _ => Vec::new(),
    };
    let conditions_of = |index: usize| &import.files[index].input.conditions;
    let selected = import.main_files().into_iter().filter(|&index| !conditions_of(index).is_empty());
    let tables: Vec<(usize, Vec<String>)> = selected.map(|index| (index, headings_of(index))).collect();
    for (index, _) in &tables {
        for condition in conditions_of(*index) {
            let meant = || tables.iter().filter(|(other, _)| conditions_of(*other).contains(condition));
            if meant().all(|(_, headings)| Columns::find(headings, &condition.column).is_none()) {
                let known = listed(meant().flat_map(|(_, headings)| headings));
                let cause = format!(
                    "there is no column \"{}\" to choose rows by, among {known}",
                    excerpt(&condition.column)
                );
                return Err(import.blame(*index, Error::new(cause)));
            }
        }
    }
    Ok(())
}

/// Whether some file is in the system that the user has declared for it, if there is any such.
fn is_crs_used(import: &Import, files: &[Parsed]) -> bool {
    let has_it = |file: &Parsed| {
        let declared = System::declared(import.files[file.index].input.crs.as_deref()?);
        Some(declared.is_ok_and(|declared| declared == file.places.system))
    };
    let mut declared = files.iter().filter_map(has_it).peekable();
    declared.peek().is_none() || declared.any(|has_it| has_it)
}
