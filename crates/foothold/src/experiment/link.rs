//! An experiment as the fragment of a URL. Every released version must open in every later release.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::str::FromStr;

use base64::Engine as _;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::TINFLStatus;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::note;
use crate::error::{Error, Result, excerpt, refuse};
use crate::examples::Example;
use crate::generator::Generator;
use crate::model::limits::{MAX_FILE_BYTES, check_bytes};
use crate::model::{Instance, Settings};

const NEWEST: u32 = 4;
/// The other settings are written only where they differ from their defaults.
const ALWAYS_WRITTEN: [&str; 3] = ["rule", "method", "seed"];
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b':').remove(b',');

/// Where a link's instance comes from.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// One of the built-in examples.
    Example(&'static Example),
    /// A generator.
    Generated(Generator),
    /// The link itself.
    Data(Instance),
    /// The storage of the browser that made the link, under this key: the data was too large for a link.
    Stored(String),
}

impl Source {
    /// The instance. Stored data is for the page to fetch.
    ///
    /// # Errors
    /// If the generator's numbers are out of range, or if the instance is in a browser's storage.
    pub fn instance(&self) -> Result<Instance> {
        match self {
            Self::Example(example) => Ok(example.instance()),
            Self::Generated(generator) => generator.generate(),
            Self::Data(instance) => Ok(instance.clone()),
            Self::Stored(_) => refuse!(
                "this link's data was too large for it, and is only in the browser that made it: ask for the experiment's file"
            ),
        }
    }
}

/// What follows the `#` in a link to the page.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The instance.
    pub source: Source,
    /// The settings.
    pub settings: Settings,
    /// All other parameters, such as the page's `view`.
    pub extras: BTreeMap<String, String>,
}

impl Link {
    /// The most characters that Foothold puts in a link. Mail and chat programs cut longer ones.
    pub const MAX_LENGTH: usize = 32_000;

    /// A link with no other parameters.
    pub fn new(source: Source, settings: Settings) -> Self {
        Self { source, settings, extras: BTreeMap::new() }
    }

    /// The most characters in a note.
    pub const MAX_NOTE_LENGTH: usize = note::MAX_CHARACTERS;

    /// The plain text that the page shows beside the map. It is the parameter `note`.
    pub fn note(&self) -> Option<&str> {
        self.extras.get("note").map(String::as_str).filter(|text| !text.is_empty())
    }

    /// Sets the note. An empty one is none.
    ///
    /// # Errors
    /// If it is longer than [`Self::MAX_NOTE_LENGTH`].
    pub fn set_note(&mut self, text: &str) -> Result<()> {
        note::check(text)?;
        self.extras.remove("note");
        self.extras.extend((!text.is_empty()).then(|| ("note".to_owned(), text.to_owned())));
        Ok(())
    }

    /// The fragment, without its `#`.
    ///
    /// # Errors
    /// If the data is too large for a link.
    pub fn to_fragment(&self) -> Result<String> {
        let settings = &self.settings;

        // Pages already published open version 1, so it is written wherever it will do.
        let sources_version = match &self.source {
            Source::Data(instance) => instance.version(),
            Source::Example(example) => example.version(),
            _ => 1,
        };
        let is_lesson = self.extras.get("view").is_some_and(|view| view == "learn");
        let extras_version = if is_lesson || self.note().is_some() { note::VERSION } else { 1 };
        let mut fragment = format!("v={}", settings.version().max(sources_version).max(extras_version));
        let mut add = |key: &str, value: Option<String>| {
            if let Some(value) = value {
                fragment += &format!(
                    "&{}={}",
                    utf8_percent_encode(key, ESCAPED),
                    utf8_percent_encode(&value, ESCAPED)
                );
            }
        };
        let unusual = settings.keys_that_differ(&Settings::default());
        for key in Settings::keys() {
            if ALWAYS_WRITTEN.contains(&key) || unusual.contains(&key) {
                add(key, settings.get(key));
            }
        }
        for (key, value) in &self.extras {
            add(key, Some(value.clone()));
        }
        // The instance goes last, so that a cut falls on the part that has a checksum.
        match &self.source {
            Source::Example(example) => add("example", Some(example.name.to_owned())),
            Source::Generated(generator) => add("generate", Some(generator.to_string())),
            Source::Data(instance) => add("data", Some(compress(instance)?)),
            Source::Stored(key) => add("stored", Some(key.clone())),
        }
        Ok(fragment)
    }
}

