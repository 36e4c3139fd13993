//! What a file is, found from its content.

use std::collections::HashSet;

use super::detect;
use crate::error::{Result, excerpt, refuse};
use crate::experiment::{Experiment, saved};
use crate::formats::common::format::Format;
use crate::formats::common::import::{File, Import, Input, Part};
use crate::formats::common::places::Places;
use crate::formats::common::system::System;
use crate::formats::common::{sheets, unreadable};
use crate::formats::note::Note;
use crate::formats::readers::gis::{data_frame, geojson, geopackage, kml, one_cell, records, shapefile};
use crate::formats::readers::{matrix, points, router, tsplib, ufl_library, visits, workbook};
use crate::formats::table::{Field, Table};
use crate::formats::text::{Archive, Grid, decode, delimited, gunzip, is_gzip};
use crate::model::limits::{MAX_POINTS, check_bytes, check_points};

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

pub(super) fn open(import: &Import, file: &File, notes: &mut Vec<Note>) -> Result<Content> {
    let input = &file.input;
    let bytes = &*file.bytes;
    check_bytes(bytes.len())?;
    let unpacked = is_gzip(bytes).then(|| gunzip(bytes)).transpose()?;
    let bytes = unpacked.as_deref().unwrap_or(bytes);
    let sister = |extension: &str| {
        import
            .files
            .iter()
            .find(|other| other.as_sister_of(file) == Some(extension))
            .map(|sister| sister.bytes.to_vec())
    };
    unreadable::check_bytes(&input.name, bytes)?;
    let archive = Archive::is_likely(bytes).then(|| Archive::open(bytes)).transpose()?;
    let content = if let Some(frame) = &file.data_frame {
        notes.extend(warn_of_sheet(input));
        let (grid, system) = data_frame::read(frame, notes)?;
        let format = if frame.geometries.is_some() { Some(Format::Points) } else { input.format };
        Content::Grid(grid, format, system)
    } else if workbook::is_likely(bytes, archive.as_ref()) {
        let is_wanted = if input.part == Part::Visits { visits::has_header } else { detect::holds_a_table };
        Content::Grid(
            workbook::read(bytes, archive, input, import.visible_rows, is_wanted, notes)?,
            input.format,
            System::default(),
        )
    } else if let Some(archive) = archive {
        open_archive(import, archive, input, notes)?
    } else if geopackage::is_likely(bytes) || input.format == Some(Format::GeoPackage) {
        open_geopackage(bytes, sister("-wal"), input, notes)?
    } else {
        notes.extend(warn_of_sheet(input));
        if shapefile::is_likely(bytes) || input.format == Some(Format::Shapefile) {
            shapefile::read(bytes, sister, input.encoding.as_deref(), notes).map(layer(Format::Shapefile))?
        } else {
            open_text(import, &decode(bytes, input.encoding.as_deref(), notes)?, input, notes)?
        }
    };
    let content = with_geometries(content, input, notes)?;
    match (&content, input.format) {
        (Content::Grid(_, Some(found), _), Some(named)) if *found != named && named != Format::Points => {
            refuse!("the file is a {}, and can't be read as {named}", found.title())
        }
        _ => Ok(content),
    }
}

fn warn_of_sheet(input: &Input) -> Option<Note> {
    let sheet = excerpt(input.sheet.as_deref()?);
    Some(Note::warning(format!("the sheet \"{sheet}\" is not used, as the file is no workbook")))
}

