//! What every reader starts from: text, rows of cells, numbers, XML and archives.

mod archive;
mod decode;
pub(super) mod delimited;
mod grid;
mod names;
mod number;
pub(super) mod xml;

pub(super) use archive::Archive;
pub(super) use decode::{decode, encoding_of};
pub(super) use grid::{Grid, Row};
pub use number::DecimalMark;
pub(super) use number::{
    UNSAVED, count, is_blank, is_failure, is_measure, is_number, is_out_of_reach, minutes, not_a_number,
    plain_number,
};