fn compress(instance: &Instance) -> Result<String> {
    let too_large = || Error::too_large("the data is too large for a link: share the experiment as a file");
    // Don't spend seconds finding out what the size already shows.
    let matrix = instance.metric().given_distances().count();
    if instance.points().len() + matrix / 4 > Link::MAX_LENGTH {
        return Err(too_large());
    }
    let bytes = instance.to_bytes();
    check_bytes(bytes.len())?;
    let data = URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&bytes, 6));
    if data.len() + 500 > Link::MAX_LENGTH { Err(too_large()) } else { Ok(data) }
}

fn decompress(data: &str) -> Result<Instance> {
    let damaged = || {
        Error::new(
            "the link's data is cut off or corrupt: copy the whole link again, or ask for the experiment's file",
        )
    };
    let compressed = URL_SAFE_NO_PAD.decode(data).map_err(|_| damaged())?;
    match miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&compressed, MAX_FILE_BYTES) {
        Ok(bytes) => Instance::from_bytes(&bytes),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => {
            refuse!(TooLarge, "the link's data unpacks to more than the limit of 64 MiB")
        }
        Err(_) => Err(damaged()),
    }
}

struct Parameters(BTreeMap<String, String>);

impl Parameters {
    fn take<T: FromStr<Err: Display>>(&mut self, key: &str) -> Result<Option<T>> {
        let parse = |value: String| {
            value.parse().map_err(|error| {
                Error::new(format!("the link's {key}={} is cut off or wrong: {error}", excerpt(&value)))
            })
        };
        self.0.remove(key).map(parse).transpose()
    }

    fn take_settings(&mut self) -> Result<Settings> {
        let given = Settings::keys().into_iter().filter_map(|key| Some((key, self.0.remove(key)?)));
        let mut settings = Settings::default();
        settings.change(given).map_err(|error| Error::new(format!("the link's {}", error.message())))?;
        Ok(settings)
    }

    fn take_source(&mut self) -> Result<Source> {
        let mut sources = Vec::new();
        sources.extend(self.0.remove("example").map(|name| Example::find(&name).map(Source::Example)));
        sources.extend(self.take("generate")?.map(|generator| Ok(Source::Generated(generator))));
        sources.extend(self.0.remove("data").map(|data| decompress(&data).map(Source::Data)));
        sources.extend(self.0.remove("stored").map(|key| Ok(Source::Stored(key))));
        if sources.len() > 1 {
            refuse!("the link names more than one instance");
        }
        sources.pop().unwrap_or(Ok(Source::Example(Example::first())))
    }
}

/// Reads a whole URL, or its fragment alone. Missing parameters take their defaults.
impl FromStr for Link {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let fragment = text.split_once('#').map_or(text, |(_, fragment)| fragment).trim();
        let decode = |part: &str| percent_decode_str(part).decode_utf8_lossy().into_owned();
        let pair = |part: &str| match part.split_once('=') {
            Some((key, value)) => Ok((decode(key), decode(value))),
            None => refuse!("the link is cut off or corrupt at \"{}\"", excerpt(part)),
        };
        let mut parameters =
            Parameters(fragment.split('&').filter(|part| !part.is_empty()).map(pair).collect::<Result<_>>()?);
        match parameters.take("v")?.unwrap_or(1) {
            1..=NEWEST => {}
            version => refuse!(
                "this link is version {version}, and this release reads up to version {NEWEST}: it needs a newer Foothold"
            ),
        }
        let settings = parameters.take_settings()?;
        let link = Self { source: parameters.take_source()?, settings, extras: parameters.0 };
        link.note().map(note::check).transpose()?;
        Ok(link)
    }
}
