//! The centre of a statistical grid's cell, from its id: Uber's H3, or the European INSPIRE grid.

use crate::formats::text::count;

const H3_DIGITS: usize = 15;
/// The EPSG code of the grid that the older form of INSPIRE's ids is always in.
const EUROPEAN_GRID: usize = 3035;
const WGS_84: usize = 4326;

/// The centre, and the EPSG code of its system.
pub(in crate::formats) fn centre(id: &str) -> Option<([f64; 2], usize)> {
    h3(id).or_else(|| inspire(id))
}

fn h3(id: &str) -> Option<([f64; 2], usize)> {
    let index: h3o::CellIndex =
        if id.len() == H3_DIGITS { id.parse().ok()? } else { id.parse::<u64>().ok()?.try_into().ok()? };
    let centre = h3o::LatLng::from(index);
    Some(([centre.lng(), centre.lat()], WGS_84))
}

/// `CRS3035RES1000mN2987000E4327000` has its lower left corner in metres. The older `1kmN2987E4327` has it in units
/// of the largest power of ten that divides the cell's side.
fn inspire(id: &str) -> Option<([f64; 2], usize)> {
    let (head, corner) = id.split_once("mN")?;
    let (north, east) = corner.split_once('E')?;
    let system_and_side = head.strip_prefix("CRS").and_then(|rest| rest.split_once("RES"));
    let (code, side) = match system_and_side {
        Some((code, side)) => (count(code)?, side),
        None => (EUROPEAN_GRID, head),
    };
    let side = side
        .strip_suffix('k')
        .map_or(count(side), |kilometres| count(kilometres)?.checked_mul(1_000))
        .filter(|&side| side > 0)?;
    let powers = std::iter::successors(Some(1usize), |power| power.checked_mul(10));
    let unit =
        if system_and_side.is_some() { 1 } else { powers.take_while(|power| side % power == 0).last()? };
    let middle = |corner: usize| corner as f64 * unit as f64 + side as f64 / 2.0;
    Some(([middle(count(east)?), middle(count(north)?)], code))
}
