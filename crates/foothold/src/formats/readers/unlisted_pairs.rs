//! A list of visits that has distances only for the pairs that were visited, and the positions of both ends.

use std::collections::HashMap;

use crate::formats::note::Note;
use crate::formats::table::{Field, Table};
use crate::model::Metric;
use crate::model::limits::all_pairs_fit;

/// Given distances count as straight lines if they are in one ratio to them, to within this part of the longest.
const TOLERANCE: f64 = 0.01;

/// The position of each place at one end, from the pair of columns that is the same on all of that place's rows.
fn positions(table: &Table, ends: impl Iterator<Item = usize> + Clone) -> Option<HashMap<usize, [f64; 3]>> {
    table.longitudes().into_iter().zip(table.latitudes()).find_map(|(longitudes, latitudes)| {
        let mut known = HashMap::new();
        for (&row, end) in table.rows.iter().zip(ends.clone()) {
            let position = [table.number(row, longitudes, Ok).ok()?, table.number(row, latitudes, Ok).ok()?];
            let spot = Metric::GreatCircle.prepare(position);
            if *known.entry(end).or_insert(spot) != spot {
                return None;
            }
        }
        Some(known)
    })
}

/// Adds the missing pairs to each customer's row, if the given distances are straight lines. `pairs` has the numbers of
/// the customer and the site of each of the table's rows.
pub(super) fn fill(
    table: &Table,
    pairs: &[(usize, usize)],
    rows: &mut [Vec<(u32, f64)>],
    sites: usize,
) -> Option<Note> {
    let missing = rows.len().checked_mul(sites)? - rows.iter().map(Vec::len).sum::<usize>();
    let lists_visits = table
        .headings
        .iter()
        .any(|heading| Field::Visits.is_called(heading) || heading.to_lowercase().contains("visit"));
    if missing == 0 || !lists_visits || !all_pairs_fit(rows.len(), sites) {
        return None;
    }
    let homes = positions(table, pairs.iter().map(|pair| pair.0))?;
    let stores = positions(table, pairs.iter().map(|pair| pair.1))?;
    let straight =
        |customer: usize, site: usize| Metric::GreatCircle.between(homes[&customer], stores[&site]);
    let of_row = |(customer, row): (usize, &Vec<(u32, f64)>)| {
        row.iter().map(|&(site, given)| [given, straight(customer, site as usize)]).collect::<Vec<_>>()
    };
    let both: Vec<[f64; 2]> = rows.iter().enumerate().flat_map(of_row).collect();
    let [given_sum, straight_sum] = [0, 1].map(|kind| both.iter().map(|pair| pair[kind]).sum::<f64>());
    let ratio = given_sum / straight_sum;
    let longest = both.iter().map(|[given, _]| *given).fold(0.0, f64::max);
    if !ratio.is_finite()
        || both.iter().any(|[given, straight]| (given - ratio * straight).abs() > TOLERANCE * longest)
    {
        return None;
    }
    for (customer, row) in rows.iter_mut().enumerate() {
        let mut distances: Vec<(u32, f64)> =
            (0..sites).map(|site| (site as u32, ratio * straight(customer, site))).collect();
        for &(site, given) in row.iter() {
            distances[site as usize].1 = given;
        }
        *row = distances;
    }
    Some(Note::new(format!(
        "its distances are straight lines, so those of the {missing} pairs with no visits are worked out from the positions"
    )))
}
