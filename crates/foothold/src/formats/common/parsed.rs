//! A file that has been read, and how errors and notes come to name it.

use super::format::Format;
use super::import::{Import, Part};
use super::places::Places;
use crate::error::Error;
use crate::experiment::Experiment;
use crate::formats::note::Note;
use crate::remedy::{ReadOption, Remedy};

pub(in crate::formats) struct Parsed {
    /// Which of the import's files it is.
    pub index: usize,
    pub part: Part,
    pub format: Format,
    pub places: Places,
    pub saved: Option<Experiment>,
}

impl Import {
    /// Says which file an error is in, and which its remedies are for.
    pub(in crate::formats) fn blame(&self, index: usize, mut error: Error) -> Error {
        self.aim(index, &mut error.remedies);
        error.in_file(&self.files[index].input.name)
    }

    /// The same for a note.
    pub(in crate::formats) fn address(&self, index: usize, mut note: Note) -> Note {
        self.aim(index, &mut note.remedies);
        match self.files[index].input.part {
            Part::Customers => note,
            part => Note { text: format!("{part}: {}", note.text), ..note },
        }
    }

    fn aim(&self, index: usize, remedies: &mut Vec<Remedy>) {
        let part = self.files[index].input.part;
        let is_one_of_several = self.main_files().len() > 1;
        for remedy in remedies {
            remedy.file = index;
            let is_named = match remedy.option {
                ReadOption::Sheet | ReadOption::Format => part != Part::Customers,
                ReadOption::Columns => is_one_of_several,
                _ => false,
            };
            remedy.prefix = if is_named { format!("{part}:") } else { String::new() };
        }
    }
}
