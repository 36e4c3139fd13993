//! Ways forward from a refusal or a doubt, as data: the command line words one as a flag, and the page as a button.

use serde::{Deserialize, Serialize};

/// One of the choices about how files are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the field of `Input` or `Import` that has its name")]
pub enum ReadOption {
    Columns,
    Format,
    Sheet,
    VisibleRows,
    Decimal,
    Encoding,
    Sparse,
    Cutoff,
    BlankWeight,
    BlankAttractiveness,
    Candidates,
    LeaderBrand,
    NoRoute,
    LeaderName,
    Where,
    SkipUnplaced,
    Crs,
    Degrees,
    Travel,
}

impl ReadOption {
    /// Every option.
    pub const ALL: &[Self] = &[
        Self::Columns,
        Self::Format,
        Self::Sheet,
        Self::VisibleRows,
        Self::Decimal,
        Self::Encoding,
        Self::Sparse,
        Self::Cutoff,
        Self::BlankWeight,
        Self::BlankAttractiveness,
        Self::Candidates,
        Self::LeaderBrand,
        Self::NoRoute,
        Self::LeaderName,
        Self::Where,
        Self::SkipUnplaced,
        Self::Crs,
        Self::Degrees,
        Self::Travel,
    ];

    /// The command line's flag.
    pub fn flag(self) -> &'static str {
        match self {
            Self::Columns => "--columns",
            Self::Format => "--format",
            Self::Sheet => "--sheet",
            Self::VisibleRows => "--visible-rows",
            Self::Decimal => "--decimal",
            Self::Encoding => "--encoding",
            Self::Sparse => "--sparse",
            Self::Cutoff => "--cutoff",
            Self::BlankWeight => "--blank-weight",
            Self::BlankAttractiveness => "--blank-attractiveness",
            Self::Candidates => "--candidates",
            Self::LeaderBrand => "--leader-brand",
            Self::NoRoute => "--no-route",
            Self::LeaderName => "--leader-name",
            Self::Where => "--where",
            Self::SkipUnplaced => "--skip-unplaced",
            Self::Crs => "--crs",
            Self::Degrees => "--degrees",
            Self::Travel => "--travel",
        }
    }
}

/// A change to how files are read. [`Import::apply`](crate::Import::apply) makes it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Remedy {
    /// What it does, as a button would say it.
    pub title: String,
    /// What it sets.
    pub option: ReadOption,
    /// The option's value, as the command line takes it. Empty for a switch.
    pub value: String,
    /// Whether the user must still choose the value, of which `value` is only a pattern.
    pub needs_choice: bool,
    /// The file that it is for, as an index into [`Import::files`](crate::Import::files).
    pub file: usize,
    /// The first few values of the column that it would use, or nothing.
    #[serde(default)]
    pub examples: String,
    /// What the command line puts before the value, to say which file is meant.
    pub(crate) prefix: String,
}

impl Remedy {
    pub(crate) fn new(title: impl Into<String>, option: ReadOption, value: impl ToString) -> Self {
        let title = title.into();
        let value = value.to_string();
        Self {
            title,
            option,
            value,
            needs_choice: false,
            file: 0,
            examples: String::new(),
            prefix: String::new(),
        }
    }

    pub(crate) fn choose(title: impl Into<String>, option: ReadOption, pattern: impl ToString) -> Self {
        Self { needs_choice: true, ..Self::new(title, option, pattern) }
    }

    /// For a negative distance, if it is as round as a filler would be.
    pub(crate) fn no_route(number: f64) -> Option<Self> {
        (number.fract() == 0.0)
            .then(|| Self::new(format!("Count {number} as no route"), ReadOption::NoRoute, number))
    }

    /// The value, after the part or the name of the file that it is for, as [`Import::choose`](crate::Import::choose) takes it.
    pub fn aimed_value(&self) -> String {
        format!("{}{}", self.prefix, self.value)
    }

    /// The flag with its value, quoted for a shell where it needs that.
    pub fn flag(&self) -> String {
        let flag = self.option.flag();
        let value = self.aimed_value();
        if value.is_empty() {
            flag.to_owned()
        } else if value.chars().all(|c| c.is_alphanumeric() || "=,.-_#:".contains(c))
            && !value.starts_with('#')
        {
            format!("{flag} {value}")
        } else if !value.contains(['"', '$', '`', '\\', '!']) {
            format!("{flag} \"{value}\"")
        } else {
            format!("{flag} '{}'", value.replace('\'', r"'\''"))
        }
    }

    /// Some remedies as the end of a sentence, with their flags. Empty if there are none.
    pub fn in_words(remedies: &[Self]) -> String {
        let words = |remedy: &Self| {
            let mut title = remedy.title.chars();
            let first: String = title.next().into_iter().flat_map(char::to_lowercase).collect();
            let examples =
                if remedy.examples.is_empty() { String::new() } else { format!(" ({})", remedy.examples) };
            format!("{first}{}{examples} with {}", title.as_str(), remedy.flag())
        };
        remedies.iter().map(words).collect::<Vec<_>>().join(", or ")
    }
}
