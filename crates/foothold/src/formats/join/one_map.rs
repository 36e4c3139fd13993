//! The positions of all files in one system: their own if they share it, and otherwise degrees on WGS 84.

use crate::error::{Error, Result};
use crate::formats::common::import::{Import, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::common::places::Places;
use crate::formats::common::system::System;
use crate::formats::note::Note;
use crate::model::Metric;
use crate::remedy::{ReadOption, Remedy};

/// Two systems that put a position within this many degrees of each other, about a metre, are one.
const SAME_SPOT: f64 = 1e-5;
const NEEDS_DEGREES: &str = "roads and the world map need longitudes and latitudes";

fn positions(places: &Places) -> impl Iterator<Item = [f64; 2]> {
    places.points.iter().filter_map(|point| point.position)
}

pub(super) fn unify(import: &Import, files: &mut [Parsed], notes: &mut Vec<Note>) -> Result<()> {
    let needs_degrees = import.degrees || import.has(Part::Roads);
    let mut placed: Vec<&mut Parsed> =
        files.iter_mut().filter(|file| positions(&file.places).next().is_some()).collect();
    let Some(reference) =
        placed.iter().find(|file| file.places.system.in_degrees || file.places.system.name.is_some())
    else {
        return match placed.first() {
            Some(file) if needs_degrees => Err(unknown_system(import, file, NEEDS_DEGREES)),
            _ => Ok(()),
        };
    };
    let other = placed.iter().find(|file| !share_a_system(&reference.places, &file.places));
    if other.is_none() && (!needs_degrees || reference.places.system.in_degrees) {
        notes.extend(note_plane(&reference.places).map(|note| import.address(reference.index, note)));
        return Ok(());
    }
    let has = |file: &Parsed| format!("the {} have {}", file.part, file.places.system.describe());
    let difference = match other {
        Some(other) if other.part < reference.part => format!("{}, but {}", has(other), has(reference)),
        Some(other) => format!("{}, but {}", has(reference), has(other)),
        None => NEEDS_DEGREES.into(),
    };
    let in_degrees = placed.iter().find(|file| file.places.system.in_degrees);
    let spare_grid = in_degrees.and_then(|file| Some((file.index, file.places.spare_grid.clone()?)));
    for file in &mut placed {
        if !file.places.system.in_degrees && file.places.system.projection().is_none() {
            let error = unknown_system(import, file, &difference);
            return Err(
                error.offer(spare_grid.iter().flat_map(|(index, axes)| use_grid(import, *index, axes)))
            );
        }
        let note = to_degrees(&mut file.places).map_err(|error| import.blame(file.index, error))?;
        notes.extend(note.map(|note| import.address(file.index, note)));
    }
    Ok(())
}

/// Plain x and y are taken to be in any plane that another file names.
fn share_a_system(reference: &Places, other: &Places) -> bool {
    let ours = &reference.system;
    let theirs = &other.system;
    if ours.in_degrees != theirs.in_degrees {
        return false;
    }
    if ours.is_called_like(theirs) || (!theirs.in_degrees && theirs.name.is_none()) {
        return true;
    }
    // Programs word one system in many ways, so it is the effect that is compared.
    let probe = positions(other).next().unwrap_or_default();
    let [one, another] = [ours, theirs].map(|system| match system.projection() {
        Some(projection) => projection.to_degrees(probe),
        None => system.in_degrees.then_some(probe),
    });
    one.zip(another)
        .is_some_and(|(one, another)| (0..2).all(|axis| (one[axis] - another[axis]).abs() < SAME_SPOT))
}

fn note_plane(places: &Places) -> Option<Note> {
    let system = Some(&places.system).filter(|system| !system.in_degrees)?;
    let note =
        Note::new(format!("coordinates in {} are taken as planar, in their own unit", system.title()?));
    let is_on_the_globe = places.metric == Metric::Euclidean && system.projection().is_some();
    Some(note.offer(is_on_the_globe.then(|| Remedy::new("Put it on the world map", ReadOption::Degrees, ""))))
}

fn to_degrees(places: &mut Places) -> Result<Option<Note>> {
    let Some(projection) = places.system.projection() else { return Ok(None) };
    let title = places.system.title().unwrap_or_default();
    for position in places.points.iter_mut().filter_map(|point| point.position.as_mut()) {
        let [x, y] = *position;
        let off_the_globe = || {
            Error::new(format!(
                "{x}, {y} is no place in {title}: check the system, and the order of the axes"
            ))
        };
        *position = projection.to_degrees(*position).ok_or_else(off_the_globe)?;
    }
    places.system = System::degrees();
    places.details.system = None;
    if !places.metric.is_given() {
        places.metric = Metric::GreatCircle;
    }
    let text = format!("positions in {title} are turned into degrees on WGS 84");
    Ok(Some(if projection.knows_datum() {
        Note::new(text)
    } else {
        Note::warning(text + ", but its datum is not known, so they may be some hundred metres off")
            .offer([name_the_system()])
    }))
}

fn name_the_system() -> Remedy {
    Remedy::choose("Give its EPSG code", ReadOption::Crs, "CODE")
}

fn unknown_system(import: &Import, file: &Parsed, why_it_matters: &str) -> Error {
    let places = &file.places;
    let could_be_degrees =
        !places.system.is_known && positions(places).all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0);
    let axes = if could_be_degrees { places.axes.as_ref() } else { None };
    let as_degrees = axes.map(|[x, y]| {
        Remedy::new("Read x and y as degrees", ReadOption::Columns, format!("lon={x},lat={y}"))
    });
    let error = Error::new(format!("{why_it_matters}, and this file's system is not known"));
    import.blame(file.index, error.offer(as_degrees).offer([name_the_system()]))
}

/// A file in degrees may have the other's grid too.
fn use_grid(import: &Import, index: usize, [x, y]: &[String; 2]) -> Vec<Remedy> {
    let remedy =
        Remedy::new(format!("Use {x} and {y} as x and y"), ReadOption::Columns, format!("x={x},y={y}"));
    import.address(index, Note::new("").offer([remedy])).remedies
}