/// A grid as a table, and the format that it is read in.
pub(super) fn table<'a>(
    import: &Import,
    input: &Input,
    grid: &'a Grid,
    known: Option<Format>,
) -> (Table<'a>, Format) {
    if input.part == Part::Visits {
        return (visits::table(grid, &input.columns), Format::DistanceList);
    }
    // A name that is meant for the distances must not claim a column of the places.
    let is_beside_distances =
        input.part == Part::Demand || (input.part != Part::Distances && import.has(Part::Distances));
    let mut table = Table::new(
        grid,
        &input.columns.clone().without(if is_beside_distances { &Field::OF_A_PAIR } else { &[] }),
    );
    table.decimal = input.decimal;
    table.blank_weight = import.blank_weight;
    table.no_route = import.no_route;
    table.needs_positions = !is_beside_distances;
    let format = known.unwrap_or_else(|| match detect::format(grid, &table) {
        Format::Points if input.part == Part::Distances && table.header.is_none() => Format::Matrix,
        Format::Points if input.part == Part::Distances && points::axes(&table).is_none() => {
            if table.has_repeats() || table.columns_of_pairs().is_some() {
                Format::DistanceList
            } else {
                Format::Matrix
            }
        }
        Format::Matrix | Format::DistanceList if input.part == Part::Demand => Format::Points,
        Format::Matrix if is_beside_distances => Format::Points,
        format => format,
    });
    let is_transposed =
        known.is_none() && format == Format::Matrix && matrix::corner_says_rows_are_sites(&table);
    let format = if is_transposed { Format::TransposedMatrix } else { format };
    if format == Format::Points {
        points::assume_columns(&mut table);
    }
    (table, format)
}

/// A table of places with no coordinates may have each position in one cell.
fn with_geometries(content: Content, input: &Input, notes: &mut Vec<Note>) -> Result<Content> {
    let Content::Grid(grid, None | Some(Format::Points), _) = &content else { return Ok(content) };
    if input.part > Part::Stores {
        return Ok(content);
    }
    let mut said = Vec::new();
    let has_own_columns = || {
        let table = Table::new(grid, &input.columns);
        points::axes(&table).is_some() || table.has(&Field::OF_A_PAIR) || matrix::is_labelled_alike(&table)
    };
    let found = if has_own_columns() { None } else { one_cell::read(grid, &mut said) };
    match found {
        Some(read) => {
            notes.extend(said);
            read.map(layer(Format::Points))
        }
        _ => Ok(content),
    }
}

fn open_geopackage(
    bytes: &[u8],
    log: Option<Vec<u8>>,
    input: &Input,
    notes: &mut Vec<Note>,
) -> Result<Content> {
    let prefers_a_table = input.part > Part::Stores;
    let (grid, system) =
        geopackage::read(bytes, log.as_deref(), input.sheet.as_deref(), prefers_a_table, notes)?;
    // A table with no geometries may be in any layout.
    let format =
        if prefers_a_table && input.part != Part::Demand { input.format } else { Some(Format::GeoPackage) };
    Ok(Content::Grid(grid, format, system))
}

/// The files of an archive that may be tables, and are not just about them.
fn tables_in(archive: &Archive) -> Vec<String> {
    let is_about_the_data = |name: &String| {
        ["readme", "licen", "metadata", "notes"].iter().any(|word| name.to_lowercase().contains(word))
    };
    let tables = [".csv", ".tsv", ".geojson", ".json"].iter().flat_map(|ending| archive.ending_in(ending));
    tables.filter(|name| !is_about_the_data(name)).collect()
}

fn open_archive(
    import: &Import,
    mut archive: Archive,
    input: &Input,
    notes: &mut Vec<Note>,
) -> Result<Content> {
    let mut files = [archive.ending_in(".shp"), archive.ending_in(".kml")].concat();
    match (&files[..], &archive.ending_in(".gpkg")[..]) {
        (_, []) => {}
        ([], [package]) => {
            let bytes = archive.read(package).unwrap_or_default();
            return open_geopackage(&bytes, archive.read(&format!("{package}-wal")), input, notes);
        }
        ([], packages) => refuse!(
            "the archive has {} GeoPackages ({}): unpack it, and open the one that you mean",
            packages.len(),
            excerpt(&packages.join(", "))
        ),
        (_, packages) => notes.push(Note::warning(format!(
            "{} is not read, as the archive has other layers: unpack it to open that one",
            excerpt(&packages.join(", "))
        ))),
    }
    // A KMZ may start with a document that only links to the layers beside it.
    if files.len() > 1 {
        files.retain(|file| {
            !file.to_lowercase().ends_with("doc.kml") || archive.text(file).contains("Placemark")
        });
    }
    if files.is_empty() {
        let tables = tables_in(&archive);
        if tables.is_empty() {
            return unreadable::archive(&archive.names);
        }
        let names: Vec<&str> = tables.iter().map(String::as_str).collect();
        let bytes = archive
            .read(names[sheets::choose_layer(input.sheet.as_deref(), &names, notes)?])
            .unwrap_or_default();
        return open_text(import, &decode(&bytes, input.encoding.as_deref(), notes)?, input, notes);
    }
    // Both endings are four bytes long.
    fn stem(file: &str) -> &str {
        file.get(..file.len() - 4).unwrap_or_default()
    }
    let short: Vec<&str> =
        files.iter().map(|file| stem(file).rsplit('/').next().unwrap_or_default()).collect();
    let are_distinct = short.iter().collect::<HashSet<_>>().len() == files.len();
    let layers = if are_distinct { short } else { files.iter().map(|file| stem(file)).collect() };
    let file = &files[sheets::choose_layer(input.sheet.as_deref(), &layers, notes)?];
    let bytes = archive.read(file).unwrap_or_default();
    let encoding = input.encoding.as_deref();
    if file.to_lowercase().ends_with(".kml") {
        return kml::read(&decode(&bytes, encoding, notes)?, &input.columns, notes).map(layer(Format::Kml));
    }
    let sister = |extension: &str| archive.read(&format!("{}.{extension}", stem(file)));
    shapefile::read(&bytes, sister, encoding, notes).map(layer(Format::Shapefile))
}

