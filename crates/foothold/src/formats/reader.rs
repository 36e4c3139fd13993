//! From one or two files to an instance, with an account of how they were read.

use serde::{Deserialize, Serialize};

use super::columns::{Columns, Field};
use super::grid::Grid;
use super::number::DecimalMark;
use super::table::Table;
use super::{
    Format, Places, benchmark, counted, delimited, detect, distance_list, geojson, matrix, or_library,
    points, text, tsplib, xlsx,
};
use crate::error::{Error, Result, excerpt, refuse};
use crate::experiment::{Experiment, saved};
use crate::model::limits::check_bytes;
use crate::model::{Instance, Metric, Role};
use crate::run::Settings;

/// Reads a file of any format, finding everything from its content. `name` names the instance, and the file in errors.
pub fn read(name: &str, bytes: &[u8]) -> Result<Instance> {
    Ok(Input::new(name).read(bytes, None)?.instance)
}

/// A file's name, and whatever the user has said about how to read it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Input {
    /// Names the instance, and the file in errors. Its extension plays no part.
    pub name: String,
    /// The format, if it is not to be found from the content.
    pub format: Option<Format>,
    /// Columns that aren't found by their headings.
    pub columns: Columns,
    /// The decimal mark, if it is not to be found from the cells.
    pub decimal: Option<DecimalMark>,
    /// The encoding of a file with no byte-order mark, such as `windows-1250`.
    pub encoding: Option<String>,
}

/// What was read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The places.
    pub instance: Instance,
    /// The settings, if the file was a saved experiment.
    pub settings: Option<Settings>,
    /// The first file's format.
    pub format: Format,
    /// How it was read, to be shown to the user.
    pub summary: String,
}

/// The top of a table, for choosing its columns.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preview {
    /// The format that the table would be read in.
    pub format: Format,
    /// A heading for each column; empty where there is none.
    pub headings: Vec<String>,
    /// What each column would be read as.
    pub fields: Vec<Option<Field>>,
    /// The first few rows, with long cells cut short.
    pub rows: Vec<Vec<String>>,
    /// The number of rows in all.
    pub row_count: usize,
}

enum Content {
    Grid(Grid, Option<Format>),
    Tsplib(String),
    Saved(Experiment),
}

/// One file, read.
struct Part {
    places: Places,
    format: Format,
    headings: Vec<String>,
}

impl Input {
    /// A file about which nothing is known but its name.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Reads this file's bytes. With `sites`, a second table holds the candidates, and this one the customers.
    pub fn read(&self, bytes: &[u8], sites: Option<(&Input, &[u8])>) -> Result<Reading> {
        let (mut notes, in_file) = (Vec::new(), |error: Error| error.in_file(&self.name));
        let content = self.open(bytes, &mut notes).map_err(in_file)?;
        if let (Content::Saved(Experiment { instance, settings }), None) = (&content, sites) {
            let (instance, settings) = (instance.clone(), Some(settings.clone()));
            return Ok(Reading {
                summary: summary(&instance, Format::Foothold, &[]),
                instance,
                settings,
                format: Format::Foothold,
            });
        }
        let role = if sites.is_some() { Role::Customer } else { Role::Both };
        let Part { mut places, format, headings } = self.parse(content, role).map_err(in_file)?;
        notes.append(&mut places.notes);
        if let Some((input, bytes)) = sites {
            let mut more = Vec::new();
            let part = input.open(bytes, &mut more).and_then(|content| input.parse(content, Role::Site));
            let part = part
                .and_then(|part| add_sites(&mut places, part))
                .map_err(|error| error.in_file(&input.name))?;
            notes.extend(more.into_iter().chain(part.places.notes).map(|note| format!("sites: {note}")));
            input.check_columns(&[&headings, &part.headings])?;
            self.check_columns(&[&headings, &part.headings])?;
        }
        let instance = Instance::new(self.name.clone(), places.points, places.metric).map_err(in_file)?;
        if instance.sites().len() == 0 {
            return Err(in_file(Error::new("there are no candidate sites")));
        }
        if instance.total_demand() == 0.0 {
            return Err(in_file(Error::new("there is no demand: no customer has a weight above 0")));
        }
        Ok(Reading { summary: summary(&instance, format, &notes), instance, settings: None, format })
    }

    /// The top of the file's table, if it is a table whose columns can be chosen. It needn't be readable as it is.
    pub fn preview(&self, bytes: &[u8]) -> Option<Preview> {
        let Ok(Content::Grid(grid, known)) = self.open(bytes, &mut Vec::new()) else { return None };
        let (table, format) = self.table(&grid, known);
        let columns = 0..table.headings.len().min(40);
        // A heading may fit two fields, as "site id" does: show the one that this format uses.
        let is_used = |field: Field| {
            (format == Format::DistanceList) == (field >= Field::Customer) || field == Field::Weight
        };
        let is_shown = |field: Field| is_used(field) || self.columns.named().any(|(named, _)| named == field);
        let field_of = |column| {
            table
                .fields
                .iter()
                .find(|&(&field, &found)| found == column && is_shown(field))
                .map(|(&field, _)| field)
        };
        (!columns.is_empty()).then(|| Preview {
            format,
            headings: columns.clone().map(|column| excerpt(&table.headings[column])).collect(),
            fields: columns.clone().map(field_of).collect(),
            rows: table
                .rows
                .iter()
                .take(5)
                .map(|row| columns.clone().map(|column| excerpt(row.cell(column))).collect())
                .collect(),
            row_count: table.rows.len(),
        })
    }

