//! One file of an import, read as places.

use super::open::{Content, open, table};
use crate::error::{Result, refuse};
use crate::experiment::Experiment;
use crate::formats::common::format::Format;
use crate::formats::common::import::{Import, Input, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::common::places::Places;
use crate::formats::common::system::System;
use crate::formats::readers::{
    benchmark, capacitated, counted, distance_list, matrix, or_library, points, router,
};
use crate::model::Role;
use crate::remedy::ReadOption;

/// Adds the file's headings to `headings`, even if it can't be read. Only if it `wants_weights` is their absence noted.
pub(super) fn parse(
    import: &Import,
    index: usize,
    wants_weights: bool,
    headings: &mut Vec<Vec<String>>,
) -> Result<Parsed> {
    let input = &import.files[index].input;
    let mut notes = Vec::new();
    let parsed = open(import, &import.files[index], &mut notes)
        .and_then(|content| places(import, input, content, wants_weights, headings));
    let (mut places, format, saved) = parsed.map_err(|mut error| {
        // If the trouble is not in one cell, the table may be on another sheet.
        let is_unexplained = error.remedies.is_empty() && input.sheet.is_none();
        if is_unexplained || error.remedies.iter().any(|remedy| remedy.needs_choice) {
            let offered = notes.iter().flat_map(|note| &note.remedies);
            error.remedies.extend(offered.filter(|remedy| remedy.option == ReadOption::Sheet).cloned());
        }
        import.blame(index, error)
    })?;
    notes.append(&mut places.notes);
    places.notes = notes.into_iter().map(|note| import.address(index, note)).collect();
    Ok(Parsed { index, part: input.part, format, places, saved })
}

fn places(
    import: &Import,
    input: &Input,
    content: Content,
    wants_weights: bool,
    headings: &mut Vec<Vec<String>>,
) -> Result<(Places, Format, Option<Experiment>)> {
    let (grid, known, system) = match content {
        Content::Grid(grid, known, system) => (grid, known, system),
        Content::Places(places, format) => {
            headings.extend(
                (format == Format::Osrm)
                    .then(|| router::MEASURES.into_iter().chain(["times"]).map(String::from).collect()),
            );
            return Ok((places, format, None));
        }
        Content::Saved(saved) => {
            return Ok((Places::of_instance(&saved.instance), Format::Foothold, Some(saved)));
        }
    };
    let (mut table, format) = table(import, input, &grid, known);
    table.wants_weights = wants_weights;
    headings.push(table.headings.clone());
    table.select(&input.conditions)?;
    table.skips_unplaced = import.skip_unplaced;
    table.wants_keys = import.has(Part::Demand) && matches!(input.part, Part::Customers | Part::Demand);
    let role = match input.part {
        Part::Sites => Role::Site,
        Part::Stores => Role::Follower,
        Part::Demand => Role::Customer,
        _ if import.has(Part::Sites) => Role::Customer,
        _ => Role::Both,
    };
    let places = match format {
        _ if format.lists_places() => {
            let declared = input.crs.as_deref().map(System::declared).transpose()?;
            points::read(table, role, system, declared)
        }
        Format::DistanceList => distance_list::read(table),
        Format::Matrix => matrix::read(table, input.format.is_some()),
        Format::TransposedMatrix => matrix::read_transposed(table),
        Format::Benchmark => benchmark::read(&grid, input.decimal),
        Format::Counted => counted::read(&grid, input.decimal),
        Format::OrLibrary if capacitated::is_likely(&grid) => capacitated::read(&grid),
        Format::OrLibrary => or_library::read(&grid, input.decimal),
        _ => refuse!("a workbook can't be read as {format}"),
    };
    Ok((places?, format, None))
}