fn open_text(import: &Import, text: &str, input: &Input, notes: &mut Vec<Note>) -> Result<Content> {
    let collected = geojson::collect_lines(text);
    let named = input.format;
    let text = collected.as_deref().unwrap_or(text);
    let is_json = text.trim_start().starts_with(['{', '[']);
    let found = if is_json && saved::is_likely(text) {
        Some(Format::Foothold)
    } else if is_json {
        None
    } else if kml::is_likely(text) {
        Some(Format::Kml)
    } else if tsplib::is_likely(text) {
        Some(Format::Tsplib)
    } else if ufl_library::is_likely(text) {
        Some(Format::UflLibrary)
    } else {
        None
    };
    match named.or(found) {
        Some(Format::Foothold) => saved::read(text).map(Content::Saved),
        Some(Format::Kml) => kml::read(text, &input.columns, notes).map(layer(Format::Kml)),
        Some(Format::Tsplib) => Ok(Content::Places(tsplib::read(text)?, Format::Tsplib)),
        Some(Format::UflLibrary) => Ok(Content::Places(ufl_library::read(text)?, Format::UflLibrary)),
        format @ (None | Some(Format::GeoJson | Format::Osrm)) if is_json || format.is_some() => {
            let json = router::unwrapped(saved::parse(text)?)?;
            if format == Some(Format::Osrm) || (format.is_none() && router::is_likely(&json)) {
                Ok(Content::Places(router::read(&json, &input.columns, import.no_route)?, Format::Osrm))
            } else if let Some(table) = records::read(&json, notes) {
                table.map(|(grid, system)| Content::Grid(grid, None, system))
            } else {
                geojson::read(&json, notes).map(layer(Format::GeoJson))
            }
        }
        format => {
            if format.is_none() {
                unreadable::check_text(text)?;
            }
            check_length(import, text, input)?;
            Ok(Content::Grid(delimited::read(text)?, format, System::default()))
        }
    }
}

/// Refuses a table of places with far too many lines, before they are all parsed. A list of pairs may be that long.
fn check_length(import: &Import, text: &str, input: &Input) -> Result<()> {
    /// Enough to find the header under any title.
    const TOP_LINES: usize = 200;
    /// Quoted cells, comments and empty lines may give a place several.
    const MOST_LINES_PER_PLACE: usize = 4;
    let lines = text.bytes().filter(|&byte| byte == b'\n').count();
    if lines <= MOST_LINES_PER_PLACE * MAX_POINTS || !input.conditions.is_empty() {
        return Ok(());
    }
    let top: String = text.split_inclusive('\n').take(TOP_LINES).collect();
    let Ok(grid) = delimited::read(&top) else { return Ok(()) };
    let (table, format) = table(import, input, &grid, input.format);
    if format == Format::Points && points::axes(&table).is_some() {
        check_points(
            text.lines().filter(|line| !line.is_empty()).count() - usize::from(table.header.is_some()),
        )?;
    }
    Ok(())
}