    fn open(&self, bytes: &[u8], notes: &mut Vec<String>) -> Result<Content> {
        check_bytes(bytes.len())?;
        if xlsx::is_likely(bytes) {
            return Ok(Content::Grid(xlsx::read(bytes, &self.columns, notes)?, self.format));
        }
        let text = text::decode(bytes, self.encoding.as_deref(), notes)?;
        let is_json = text.trim_start().starts_with(['{', '[']) && self.format.is_none();
        Ok(match self.format {
            Some(Format::Foothold) => Content::Saved(saved::read(&text)?),
            None if is_json && saved::is_likely(&text) => Content::Saved(saved::read(&text)?),
            format if is_json || format == Some(Format::GeoJson) => {
                Content::Grid(geojson::read(&saved::parse(&text)?, notes)?, Some(Format::GeoJson))
            }
            Some(Format::Tsplib) => Content::Tsplib(text),
            None if tsplib::is_likely(&text) => Content::Tsplib(text),
            format => Content::Grid(delimited::read(&text)?, format),
        })
    }

    fn table<'a>(&self, grid: &'a Grid, known: Option<Format>) -> (Table<'a>, Format) {
        let mut table = Table::new(grid, &self.columns);
        let format = known.unwrap_or_else(|| detect::format(grid, &table));
        if format == Format::Points {
            points::assume_columns(&mut table);
        }
        (table, format)
    }

    /// `role` is that of rows that name none: `Both`, unless the file is one of two.
    fn parse(&self, content: Content, role: Role) -> Result<Part> {
        let alone = role == Role::Both;
        let only_tables = |format: Format| {
            Error::new(format!(
                "a separate file of sites goes only with tables of points, and this file's format is {format}"
            ))
        };
        let (grid, known) = match content {
            Content::Grid(grid, known) => (grid, known),
            Content::Tsplib(text) if alone => {
                self.check_columns(&[])?;
                return Ok(Part {
                    places: tsplib::read(&text)?,
                    format: Format::Tsplib,
                    headings: Vec::new(),
                });
            }
            Content::Tsplib(_) => return Err(only_tables(Format::Tsplib)),
            Content::Saved(_) => return Err(only_tables(Format::Foothold)),
        };
        let (table, format) = self.table(&grid, known);
        let headings = table.headings.clone();
        if alone {
            self.check_columns(&[&headings])?;
        }
        let places = match format {
            Format::Points | Format::GeoJson => points::read(table, role, self.decimal),
            _ if !alone => Err(only_tables(format)),
            Format::DistanceList => distance_list::read(table, self.decimal),
            Format::Matrix => matrix::read(table, self.decimal),
            Format::Benchmark => benchmark::read(&grid, self.decimal),
            Format::Counted => counted::read(&grid, self.decimal),
            Format::OrLibrary => or_library::read(&grid, self.decimal),
            Format::Tsplib | Format::Foothold => refuse!("a workbook can't be read as {format}"),
        }?;
        Ok(Part { places, format, headings })
    }

    /// A column that the user names must be in one of the files.
    fn check_columns(&self, files: &[&Vec<String>]) -> Result<()> {
        let Some((field, name)) = self
            .columns
            .named()
            .find(|(_, name)| files.iter().all(|headings| Columns::find(headings, name).is_none()))
        else {
            return Ok(());
        };
        let known: Vec<String> = files
            .iter()
            .copied()
            .flatten()
            .filter(|heading| !heading.is_empty())
            .take(30)
            .map(|heading| excerpt(heading))
            .collect();
        let known = if known.is_empty() {
            "there are no headings".to_owned()
        } else {
            format!("the columns are {}", known.join(", "))
        };
        refuse!("--columns names \"{}\" for {field}, but {known}", excerpt(name))
    }
}

fn add_sites(places: &mut Places, mut sites: Part) -> Result<Part> {
    if places.metric != sites.places.metric {
        let kind =
            |metric: &Metric| if metric.is_geographic() { "longitude and latitude" } else { "x and y" };
        refuse!(
            "the customers have {}, but the sites have {}",
            kind(&places.metric),
            kind(&sites.places.metric)
        );
    }
    places.points.append(&mut sites.places.points);
    Ok(sites)
}

fn summary(instance: &Instance, format: Format, notes: &[String]) -> String {
    let kind = match format {
        Format::Points => "points table",
        Format::DistanceList => "distance list",
        Format::Matrix => "distance matrix (rows are customers)",
        Format::GeoJson => "GeoJSON",
        Format::Benchmark => "benchmark text",
        Format::Counted => "counted CSV",
        Format::Tsplib => "TSPLIB",
        Format::OrLibrary => "OR-Library graph",
        Format::Foothold => "Foothold experiment",
    };
    let notes = notes.iter().map(|note| format!("; {note}")).collect::<String>();
    format!("{kind}: {}{notes}", instance.describe())
}
