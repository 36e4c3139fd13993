//! A lecturer's question or an analyst's remark, which travels with an experiment.

use crate::error::{Result, refuse};

/// The format version that first holds a note.
pub(super) const VERSION: u32 = 4;
pub(super) const MAX_CHARACTERS: usize = 1_000;

pub(super) fn check(note: &str) -> Result<()> {
    let length = note.chars().count();
    if length > MAX_CHARACTERS {
        refuse!("the note has {length} characters, and may have {MAX_CHARACTERS}: shorten it");
    }
    Ok(())
}
