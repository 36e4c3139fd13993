//! One instance from the places of several files.

mod brands;
mod checks;
mod demand;
mod distances;
mod keys;
mod left_out;
mod map_checks;
mod matching;
mod one_map;
mod positions;
mod tables;
mod thinning;
mod visit_layouts;
mod visits;

use super::common::format::Format;
use super::common::import::{Import, Part};
use super::common::parsed::Parsed;
use super::roads::travel_times;
use crate::error::Result;
use crate::formats::note::Note;
use crate::map::RoadMap;
use crate::model::limits::check_non_negative;
use crate::model::{Details, Instance, Role};
pub(super) use visits::join as visits;

pub(super) struct Joined {
    pub instance: Instance,
    pub notes: Vec<Note>,
    /// The stores' brands, each with its number of them.
    pub brands: Vec<(String, usize)>,
    pub roads: Option<RoadMap>,
}

/// `files` are in the order of their parts, so the first holds the customers.
pub(super) fn join(
    import: &Import,
    name: &str,
    mut files: Vec<Parsed>,
    named_sites: &[String],
    progress: &mut dyn FnMut(f64),
) -> Result<Joined> {
    import.blank_weight.map(|weight| check_non_negative("the weight for blanks", weight)).transpose()?;
    import.cutoff.map(|cutoff| check_non_negative("the cutoff", cutoff)).transpose()?;
    let first = files[0].index;
    let format = files[0].format;
    let mut notes: Vec<Note> =
        files.iter_mut().flat_map(|file| std::mem::take(&mut file.places.notes)).collect();
    // A saved experiment lists only the pairs in reach.
    let is_sparse = import.sparse || (files.len() == 1 && format == Format::Foothold);
    if let Some(table) = files.pop_if(|file| file.part == Part::Demand) {
        let note = demand::join(&mut files[0].places, &table.places, import.blank_weight)
            .map_err(|error| import.blame(table.index, error))?;
        notes.push(import.address(table.index, note));
    }
    let given = files.pop_if(|file| file.part == Part::Distances);
    let with_distances = given.as_ref().map_or(first, |given| given.index);
    let mut places = tables::join_tables(import, files, given.is_some(), &mut notes)?;
    let brands = brands::assign(&mut places, &import.leader_brands, &import.leader_names, &mut notes)?;
    if let Some(mut given) = given {
        left_out::drop_from(&mut given.places, &places);
        if given.format == Format::Matrix && import.files[given.index].input.format.is_none() {
            matching::check_orientation(&places, &given.places)
                .map_err(|error| import.blame(given.index, error))?;
        }
        places = distances::join(places, given.places, &mut notes)
            .map_err(|error| import.blame(given.index, error))?;
    }
    if places.metric.is_given() && format != Format::Foothold {
        let doubts = map_checks::check(&mut places, import.no_route)
            .map_err(|error| import.blame(with_distances, error))?;
        notes.extend(doubts.into_iter().map(|note| import.address(with_distances, note)));
    }
    checks::fill_missing_pairs(&mut places, is_sparse)
        .map_err(|error| import.blame(with_distances, error))?;
    checks::fill_attractiveness(&mut places, import.blank_attractiveness, &mut notes)?;
    let extract =
        import.main_files().into_iter().find(|&index| import.files[index].input.part == Part::Roads);
    let has_cutoff = import.cutoff.or(places.details.cutoff).is_some();
    thinning::apply(&mut places, import.candidates, named_sites, has_cutoff, &mut notes)
        .map_err(|error| import.blame(first, error))?;

    let mut roads = None;
    if let Some(index) = extract {
        let times = travel_times(
            &import.files[index].bytes,
            &mut places,
            import.travel.unwrap_or_default(),
            import.cutoff,
            progress,
        );
        let (map, account) = times.map_err(|error| import.blame(index, error))?;
        notes.extend(account.into_iter().map(|note| import.address(index, note)));
        roads = Some(map);
    }
    let mut details = Details { system: places.system.name.clone(), ..places.details.clone() };
    if places.metric.is_given() {
        let is_mapped =
            places.having(Role::is_customer).iter().all(|&index| places.points[index].position.is_some());
        details.in_degrees = places.system.in_degrees && is_mapped;
        match import.cutoff {
            Some(cutoff) => places.metric = places.metric.keeping(|distance| distance <= cutoff),
            None => notes.extend(checks::warn_of_a_filler(&places.metric)),
        }
    } else {
        details.cutoff = import.cutoff.or(details.cutoff);
    }
    let instance =
        Instance::new(name, places.points, places.metric).and_then(|instance| instance.with_details(details));
    let instance = instance.map_err(|error| import.blame(first, error))?;
    notes.extend(checks::count_out_of_reach(&instance, import.cutoff));
    Ok(Joined { instance, notes, brands, roads })
}
