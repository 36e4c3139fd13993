//! One file of an import, read as places.

use super::format::Format;
use super::import::{Import, Input, Part};
use super::open::Content;
use super::places::Places;
use super::{benchmark, counted, distance_list, matrix, or_library, points};
use crate::error::{Error, Result, refuse};
use crate::experiment::Experiment;
use crate::model::Role;
use crate::remedy::{Note, ReadOption, Remedy};

pub(super) struct Parsed {
    /// Which of the import's files it is.
    pub index: usize,
    pub part: Part,
    pub format: Format,
    pub places: Places,
    pub saved: Option<Experiment>,
}

impl Import {
    /// Adds the file's headings to `headings`, even if it can't be read. Only if it `wants_weights` is their absence noted.
    pub(super) fn parse(
        &self,
        index: usize,
        wants_weights: bool,
        headings: &mut Vec<Vec<String>>,
    ) -> Result<Parsed> {
        let (input, mut notes) = (&self.files[index].input, Vec::new());
        let parsed = self
            .open(&self.files[index], &mut notes)
            .and_then(|content| self.places(input, content, wants_weights, headings));
        let (mut places, format, saved) = parsed.map_err(|mut error| {
            // If the trouble is not in one cell, the table may be on another sheet.
            if error.remedies.iter().any(|remedy| remedy.needs_choice) || error.remedies.is_empty() {
                let offered = notes.iter().flat_map(|note| &note.remedies);
                error.remedies.extend(offered.filter(|remedy| remedy.option == ReadOption::Sheet).cloned());
            }
            self.blame(index, error)
        })?;
        notes.append(&mut places.notes);
        places.notes = notes.into_iter().map(|note| self.address(index, note)).collect();
        Ok(Parsed { index, part: input.part, format, places, saved })
    }

    fn places(
        &self,
        input: &Input,
        content: Content,
        wants_weights: bool,
        headings: &mut Vec<Vec<String>>,
    ) -> Result<(Places, Format, Option<Experiment>)> {
        let (grid, known, system) = match content {
            Content::Grid(grid, known, system) => (grid, known, system),
            Content::Places(places, format) => return Ok((places, format, None)),
            Content::Saved(saved) => {
                return Ok((Places::of_instance(&saved.instance), Format::Foothold, Some(saved)));
            }
        };
        let (mut table, format) = self.table(input, &grid, known);
        table.wants_weights = wants_weights;
        headings.push(table.headings.clone());
        let role = match input.part {
            Part::Sites => Role::Site,
            Part::Stores => Role::Follower,
            _ if self.has(Part::Sites) => Role::Customer,
            _ => Role::Both,
        };
        let places = match format {
            _ if format.lists_places() => points::read(table, role, system, !self.has(Part::Distances)),
            Format::DistanceList => distance_list::read(table),
            Format::Matrix => matrix::read(table),
            Format::Benchmark => benchmark::read(&grid, input.decimal),
            Format::Counted => counted::read(&grid, input.decimal),
            Format::OrLibrary => or_library::read(&grid, input.decimal),
            _ => refuse!("a workbook can't be read as {format}"),
        };
        Ok((places?, format, None))
    }

    /// Says which file an error is in, and which its remedies are for.
    pub(super) fn blame(&self, index: usize, mut error: Error) -> Error {
        self.aim(index, &mut error.remedies);
        error.in_file(&self.files[index].input.name)
    }

    /// The same for a note.
    pub(super) fn address(&self, index: usize, mut note: Note) -> Note {
        self.aim(index, &mut note.remedies);
        match self.files[index].input.part {
            Part::Customers => note,
            part => Note { text: format!("{part}: {}", note.text), ..note },
        }
    }

    fn aim(&self, index: usize, remedies: &mut Vec<Remedy>) {
        let part = self.files[index].input.part;
        let is_one_of_several = self.main_files().len() > 1;
        for remedy in remedies {
            remedy.file = index;
            let is_named = match remedy.option {
                ReadOption::Sheet | ReadOption::Format => part != Part::Customers,
                ReadOption::Columns => is_one_of_several,
                _ => false,
            };
            remedy.prefix = if is_named { format!("{part}:") } else { String::new() };
        }
    }
}
