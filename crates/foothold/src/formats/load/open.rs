//! What a file is, found from its content.

use serde_json::Value;

use super::detect;
use crate::error::{Result, excerpt, refuse};
use crate::experiment::{Experiment, saved};
use crate::formats::common::format::Format;
use crate::formats::common::import::{File, Import, Input, Part};
use crate::formats::common::places::Places;
use crate::formats::common::system::System;
use crate::formats::common::{sheets, unreadable};
use crate::formats::readers::gis::{geojson, kml, shapefile};
use crate::formats::readers::{osrm, points, tsplib, ufl_library, workbook};
use crate::formats::table::{Field, Table};
use crate::formats::text::{Archive, Grid, decode, delimited};
use crate::model::limits::check_bytes;
use crate::remedy::Note;

pub(super) enum Content {
    /// With its format, if that is known already, and what the file says of its positions.
    Grid(Grid, Option<Format>, System),
    /// A format that leaves nothing to choose.
    Places(Places, Format),
    Saved(Experiment),
}

fn layer(format: Format) -> impl Fn((Grid, System)) -> Content {
    move |(grid, system)| Content::Grid(grid, Some(format), system)
}

impl Import {
    pub(super) fn open(&self, file: &File, notes: &mut Vec<Note>) -> Result<Content> {
        let (input, bytes) = (&file.input, &*file.bytes);
        check_bytes(bytes.len())?;
        unreadable::check_bytes(&input.name, bytes)?;
        let archive = Archive::is_likely(bytes).then(|| Archive::open(bytes)).transpose()?;
        let content = if workbook::is_likely(bytes, archive.as_ref()) {
            Content::Grid(
                workbook::read(bytes, archive, input, self.visible_rows, detect::holds_a_table, notes)?,
                input.format,
                System::default(),
            )
        } else if let Some(archive) = archive {
            open_archive(archive, input, notes)?
        } else {
            let sheet = input.sheet.as_deref().map(excerpt);
            notes.extend(sheet.map(|sheet| {
                Note::warning(format!("the sheet \"{sheet}\" is not used, as the file is no workbook"))
            }));
            if shapefile::is_likely(bytes) || input.format == Some(Format::Shapefile) {
                let sister = |extension: &str| {
                    self.files
                        .iter()
                        .find(|other| other.as_sister_of(file) == Some(extension))
                        .map(|sister| sister.bytes.to_vec())
                };
                shapefile::read(bytes, sister, input.encoding.as_deref(), notes)
                    .map(layer(Format::Shapefile))?
            } else {
                open_text(&decode(bytes, input.encoding.as_deref(), notes)?, input.format, notes)?
            }
        };
        match (&content, input.format) {
            (Content::Grid(_, Some(found), _), Some(named)) if *found != named && named != Format::Points => {
                refuse!("the file is a {}, and can't be read as {named}", found.title())
            }
            _ => Ok(content),
        }
    }

    /// A grid as a table, and the format that it is read in.
    pub(super) fn table<'a>(
        &self,
        input: &Input,
        grid: &'a Grid,
        known: Option<Format>,
    ) -> (Table<'a>, Format) {
        // A name that is meant for the distances must not claim a column of the places.
        let is_beside_distances = input.part != Part::Distances && self.has(Part::Distances);
        let mut table = Table::new(
            grid,
            &input.columns.clone().without(if is_beside_distances { &Field::OF_A_PAIR } else { &[] }),
        );
        (table.decimal, table.blank_weight) = (input.decimal, self.blank_weight);
        let format = known.unwrap_or_else(|| match detect::format(grid, &table) {
            Format::Points if input.part == Part::Distances && table.header.is_none() => Format::Matrix,
            Format::Points if input.part == Part::Distances && points::axes(&table).is_none() => {
                if table.has_repeats() { Format::DistanceList } else { Format::Matrix }
            }
            Format::Matrix if is_beside_distances => Format::Points,
            format => format,
        });
        if format == Format::Points {
            points::assume_columns(&mut table);
        }
        (table, format)
    }
}

fn open_archive(mut archive: Archive, input: &Input, notes: &mut Vec<Note>) -> Result<Content> {
    let files = [archive.ending_in(".shp"), archive.ending_in(".kml")].concat();
    // Both endings are four bytes long.
    let stem = |file: &'_ String| file.get(..file.len() - 4).unwrap_or_default().to_owned();
    let layers: Vec<String> =
        files.iter().map(|file| stem(file).rsplit('/').next().unwrap_or_default().to_owned()).collect();
    let layers: Vec<&str> = layers.iter().map(String::as_str).collect();
    let Some(&first) = layers.first() else { return unreadable::archive(&archive.names) };
    let name = input.sheet.as_deref().map_or(Ok(first), |wanted| sheets::named(wanted, &layers, &layers))?;
    if layers.len() > 1 {
        let others = layers
            .iter()
            .filter(|other| **other != name)
            .take(sheets::OFFERS)
            .map(|other| sheets::offer(other));
        let note = Note::new(format!("layer \"{}\" of {}", excerpt(name), layers.len())).offer(others);
        notes.push(Note { may_change_answer: input.sheet.is_none(), ..note });
    }
    let file = &files[layers.iter().position(|layer| *layer == name).unwrap_or(0)];
    let (bytes, encoding) = (archive.read(file).unwrap_or_default(), input.encoding.as_deref());
    if file.to_lowercase().ends_with(".kml") {
        return kml::read(&decode(&bytes, encoding, notes)?, notes).map(layer(Format::Kml));
    }
    let sister = |extension: &str| archive.read(&format!("{}.{extension}", stem(file)));
    shapefile::read(&bytes, sister, encoding, notes).map(layer(Format::Shapefile))
}

fn open_text(text: &str, named: Option<Format>, notes: &mut Vec<Note>) -> Result<Content> {
    let is_json = text.trim_start().starts_with(['{', '[']);
    let found = match () {
        () if is_json && saved::is_likely(text) => Some(Format::Foothold),
        () if is_json => None,
        () if kml::is_likely(text) => Some(Format::Kml),
        () if tsplib::is_likely(text) => Some(Format::Tsplib),
        () if ufl_library::is_likely(text) => Some(Format::UflLibrary),
        () => None,
    };
    match named.or(found) {
        Some(Format::Foothold) => saved::read(text).map(Content::Saved),
        Some(Format::Kml) => kml::read(text, notes).map(layer(Format::Kml)),
        Some(Format::Tsplib) => Ok(Content::Places(tsplib::read(text)?, Format::Tsplib)),
        Some(Format::UflLibrary) => Ok(Content::Places(ufl_library::read(text)?, Format::UflLibrary)),
        format @ (None | Some(Format::GeoJson | Format::Osrm)) if is_json || format.is_some() => {
            let json: Value = saved::parse(text)?;
            match format == Some(Format::Osrm) || (format.is_none() && osrm::is_likely(&json)) {
                true => Ok(Content::Places(osrm::read(&json)?, Format::Osrm)),
                false => geojson::read(&json, notes).map(layer(Format::GeoJson)),
            }
        }
        format => {
            if format.is_none() {
                unreadable::check_text(text)?;
            }
            Ok(Content::Grid(delimited::read(text)?, format, System::default()))
        }
    }
}
