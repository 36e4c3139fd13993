//! Customers, sites and stores from separate tables, whose coordinate systems must fit.

use crate::error::{Error, Result, refuse};
use crate::formats::common::import::{Import, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::model::{Point, Role};
use crate::remedy::{ReadOption, Remedy};

pub(super) fn join_tables(
    import: &Import,
    files: Vec<Parsed>,
    has_distances: bool,
    notes: &mut Vec<Note>,
) -> Result<Places> {
    let is_alone = files.len() == 1 && !has_distances;
    if let Some(file) = files.iter().find(|file| {
        !is_alone
            && (file.places.metric.is_given()
                || (file.part != Part::Customers && !file.format.lists_places()))
    }) {
        let advice = if file.places.metric.is_given() {
            ": give it as the distances, beside a table of the customers"
        } else {
            ""
        };
        let cause = format!(
            "the {} must be a table of places, and this file's format is {}{advice}",
            file.part, file.format
        );
        return Err(import.blame(file.index, Error::new(cause)));
    }
    let mut files = files.into_iter();
    let Some(Parsed { index: first, mut places, format, .. }) = files.next() else {
        refuse!("there is no file")
    };
    if import.has(Part::Sites) && !format.lists_places() {
        for point in places.points.iter_mut().filter(|point| point.role == Role::Both) {
            point.role = Role::Customer;
        }
    }
    places.brands.resize(places.points.len(), String::new());
    for mut file in files {
        match (bounds(&places.points), bounds(&file.places.points)) {
            (Some(ours), Some(theirs)) => {
                let warning = check_fit(import, first, &places, &file, is_far(ours, theirs))?;
                notes.extend(warning.map(|warning| import.address(file.index, Note::warning(warning))));
                // An export may name a system only if every file does.
                if file.places.system.name.is_none()
                    || (places.system.in_degrees && places.system.name != file.places.system.name)
                {
                    places.system.name = None;
                }
            }
            (None, Some(_)) => {
                places.system = file.places.system;
                places.metric = file.places.metric;
            }
            _ => {}
        }
        places.points.append(&mut file.places.points);
        places.brands.append(&mut file.places.brands);
    }
    Ok(places)
}

/// Returns a warning if they only may fit.
fn check_fit(
    import: &Import,
    first: usize,
    places: &Places,
    file: &Parsed,
    is_far: bool,
) -> Result<Option<String>> {
    let ours = &places.system;
    let theirs = &file.places.system;
    let both =
        format!("the customers have {}, but the {} have {}", ours.describe(), file.part, theirs.describe());
    match ours.fits(theirs) {
        Some(false) => {
            // One file's x and y may be degrees too, and then its own reading has said so.
            let (index, planar) = if ours.in_degrees { (file.index, &file.places) } else { (first, places) };
            let could_be_degrees = !planar.system.is_known && ours.in_degrees != theirs.in_degrees
                && bounds(&planar.points).is_some_and(|corners| corners.iter().all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0));
            let mut error = import.blame(file.index, Error::new(both).advise("save both in one system"));
            let remedy = planar.axes.as_ref().map(|[x, y]| Remedy::new("Read x and y as degrees", ReadOption::Columns, format!("lon={x},lat={y}")));
            if could_be_degrees {
                error.remedies = import.address(index, Note::new("").offer(remedy)).remedies;
            }
            Err(error)
        }
        None => Ok(Some(both + ", and these are taken to be one system")),
        Some(true) => Ok(is_far.then(|| "they lie far from all the customers: check that both files have the same axes, unit and system".into())),
    }
}

fn bounds(points: &[Point]) -> Option<[[f64; 2]; 2]> {
    let corner = |pick: fn(f64, f64) -> f64| {
        points.iter().filter_map(|point| point.position).reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])])
    };
    corner(f64::min).zip(corner(f64::max)).map(Into::into)
}

/// Whether the gap between two boxes is several times the size of the larger.
fn is_far(one: [[f64; 2]; 2], other: [[f64; 2]; 2]) -> bool {
    let most = |of: &dyn Fn(usize) -> f64| of(0).max(of(1));
    let size = most(&|axis| (one[1][axis] - one[0][axis]).max(other[1][axis] - other[0][axis]));
    size > 0.0
        && most(&|axis| (one[0][axis] - other[1][axis]).max(other[0][axis] - one[1][axis])) > 3.0 * size
}
