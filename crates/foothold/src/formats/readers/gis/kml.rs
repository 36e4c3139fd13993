//! KML placemarks, with their names and extended data. KML is always in degrees.

use super::layer::{Layer, no_place};
use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::common::system::System;
use crate::formats::text::Grid;
use crate::formats::text::xml::{self, Tag};
use crate::remedy::Note;

pub(in crate::formats) fn is_likely(text: &str) -> bool {
    text.trim_start().starts_with('<') && ["<kml", ":kml", "<Placemark"].iter().any(|tag| text.contains(tag))
}

pub(in crate::formats) fn read(text: &str, notes: &mut Vec<Note>) -> Result<(Grid, System)> {
    let mut layer = Layer::new(System::degrees());
    let (mut shape, mut properties, mut key) = (layer.new_shape(), Vec::new(), String::new());
    let (mut folders, mut folder, mut has_links) = (Vec::<String>::new(), String::new(), false);
    xml::walk(text, |name, tag, around| {
        let is_within = |outer: &str| around.iter().any(|element| element == outer);
        match (name, tag, around.last().map_or("", String::as_str)) {
            ("NetworkLink", ..) => has_links = true,
            ("name", Tag::Close(text), "Folder") => folder = text.trim().to_owned(),
            ("Folder", ..) => folder.clear(),
            ("Placemark", Tag::Close(_), _) => {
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
            ("Data" | "SimpleData", Tag::Open(tag), _) => {
                key = xml::attribute(tag, "name").unwrap_or_default()
            }
            ("value", Tag::Close(text), "Data") | ("SimpleData", Tag::Close(text), _) => {
                properties.push((key.clone(), text.to_owned(), false))
            }
            ("coordinates", Tag::Close(text), geometry) => {
                match (geometry, positions(text).map_err(|error| layer.blame(error))?) {
                    ("Point", points) => points.into_iter().for_each(|point| _ = shape.add_point(point)),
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
        notes.push(Note::new(format!(
            "all its folders are read as one table: {}",
            excerpt(&folders.join(", "))
        )));
    }
    layer.finish(notes)
}

/// Blanks part the positions, and commas their numbers. Some programs put blanks beside the commas too.
fn positions(text: &str) -> Result<Vec<[f64; 2]>> {
    let position = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse::<f64>().ok());
        let pair = numbers.next().flatten().zip(numbers.next().flatten()).filter(|_| numbers.count() <= 1);
        pair.map(Into::into)
            .ok_or_else(|| Error::new(format!("expected longitude,latitude, found \"{}\"", excerpt(tuple))))
    };
    text.split(',').map(str::trim).collect::<Vec<_>>().join(",").split_whitespace().map(position).collect()
}
