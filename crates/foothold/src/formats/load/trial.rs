//! A refusal's remedies are tried before they are offered.

use super::reading::read_as_told;
use crate::error::Error;
use crate::formats::common::import::{File, Import, Part};

use crate::remedy::{ReadOption, Remedy};

/// Larger files would take too long to read again for each remedy.
const MOST_TRIED_BYTES: usize = 2 << 20;

pub(super) fn with_working_remedies(import: &Import, mut error: Error) -> Error {
    if import.files.iter().map(File::size).sum::<usize>() <= MOST_TRIED_BYTES {
        let message = error.message();
        error.remedies.retain(|remedy| remedy.needs_choice || gets_further(import, remedy, &message));
    }
    error
}

/// Another format must give plausible distances, or lead to a choice of columns. Any other remedy may meet the file's next fault.
fn gets_further(import: &Import, remedy: &Remedy, message: &str) -> bool {
    let mut changed = import.clone();
    let is_format = remedy.option == ReadOption::Format;
    match changed.apply(remedy).and_then(|()| read_as_told(&changed, &mut |_| {})) {
        Ok(reading) => !is_format || !reading.notes.iter().any(|note| note.doubts_the_format),
        Err(error) => {
            // With visits, missing pairs may be those that nobody visited, and then nothing can follow.
            let is_dead_end =
                remedy.option == ReadOption::Sparse && import.has(Part::Visits) && error.remedies.is_empty();
            !is_dead_end
                && error.message() != message
                && (!is_format || error.remedies.iter().any(|next| next.option != ReadOption::Format))
        }
    }
}
