//! KML placemarks, with their names and extended data. KML is always in degrees.

use std::collections::HashSet;

use super::description;
use super::layer::{Layer, Property, no_place};
use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::formats::table::Columns;
use crate::formats::text::Grid;
use crate::formats::text::xml::{self, Tag};
use crate::model::Role;
use crate::remedy::{ReadOption, Remedy};

pub(in crate::formats) fn is_likely(text: &str) -> bool {
    text.trim_start().starts_with('<') && ["<kml", ":kml", "<Placemark"].iter().any(|tag| text.contains(tag))
}

pub(in crate::formats) fn read(
    text: &str,
    columns: &Columns,
    notes: &mut Vec<Note>,
) -> Result<(Grid, System)> {
    let mut layer = Layer::new(System::degrees());
    let mut shape = layer.new_shape();
    let mut properties = Vec::new();
    let mut key = String::new();
    let mut folders = Vec::<String>::new();
    let mut open_folders = Vec::<String>::new();
    let mut has_links = false;
    let mut described = Vec::new();
    xml::walk(text, |name, tag, around| {
        let is_within = |outer: &str| around.iter().any(|element| element == outer);
        match (name, tag, around.last().map_or("", String::as_str)) {
            ("NetworkLink", ..) => has_links = true,
            ("Folder", Tag::Open(_), _) => {
                open_folders.push(open_folders.last().cloned().unwrap_or_default())
            }
            ("name", Tag::Close(text), "Folder") => {
                if let Some(name) = open_folders.last_mut() {
                    *name = text.trim().to_owned();
                }
            }
            ("Folder", Tag::Close(_), _) => _ = open_folders.pop(),
            ("Placemark", Tag::Close(_), _) => {
                let folder = open_folders.last().cloned().unwrap_or_default();
                // A description mostly repeats the name and the extended data, which outrank it.
                let given: HashSet<String> =
                    properties.iter().map(|(name, ..): &Property| name.to_lowercase()).collect();
                let new = std::mem::take(&mut described)
                    .into_iter()
                    .filter(|(name, _): &(String, _)| !given.contains(&name.to_lowercase()));
                properties.extend(new.map(|(name, value)| (name, value, false)));
                folders
                    .extend((!folder.is_empty() && folders.last() != Some(&folder)).then(|| folder.clone()));
                properties.extend((!folder.is_empty()).then(|| ("folder".to_owned(), folder.clone(), false)));
                layer.add(
                    &std::mem::replace(&mut shape, layer.new_shape()),
                    std::mem::take(&mut properties),
                )?;
            }
            _ if !is_within("Placemark") => {}
            ("name", Tag::Close(text), "Placemark") => {
                properties.push(("name".to_owned(), text.to_owned(), false))
            }
            ("description", Tag::Close(text), "Placemark") => described = description::attributes(text),
            ("Data" | "SimpleData", Tag::Open(tag), _) => {
                key = xml::attribute(tag, "name").unwrap_or_default()
            }
            ("value", Tag::Close(text), "Data") | ("SimpleData", Tag::Close(text), _) => {
                properties.push((key.clone(), text.to_owned(), false))
            }
            ("coordinates", Tag::Close(text), geometry) => {
                match (geometry, positions(text).map_err(|error| layer.blame(error))?) {
                    ("Point", points) => {
                        for point in points {
                            shape.add_point(point);
                        }
                    }
                    ("LinearRing", ring) => shape.add_ring(ring, is_within("innerBoundaryIs")),
                    (other, _) => return Err(layer.blame(no_place(other))),
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    if has_links && !text.contains("Placemark") {
        refuse!("the KML only links to data elsewhere: export it with its placemarks");
    }
    notes.extend(
        has_links.then(|| Note::warning("the KML also links to data elsewhere, which is not fetched")),
    );
    if folders.len() > 1 {
        let text = format!("all its folders are read as one table: {}", excerpt(&folders.join(", ")));
        let are_used = columns.named().any(|(_, name)| name.eq_ignore_ascii_case("folder"));
        let are_roles = folders.iter().all(|folder| folder.parse::<Role>().is_ok());
        let remedy = (are_roles && !are_used)
            .then(|| Remedy::new("Use the folders as roles", ReadOption::Columns, "role=folder"));
        notes.push(Note { may_change_answer: !are_used, ..Note::new(text) }.offer(remedy));
    }
    layer.finish(notes)
}

/// Blanks part the positions, and commas their numbers. Some programs put blanks beside the commas too.
fn positions(text: &str) -> Result<Vec<[f64; 2]>> {
    let position = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse::<f64>().ok());
        let pair = numbers.next().flatten().zip(numbers.next().flatten());
        match pair {
            // A third number is the altitude.
            Some(pair) if numbers.count() <= 1 => Ok(pair.into()),
            _ => Err(Error::new(format!("expected longitude,latitude, found \"{}\"", excerpt(tuple)))),
        }
    };
    text.split(',').map(str::trim).collect::<Vec<_>>().join(",").split_whitespace().map(position).collect()
}
