//! Foothold JSON: an experiment in a file. Every released version must open in every later release.

use std::borrow::Cow;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{Experiment, note};
use crate::error::{Error, Result, refuse};
use crate::model::limits::{MAX_POINTS, check_bytes};
use crate::model::{Details, Instance, Metric, Point, Settings, Travel};

const NEWEST: u64 = 4;
/// A GeoJSON feature is three objects, and may have one more among its properties.
const OBJECTS_PER_POINT: usize = 4;

#[derive(Deserialize)]
struct Versioned {
    foothold: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved<'a> {
    foothold: u64,
    #[serde(default)]
    name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(default)]
    settings: Settings,
    #[serde(default, skip_serializing_if = "Details::is_empty")]
    details: Details,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    travel: Option<Travel>,
    distances: Metric,
    points: Cow<'a, [Point]>,
}

impl Experiment {
    /// The experiment as Foothold JSON, which [`Input::read`](crate::Input::read) reopens whole.
    ///
    /// # Errors
    /// If it would be too large to reopen, or if the note is too long.
    pub fn to_json(&self) -> Result<String> {
        let Self { instance, settings, note } = self;
        note.as_deref().map(note::check).transpose()?;
        let name = instance.name().to_owned();
        let distances = instance.metric().clone();
        let saved = Saved {
            foothold: instance
                .version()
                .max(settings.version())
                .max(if instance.is_extended() { 2 } else { 1 })
                .max(if note.is_some() { note::VERSION } else { 1 })
                .into(),
            details: instance.details().clone(),
            name,
            note: note.clone(),
            travel: instance.travel(),
            settings: settings.clone(),
            distances,
            points: instance.points().into(),
        };
        let json = serde_json::to_string(&saved).map_err(|error| Error::new(error.to_string()))?;
        check_bytes(json.len()).map_err(|error| error.advise("keep the original file instead"))?;
        Ok(json + "\n")
    }
}

pub(crate) fn is_likely(text: &str) -> bool {
    text.contains("\"foothold\"") && !text.contains("\"FeatureCollection\"")
        || parse::<Versioned>(text).is_ok_and(|found| found.foothold.is_some())
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    // An object in memory is a hundred times the size of `{}`.
    if text.matches('{').count() > OBJECTS_PER_POINT * MAX_POINTS {
        refuse!(TooLarge, "the JSON has more objects than the limit of {MAX_POINTS} places allows");
    }
    serde_json::from_str(text).map_err(|error| {
        let message = crate::error::printable(&error.to_string());
        let cause: String = message
            .rsplit_once(" at line ")
            .map_or(&*message, |(cause, _)| cause)
            .chars()
            .take(300)
            .collect();
        Error::new(format!("the JSON can't be read: {cause}"))
            .on_line(error.line())
            .in_column(&error.column().to_string())
    })
}

pub(crate) fn read(text: &str) -> Result<Experiment> {
    match parse::<Versioned>(text)?.foothold {
        Some(1..=NEWEST) => {}
        Some(version) => refuse!(
            "this is Foothold JSON version {version}, and this release reads up to version {NEWEST}: it needs a newer Foothold"
        ),
        None => refuse!("Foothold JSON has a \"foothold\" field with its version"),
    }
    let saved: Saved = parse(text)?;
    saved.settings.check()?;
    saved.note.as_deref().map(note::check).transpose()?;
    let instance = Instance::new(saved.name, saved.points.into_owned(), saved.distances)?
        .with_details(Details { travel: saved.travel, ..saved.details })?;
    Ok(Experiment::new(instance, saved.settings).with_note(saved.note))
}
