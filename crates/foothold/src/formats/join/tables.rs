//! Customers, sites and stores from separate tables, as one list of places.

use super::{brands, one_map};
use crate::error::{Error, Result, refuse};
use crate::formats::common::import::{Import, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::common::places::Places;
use crate::formats::note::Note;
use crate::model::{Point, Role};

pub(super) fn join_tables(
    import: &Import,
    mut files: Vec<Parsed>,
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
    one_map::unify(import, &mut files, notes)?;
    for file in &mut files {
        brands::name_after_file(import, file);
    }
    let mut files = files.into_iter();
    let Some(Parsed { mut places, format, .. }) = files.next() else { refuse!("there is no file") };
    if import.has(Part::Sites) && !format.lists_places() {
        for point in places.points.iter_mut().filter(|point| point.role == Role::Both) {
            point.role = Role::Customer;
        }
    }
    places.brands.resize(places.points.len(), String::new());
    for mut file in files {
        match (bounds(&places.points), bounds(&file.places.points)) {
            (Some(ours), Some(theirs)) => {
                if is_far(ours, theirs) {
                    let text = "they lie far from all the customers: check that both files have the same axes, unit and system";
                    notes.push(import.address(file.index, Note::warning(text)));
                }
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
        places.left_out.append(&mut file.places.left_out);
    }
    Ok(places)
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
