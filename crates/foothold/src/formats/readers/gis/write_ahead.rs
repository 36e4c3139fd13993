//! SQLite's write-ahead log: the edits that a GIS has saved, but not yet copied into a GeoPackage that is still open.

use super::sqlite::damaged;
use crate::error::{Error, Result};
use crate::model::limits::check_bytes;

const HEADER: usize = 32;
const FRAME_HEADER: usize = 24;
/// The log's first word, whose last bit says in which byte order its checksums are taken.
const MAGIC: u32 = 0x377f_0682;
/// Where the database's header says how it keeps its journal, and what it says there for such a log.
const JOURNAL_MODE: usize = 18;
const WRITE_AHEAD: u8 = 2;

pub(super) fn may_have_log(database: &[u8]) -> bool {
    database.get(JOURNAL_MODE) == Some(&WRITE_AHEAD)
}

/// The word with this number. The bytes are known to reach that far.
fn word(bytes: &[u8], number: usize) -> u32 {
    u32::from_be_bytes(bytes.as_chunks().0[number])
}

/// SQLite's running checksum, carried on over some more bytes.
fn summed([mut first, mut second]: [u32; 2], bytes: &[u8], is_big_endian: bool) -> [u32; 2] {
    for pair in bytes.chunks_exact(8) {
        let [one, other] = [0, 1]
            .map(|number| if is_big_endian { word(pair, number) } else { word(pair, number).swap_bytes() });
        first = first.wrapping_add(one).wrapping_add(second);
        second = second.wrapping_add(other).wrapping_add(first);
    }
    [first, second]
}

/// The database with the log's finished transactions in it. As in SQLite, the log ends at its first frame that is not sound.
pub(super) fn apply(database: &[u8], log: &[u8]) -> Result<Vec<u8>> {
    let mut edited = database.to_vec();
    if log.is_empty() {
        return Ok(edited);
    }
    let broken = || {
        Error::new(
            "the GeoPackage's -wal file is damaged: close the layer in the GIS, and open it here again",
        )
    };
    let (header, frames) = log.split_at_checked(HEADER).ok_or_else(broken)?;
    let is_big_endian = word(header, 0) & 1 == 1;
    let page_size = word(header, 2) as usize;
    let mut checksum = summed([0, 0], &header[..24], is_big_endian);
    if word(header, 0) & !1 != MAGIC
        || checksum != [word(header, 6), word(header, 7)]
        || !(512..=1 << 16).contains(&page_size)
    {
        return Err(broken());
    }
    let mut pending = Vec::new();
    for frame in frames.chunks_exact(FRAME_HEADER + page_size) {
        let (head, page) = frame.split_at(FRAME_HEADER);
        checksum = summed(summed(checksum, &head[..8], is_big_endian), page, is_big_endian);
        let has_the_salt = head[8..16] == header[16..24];
        if !has_the_salt || checksum != [word(head, 4), word(head, 5)] {
            break;
        }
        pending.push((word(head, 0) as usize, page));
        // Only the last frame of a transaction gives the database's size.
        let size = (word(head, 1) as usize).saturating_mul(page_size);
        if size == 0 {
            continue;
        }
        check_bytes(size)?;
        edited.resize(edited.len().max(size), 0);
        for (number, page) in pending.drain(..) {
            let index = number.checked_sub(1).ok_or_else(damaged)?;
            if let Some(place) = edited.chunks_exact_mut(page_size).nth(index) {
                place.copy_from_slice(page);
            }
        }
    }
    Ok(edited)
}
