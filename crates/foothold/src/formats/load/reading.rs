//! From files to an instance, with an account of how they were read.

use super::account::FileAccount;
use crate::error::{Error, Result, excerpt, refuse};
use crate::fit::Visits;
use crate::formats::common::format::Format;
use crate::formats::common::import::{File, Import, Input, Part};
use crate::formats::common::parsed::Parsed;
use crate::formats::note::Note;
use crate::formats::readers::visits;
use crate::formats::table::{Columns, Field};
use crate::model::{Instance, Settings};
use crate::remedy::{ReadOption, Remedy};

/// Reads a file of any format, finding everything from its content. `name` names the instance, and the file in errors.
pub fn read(name: &str, bytes: &[u8]) -> Result<Instance> {
    Ok(Input::new(name).read(bytes, None)?.instance)
}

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

impl Input {
    /// Reads this file's bytes. With `sites`, a second table holds the candidates, and this one the customers.
    pub fn read(&self, bytes: &[u8], sites: Option<(&Input, &[u8])>) -> Result<Reading> {
        let file = |(input, bytes): (&Self, &[u8]), part| File::new(Self { part, ..input.clone() }, bytes);
        Import::new(
            [file((self, bytes), Part::Customers)]
                .into_iter()
                .chain(sites.map(|sites| file(sites, Part::Sites)))
                .collect(),
        )
        .read()
    }
}

impl Import {
    /// Reads every file, and joins them.
    pub fn read(&self) -> Result<Reading> {
        self.read_as_told().map_err(|error| self.with_working_remedies(error))
    }

    pub(super) fn read_as_told(&self) -> Result<Reading> {
        let mut order = self.main_files();
        order.sort_by_key(|&index| self.files[index].input.part);
        let count = |part| order.iter().filter(|&&index| self.files[index].input.part == part).count();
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
            .extend(self.visits_file().and_then(|index| self.preview(index)).map(|preview| preview.headings));
        // The distances and the demand come first, as they may bring the weights.
        let (places, others) = order.split_at(order.len() - count(Part::Distances) - count(Part::Demand));
        for &index in others.iter().chain(places) {
            let is_weighted = files.iter().any(|file: &Parsed| {
                file.part >= Part::Distances && file.places.used.contains(&Field::Weight)
            });
            let part = self.files[index].input.part;
            let wants_weights = part == Part::Demand || (part != Part::Distances && !is_weighted);
            // A misspelt name explains an error better than what it led to.
            let parsed = self.parse(index, wants_weights, &mut headings);
            if parsed.is_err() && self.main_files().len() == 1 && !headings.is_empty() {
                self.check_columns(&headings)?;
            }
            files.push(parsed?);
        }
        self.check_columns(&headings)?;
        files.sort_by_key(|file| file.part);
        let format = files[0].format;
        let saved = files[0].saved.take();
        let unused = self.unused_choices(&files);
        let name = saved.as_ref().map_or(&*self.files[order[0]].input.name, |saved| saved.instance.name());
        let mut accounts: Vec<FileAccount> =
            files.iter().map(|file| FileAccount::of(&self.files[file.index].input.name, file)).collect();
        let mut named_sites = self.named_sites.clone();
        if let Some(saved) = &saved {
            named_sites.extend(saved.settings.require.iter().chain(&saved.settings.forbid).cloned());
        }
        let (instance, mut notes, brands) = self.join(name, files, &named_sites)?;
        notes.extend(unused);
        let lack = if saved.is_some() {
            None
        } else if instance.sites().len() == 0 {
            Some("there are no candidate sites")
        } else {
            (instance.total_demand() == 0.0).then_some("there is no demand: no customer has a weight above 0")
        };
        if let Some(cause) = lack {
            return Err(self.blame(order[0], Error::new(cause)));
        }
        let read_visits =
            |index| self.read_visits(index, &instance, &mut notes).map_err(|error| self.blame(index, error));
        let (visits, account) = self.visits_file().map(read_visits).transpose()?.unzip();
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
    fn named_columns(&self) -> impl Iterator<Item = (usize, Field, &str)> {
        self.main_files().into_iter().flat_map(|index| {
            self.files[index].input.columns.named().map(move |(field, name)| (index, field, name))
        })
    }

    /// A column that the user names must be in one of the files.
    fn check_columns(&self, files: &[Vec<String>]) -> Result<()> {
        let is_missing = |&(.., name): &(usize, Field, &str)| {
            files.iter().all(|headings| Columns::find(headings, name).is_none())
        };
        let Some((index, field, name)) = self.named_columns().find(is_missing) else { return Ok(()) };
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
        Err(self.blame(index, error))
    }

    /// Whatever the user has asked for is used, or else reported.
    fn unused_choices(&self, files: &[Parsed]) -> Vec<Note> {
        // Naming degrees as x and y is allowed.
        let stands_in = |used: Field, named: Field| {
            used == named || matches!((used, named), (Field::Lon, Field::X) | (Field::Lat, Field::Y))
        };
        let is_used = |field: Field| {
            files.iter().flat_map(|file| &file.places.used).any(|&used| stands_in(used, field))
                || (self.has(Part::Visits) && visits::FIELDS.contains(&field))
        };
        let mut texts: Vec<String> = (self.named_columns().filter(|(_, field, _)| !is_used(*field)))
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
                self.blank_weight.is_some() && !is_used(Field::Weight),
                "the weight for blanks is not used, as there is no weight column",
            ),
            (
                self.sparse && files.iter().all(|file| !file.places.metric.is_given()),
                "no pair is left out, as distances are not given",
            ),
            (
                self.no_route.is_some() && files.iter().all(|file| !file.places.metric.is_given()),
                "no pair lacks a route, as distances are not given",
            ),
            (
                self.visible_rows && !self.files.iter().any(File::is_packed),
                "no row is hidden, as no file is a workbook",
            ),
        ];
        texts
            .extend(choices.into_iter().filter(|(is_unused, _)| *is_unused).map(|(_, text)| text.to_owned()));
        texts.into_iter().map(Note::warning).collect()
    }
}
