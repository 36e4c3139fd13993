//! From files to an instance, with an account of how they were read.

use super::account::FileAccount;
use super::choices;
use super::file::parse;
use super::visits::{read_visits, visits_file};
use crate::error::{Error, Result, refuse};
use crate::fit::Visits;
use crate::formats::common::format::Format;
use crate::formats::common::import::{Import, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::join::{Joined, join};
use crate::formats::note::Note;
use crate::formats::table::Field;
use crate::map::RoadMap;
use crate::model::{Instance, Settings};

/// What was read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The places.
    pub instance: Instance,
    /// The settings, if the file was a saved experiment.
    pub settings: Option<Settings>,
    /// The note of a saved experiment.
    pub experiments_note: Option<String>,
    /// The format of the customers' file.
    pub format: Format,
    /// How it was read, to be shown to the user: `heading`, and the text of every note.
    pub summary: String,
    /// The format and the size.
    pub heading: String,
    /// All else that there is to say, warnings included.
    pub notes: Vec<Note>,
    /// The brands of the open stores, each with its number of them, the largest first.
    pub brands: Vec<(String, usize)>,
    /// What was read of each file.
    pub files: Vec<FileAccount>,
    /// The visits, if a file has that part.
    pub visits: Option<Visits>,
    /// The main roads, if a file has that part.
    pub roads: Option<RoadMap>,
}

pub(super) fn read_as_told(import: &Import, progress: &mut dyn FnMut(f64)) -> Result<Reading> {
    let mut order = import.main_files();
    order.sort_by_key(|&index| import.files[index].input.part);
    let count = |part| import.count(part);
    if count(Part::Visits) > 0 && count(Part::Customers) == 0 {
        refuse!(
            "visits name customers and stores by their ids: open them together with the files of those places"
        );
    }
    if count(Part::Roads) > 0 && count(Part::Customers) == 0 {
        refuse!(
            "roads give the times between places: open the extract together with a table of the customers"
        );
    }
    if count(Part::Roads) > 0 && count(Part::Roads) + count(Part::Distances) > 1 {
        refuse!(
            "the distances come from one extract of roads or from one file of distances: remove the other"
        );
    }
    if count(Part::Customers) != 1
        || [Part::Distances, Part::Demand, Part::Visits].into_iter().any(|part| count(part) > 1)
    {
        refuse!(
            "exactly one file must hold the customers, and at most one each the distances, the demand and the visits"
        );
    }
    let order = &order[..order.len() - count(Part::Visits) - count(Part::Roads)];
    let mut headings = Vec::new();
    let mut files = Vec::new();
    headings
        .extend(visits_file(import).and_then(|index| import.preview(index)).map(|preview| preview.headings));
    // The distances and the demand come first, as they may bring the weights.
    let (places, others) = order.split_at(order.len() - count(Part::Distances) - count(Part::Demand));
    for &index in others.iter().chain(places) {
        let is_weighted = files
            .iter()
            .any(|file: &Parsed| file.part >= Part::Distances && file.places.used.contains(&Field::Weight));
        let part = import.files[index].input.part;
        let wants_weights = part == Part::Demand || (part != Part::Distances && !is_weighted);
        // A misspelt name explains an error better than what it led to.
        let parsed = parse(import, index, wants_weights, &mut headings);
        if parsed.is_err() && import.main_files().len() == 1 && !headings.is_empty() {
            choices::check_columns(import, &headings)?;
        }
        files.push(parsed?);
    }
    choices::check_columns(import, &headings)?;
    choices::check_conditions(import)?;
    files.sort_by_key(|file| file.part);
    let format = files[0].format;
    let saved = files[0].saved.take();
    let unused = choices::unused(import, &files);
    let name = saved.as_ref().map_or(&*import.files[order[0]].input.name, |saved| saved.instance.name());
    let mut accounts: Vec<FileAccount> =
        files.iter().map(|file| FileAccount::of(&import.files[file.index].input.name, file)).collect();
    let mut named_sites = import.named_sites.clone();
    if let Some(saved) = &saved {
        named_sites.extend(saved.settings.require.iter().chain(&saved.settings.forbid).cloned());
    }
    let Joined { instance, mut notes, brands, roads } = join(import, name, files, &named_sites, progress)?;
    accounts.extend(
        import
            .files
            .iter()
            .filter(|file| roads.is_some() && file.input.part == Part::Roads)
            .map(|file| FileAccount::of_roads(&file.input.name)),
    );
    notes.extend(unused);
    let lack = if saved.is_some() {
        None
    } else if instance.sites().len() == 0 {
        Some("there are no candidate sites")
    } else {
        (instance.total_demand() == 0.0).then_some("there is no demand: no customer has a weight above 0")
    };
    if let Some(cause) = lack {
        return Err(import.blame(order[0], Error::new(cause)));
    }
    let visits_in =
        |index| read_visits(import, index, &instance, &mut notes).map_err(|error| import.blame(index, error));
    let (visits, account) = visits_file(import).map(visits_in).transpose()?.unzip();
    accounts.extend(account);
    let heading = format!("{}: {}", format.title(), instance.describe());
    let summary = notes.iter().fold(heading.clone(), |summary, note| summary + "; " + &note.text);
    Ok(Reading {
        instance,
        experiments_note: saved.as_ref().and_then(|saved| saved.note.clone()),
        settings: saved.map(|saved| saved.settings),
        format,
        summary,
        heading,
        notes,
        brands,
        files: accounts,
        visits,
        roads,
    })
}
