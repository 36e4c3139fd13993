//! The library's one error type.

use std::fmt::Write;

use serde::{Deserialize, Serialize};

use crate::remedy::Remedy;

/// Bad input, with its cause and, where known, its place and its remedies.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{}{}", self.message(), self.advice())]
pub struct Error {
    #[serde(default)]
    kind: ErrorKind,
    cause: String,
    file: Option<Box<str>>,
    row: Option<String>,
    column: Option<String>,
    #[serde(default)]
    pub(crate) remedies: Vec<Remedy>,
}

/// What sort of error it is, for a program to act on.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value, a setting or a link is wrong, or they don't fit together.
    #[default]
    Invalid,
    /// A file is damaged or ambiguous, or doesn't fit the others.
    File,
    /// The input is past one of the limits on size.
    TooLarge,
    /// A result failed its own check, which is a bug in Foothold.
    Fault,
}

/// A result whose error is bad input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::default(),
            cause: cause.into(),
            file: None,
            row: None,
            column: None,
            remedies: Vec::new(),
        }
    }

    pub(crate) fn too_large(cause: impl Into<String>) -> Self {
        Self::new(cause).of_kind(ErrorKind::TooLarge)
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        if self.kind == ErrorKind::Invalid {
            self.kind = ErrorKind::File;
        }
        self.file.get_or_insert_with(|| name.into());
        self
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        self.at("line", line)
    }

    /// For files whose rows are not lines: `unit` is what they are called.
    pub(crate) fn at(mut self, unit: &str, number: usize) -> Self {
        self.row.get_or_insert_with(|| format!("{unit} {number}"));
        self
    }

    pub(crate) fn in_column(mut self, column: &str) -> Self {
        self.column.get_or_insert_with(|| excerpt(column));
        self
    }

    pub(crate) fn advise(mut self, advice: &str) -> Self {
        self.cause = self.cause.clone() + &self.continued(advice);
        self
    }

    pub(crate) fn offer(mut self, remedies: impl IntoIterator<Item = Remedy>) -> Self {
        self.remedies.extend(remedies);
        self
    }

    /// The place and the cause. `Display` adds the remedies, as flags.
    pub fn message(&self) -> String {
        self.place() + &self.cause
    }

    /// Other ways to read the files, which may avoid the error.
    pub fn remedies(&self) -> &[Remedy] {
        &self.remedies
    }

    fn advice(&self) -> String {
        let words = printable(&Remedy::in_words(&self.remedies));
        if words.is_empty() { words } else { self.continued(&words) }
    }

    /// Words to follow the cause: a new sentence after a question, and otherwise a clause.
    fn continued(&self, words: &str) -> String {
        let mut letters = words.chars();
        match letters.next() {
            Some(first) if self.cause.ends_with('?') => {
                format!(" {}{}.", first.to_uppercase(), letters.as_str())
            }
            _ => format!("; {words}"),
        }
    }

    fn place(&self) -> String {
        let parts = [
            self.file.as_deref().map(printable),
            self.row.clone(),
            self.column.as_ref().map(|column| format!("column {column}")),
        ];
        let place = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
        if place.is_empty() { place } else { place + ": " }
    }
}

/// Returns an [`Error`] with a formatted cause, before which its kind may stand.
macro_rules! refuse {
    ($kind:ident, $($cause:tt)*) => {
        return Err($crate::error::Error::new(format!($($cause)*)).of_kind($crate::error::ErrorKind::$kind))
    };
    ($($cause:tt)*) => { return Err($crate::error::Error::new(format!($($cause)*))) };
}
pub(crate) use refuse;

/// Spells out control and text-direction characters, so that users' text can't steer a terminal.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            let _ = write!(safe, "{}", c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// Users' text as a message shows it: short and printable.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A count with its noun, for nouns whose plural ends in a plain s.
pub(crate) fn counted(count: usize, what: &str) -> String {
    format!("{count} {what}{}", if count == 1 { "" } else { "s" })
}
