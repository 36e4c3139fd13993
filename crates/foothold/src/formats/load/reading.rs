//! From files to an instance, with an account of how they were read.

use super::account::FileAccount;
use super::file::parse;
use super::visits::{read_visits, visits_file};
use crate::error::{Error, Result, excerpt, refuse};
use crate::fit::Visits;
use crate::formats::common::format::Format;
use crate::formats::common::import::{File, Import, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::join::join;
use crate::formats::note::Note;
use crate::formats::readers::visits;
use crate::formats::table::{Columns, Field};
use crate::model::{Instance, Settings};
use crate::remedy::{ReadOption, Remedy};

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
}

pub(super) fn read_as_told(import: &Import) -> Result<Reading> {
    let mut order = import.main_files();
    order.sort_by_key(|&index| import.files[index].input.part);
    let count = |part| order.iter().filter(|&&index| import.files[index].input.part == part).count();
    if count(Part::Visits) > 0 && count(Part::Customers) == 0 {
        refuse!(
            "visits name customers and stores by their ids: open them together with the files of those places"
        );
    }
    if count(Part::Customers) != 1
        || [Part::Distances, Part::Demand, Part::Visits].into_iter().any(|part| count(part) > 1)
    {
        refuse!(
            "exactly one file must hold the customers, and at most one each the distances, the demand and the visits"
        );
    }
    let order = &order[..order.len() - count(Part::Visits)];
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
            check_columns(import, &headings)?;
        }
        files.push(parsed?);
    }
    check_columns(import, &headings)?;
    files.sort_by_key(|file| file.part);
    let format = files[0].format;
    let saved = files[0].saved.take();
    let unused = unused_choices(import, &files);
    let name = saved.as_ref().map_or(&*import.files[order[0]].input.name, |saved| saved.instance.name());
    let mut accounts: Vec<FileAccount> =
        files.iter().map(|file| FileAccount::of(&import.files[file.index].input.name, file)).collect();
    let mut named_sites = import.named_sites.clone();
    if let Some(saved) = &saved {
        named_sites.extend(saved.settings.require.iter().chain(&saved.settings.forbid).cloned());
    }
    let (instance, mut notes, brands) = join(import, name, files, &named_sites)?;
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
    })
}

/// Every field that the user has named a column for, with the file.
fn named_columns(import: &Import) -> impl Iterator<Item = (usize, Field, &str)> {
    import.main_files().into_iter().flat_map(|index| {
        import.files[index].input.columns.named().map(move |(field, name)| (index, field, name))
    })
}

/// A column that the user names must be in one of the files.
fn check_columns(import: &Import, files: &[Vec<String>]) -> Result<()> {
    let is_missing = |&(.., name): &(usize, Field, &str)| {
        files.iter().all(|headings| Columns::find(headings, name).is_none())
    };
    let Some((index, field, name)) = named_columns(import).find(is_missing) else { return Ok(()) };
    let known: Vec<String> = files
        .iter()
        .flatten()
        .filter(|heading| !heading.is_empty())
        .take(30)
        .map(|heading| excerpt(heading))
        .collect();
    let cause = format!("there is no column \"{}\" for the {field}", excerpt(name));
    let error = if known.is_empty() {
        Error::new(cause + ", as there are no headings")
    } else {
        Error::new(format!("{cause} among {}", known.join(", "))).offer([Remedy::choose(
            "Choose another",
            ReadOption::Columns,
            format!("{field}=NAME"),
        )])
    };
    Err(import.blame(index, error))
}

/// Whatever the user has asked for is used, or else reported.
fn unused_choices(import: &Import, files: &[Parsed]) -> Vec<Note> {
    // Naming degrees as x and y is allowed.
    let stands_in = |used: Field, named: Field| {
        used == named || matches!((used, named), (Field::Lon, Field::X) | (Field::Lat, Field::Y))
    };
    let is_used = |field: Field| {
        files.iter().flat_map(|file| &file.places.used).any(|&used| stands_in(used, field))
            || (import.has(Part::Visits) && visits::FIELDS.contains(&field))
    };
    let mut texts: Vec<String> = (named_columns(import).filter(|(_, field, _)| !is_used(*field)))
        .map(|(_, field, name)| {
            format!(
                "the column \"{}\" is not used, as the format that was read has no {field}",
                excerpt(name)
            )
        })
        .collect();
    texts.sort();
    texts.dedup();
    let choices = [
        (
            import.blank_weight.is_some() && !is_used(Field::Weight),
            "the weight for blanks is not used, as there is no weight column",
        ),
        (
            import.sparse && files.iter().all(|file| !file.places.metric.is_given()),
            "no pair is left out, as distances are not given",
        ),
        (
            import.no_route.is_some() && files.iter().all(|file| !file.places.metric.is_given()),
            "no pair lacks a route, as distances are not given",
        ),
        (
            import.visible_rows && !import.files.iter().any(File::is_packed),
            "no row is hidden, as no file is a workbook",
        ),
    ];
    texts.extend(choices.into_iter().filter(|(is_unused, _)| *is_unused).map(|(_, text)| text.to_owned()));
    texts.into_iter().map(Note::warning).collect()
}
