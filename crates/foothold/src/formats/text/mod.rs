//! What every reader starts from: text, rows of cells, numbers, XML and archives.

mod angle;
mod archive;
mod decode;
pub(super) mod delimited;
mod grid;
mod names;
mod number;
pub(super) mod xml;

pub(super) use angle::{Angle, pair_of_angles};
pub(super) use archive::{Archive, gunzip, is_gzip};
pub(super) use decode::{decode, encoding_called, encoding_of};
pub(super) use grid::{Grid, Row};
pub use number::DecimalMark;
pub(super) use number::{
    UNSAVED, count, is_blank, is_failure, is_measure, is_number, is_out_of_reach, is_withheld, minutes,
    not_a_number, plain_number,
};
