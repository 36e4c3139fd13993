//! Options as the command line and Python give them: as text, which may say which file it is for.

use std::path::Path;

use crate::error::{Result, excerpt, refuse};
use crate::formats::common::import::{Import, Input, Part};
use crate::remedy::{ReadOption, Remedy};

enum Aim<'a> {
    Everyone,
    Part(Part),
    /// One of several files that have the same part.
    File(&'a str),
}

impl Aim<'_> {
    fn takes_in(&self, input: &Input) -> bool {
        match *self {
            Self::Everyone => true,
            Self::Part(part) => input.part == part,
            Self::File(name) => input.name == name,
        }
    }
}

/// The files that an option is for unless its value says otherwise. Nothing if it bears on the import as a whole.
fn usual_aim(import: &Import, option: ReadOption) -> Option<Aim<'static>> {
    let first_packed = import.files.iter().find(|file| file.is_packed());
    match option {
        ReadOption::Columns
        | ReadOption::Where
        | ReadOption::Crs
        | ReadOption::Decimal
        | ReadOption::Encoding => Some(Aim::Everyone),
        ReadOption::Format => Some(Aim::Part(Part::Customers)),
        ReadOption::Sheet => Some(Aim::Part(first_packed.map_or(Part::Customers, |file| file.input.part))),
        _ => None,
    }
}

pub(super) fn choose(import: &mut Import, option: ReadOption, text: &str) -> Result<()> {
    let remedy = |value: &str| Remedy::new(format!("{} {value}", option.flag()), option, value);
    if option == ReadOption::LeaderBrand {
        import.leader_brands.push(text.to_owned());
        return Ok(());
    }
    let Some(usual) = usual_aim(import, option) else { return import.apply(&remedy(text)) };
    let (start, rest) = text.split_once(':').unwrap_or_default();
    let (aim, value) = match start.parse() {
        Ok(part) => (Aim::Part(part), rest),
        Err(_) if !start.contains('=') && Path::new(start).extension().is_some() => (Aim::File(start), rest),
        Err(_) => (usual, text),
    };
    let meant: Vec<usize> =
        (0..import.files.len()).filter(|&file| aim.takes_in(&import.files[file].input)).collect();
    match aim {
        Aim::Part(part) if meant.is_empty() => {
            refuse!("a flag is aimed at the {part}, but there is no --{part}")
        }
        Aim::File(name) if meant.is_empty() => {
            refuse!("a flag is aimed at {}, but no file has that name", excerpt(name))
        }
        _ => meant.into_iter().try_for_each(|file| import.apply(&Remedy { file, ..remedy(value) })),
    }
}
