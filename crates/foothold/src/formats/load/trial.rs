//! A refusal's remedies are tried before they are offered.

use crate::error::Error;
use crate::formats::common::import::Import;
use crate::formats::readers::matrix;
use crate::remedy::{ReadOption, Remedy};

/// Larger files would take too long to read again for each remedy.
const MOST_TRIED_BYTES: usize = 2 << 20;

impl Import {
    pub(super) fn with_working_remedies(&self, mut error: Error) -> Error {
        if self.files.iter().map(|file| file.bytes.len()).sum::<usize>() <= MOST_TRIED_BYTES {
            let message = error.message();
            error.remedies.retain(|remedy| remedy.needs_choice || self.gets_further(remedy, &message));
        }
        error
    }

    /// Another format must give plausible distances, or lead to a choice of columns. Any other remedy may meet the file's next fault.
    fn gets_further(&self, remedy: &Remedy, message: &str) -> bool {
        let mut changed = self.clone();
        let is_format = remedy.option == ReadOption::Format;
        match changed.apply(remedy).and_then(|()| changed.read_as_told()) {
            Ok(reading) => {
                !is_format || !reading.notes.iter().any(|note| note.text.contains(matrix::NO_SUCH_MAP))
            }
            Err(error) => {
                error.message() != message
                    && (!is_format || error.remedies.iter().any(|next| next.option != ReadOption::Format))
            }
        }
    }
}
