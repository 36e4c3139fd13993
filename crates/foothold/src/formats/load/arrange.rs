//! Guesses each file's part, for people who drop files and name none.

use super::file::parse;
use super::visits::looks_like_visits;
use crate::error::Error;
use crate::formats::common::format::Format;
use crate::formats::common::import::{File, Import, Part};
use crate::formats::roads::is_extract;
use crate::formats::table::Field;
use crate::remedy::ReadOption;

pub(super) fn arranged(files: Vec<File>) -> Import {
    let mut import = Import::new(files);
    for file in &mut import.files {
        file.input.part = Part::Customers;
    }
    let mut hinted: Vec<(usize, Option<Part>)> =
        import.main_files().into_iter().map(|index| (index, hint(&import, index))).collect();
    // The customers' file is the one that most looks like it, or else the largest.
    hinted.sort_by_key(|&(index, hint)| {
        (hint != Some(Part::Customers), hint, std::cmp::Reverse(import.files[index].bytes.len()))
    });
    let has_customers =
        hinted.first().is_some_and(|&(_, hint)| !matches!(hint, Some(Part::Visits | Part::Roads)));
    for &(index, hint) in hinted.iter().skip(usize::from(has_customers)) {
        import.files[index].input.part = hint.filter(|&part| part != Part::Customers).unwrap_or(Part::Sites);
    }
    with_demand(&import).unwrap_or(import)
}

pub(super) fn followed_by(import: &Import, files: Vec<File>) -> Import {
    let alone = arranged(files.clone());
    let is_new = |name: &str| files.iter().any(|new| new.input.name == name);
    let mut all = import.clone();
    all.files.retain(|old| !is_new(&old.input.name));
    let old = all.main_files();
    let kept = all.files.len();
    all.files.extend(files.iter().cloned());
    if old.is_empty() {
        return alone;
    }
    if let Some(joined) = with_demand(&all) {
        return joined;
    }
    let added: Vec<usize> = all.main_files().into_iter().filter(|&index| index >= kept).collect();
    let mut parts = Vec::new();
    for &index in &added {
        // A file that is opened again keeps its part.
        let before = import.files.iter().find(|old| old.input.name == all.files[index].input.name);
        parts.push(before.map(|old| old.input.part).or_else(|| hint(&all, index)).unwrap_or(Part::Customers));
    }
    let first = old
        .iter()
        .copied()
        .find(|&index| all.files[index].input.part == Part::Customers && all.main_files().contains(&index));
    if let Some(first) = first
        && parts.contains(&Part::Customers)
    {
        // The customers may come after a file that stood in for them.
        let Some(part) = hint(&all, first).filter(|&part| part != Part::Customers) else { return alone };
        all.files[first].input.part = part;
    }
    for (index, part) in added.into_iter().zip(parts) {
        all.files[index].input.part = part;
    }
    // An extract is of no use alone, and takes too long to try.
    if files.iter().any(|file| is_extract(&file.bytes)) && all.main_files().len() <= Import::MAX_DROPPED {
        return all;
    }
    let is_dead_end = |error: &Error| {
        error.remedies().iter().all(|remedy| remedy.needs_choice)
            || (import.read().is_err_and(|before| before.message() == error.message())
                && error.remedies()[0].option != ReadOption::Sparse)
    };
    match all.read() {
        Err(error) if is_dead_end(&error) && alone.read().is_ok() => alone,
        _ if all.main_files().len() > Import::MAX_DROPPED => alone,
        _ => all,
    }
}

pub(super) fn with_added(mut import: Import, files: Vec<File>) -> Import {
    import.files.retain(|old| files.iter().all(|new| new.input.name != old.input.name));
    let kept = import.files.len();
    import.files.extend(files);
    for index in import.main_files().into_iter().filter(|&index| index >= kept && kept > 0) {
        import.files[index].input.part =
            hint(&import, index).filter(|&part| part != Part::Customers).unwrap_or(Part::Sites);
    }
    with_demand(&import).unwrap_or(import)
}

/// The same files, if one is a layer with no weights and another a table with no positions that may hold them.
fn with_demand(import: &Import) -> Option<Import> {
    let files = import.main_files();
    if files.len() < 2
        || import.has(Part::Demand)
        || files.iter().any(|&index| hint(import, index) == Some(Part::Distances))
    {
        return None;
    }
    let fields = |index: usize| {
        import.preview(index).filter(|preview| preview.format.lists_places()).map(|preview| preview.fields)
    };
    let is_placed =
        |fields: &[Option<Field>]| fields.contains(&Some(Field::X)) || fields.contains(&Some(Field::Lon));
    let is_bare_table = |&index: &usize| {
        fields(index).is_some_and(|fields| !is_placed(&fields))
            && !looks_like_visits(import, &import.files[index])
    };
    let table = files.iter().copied().find(is_bare_table)?;
    let is_bare_layer = |&index: &usize| {
        fields(index).is_some_and(|fields| is_placed(&fields) && !fields.contains(&Some(Field::Weight)))
    };
    let could_be_joined = |layer: usize| {
        let mut joined = import.clone();
        for &index in &files {
            let guess = || hint(import, index).filter(|&part| part != Part::Customers).unwrap_or(Part::Sites);
            joined.files[index].input.part = if index == table {
                Part::Demand
            } else if index == layer {
                Part::Customers
            } else {
                guess()
            };
        }
        let is_promising = joined
            .read()
            .err()
            .is_none_or(|error| error.remedies().iter().any(|remedy| !remedy.needs_choice));
        is_promising.then_some(joined)
    };
    files.iter().copied().filter(is_bare_layer).find_map(could_be_joined)
}

/// What a file's columns or name say that it is, if anything.
fn hint(import: &Import, index: usize) -> Option<Part> {
    if is_extract(&import.files[index].bytes) {
        return Some(Part::Roads);
    }
    if looks_like_visits(import, &import.files[index]) {
        return Some(Part::Visits);
    }
    let mut alone = import.clone();
    for file in &mut alone.files {
        file.input.part = Part::Customers;
    }
    let name = import.files[index].input.name.to_lowercase();
    let preview = alone.preview(index);
    let is_named = |words: &str| words.split(' ').any(|word| name.contains(word));
    let has = |field: Field| preview.as_ref().is_some_and(|preview| preview.fields.contains(&Some(field)));
    let format = preview
        .as_ref()
        .map(|preview| preview.format)
        .or_else(|| Some(parse(&alone, index, true, &mut Vec::new()).ok()?.format));
    if format.is_some_and(Format::lists_distances) {
        Some(Part::Distances)
    } else if !format.is_some_and(Format::lists_places) || has(Field::Weight) {
        Some(Part::Customers)
    } else if has(Field::Brand) {
        Some(Part::Stores)
    } else if is_named("customer demand client") {
        Some(Part::Customers)
    } else if is_named("site candidate facilit plot") {
        Some(Part::Sites)
    } else if is_named("store shop market existing competit rival branch") {
        Some(Part::Stores)
    } else {
        is_named("distance time matrix route").then_some(Part::Distances)
    }
}
