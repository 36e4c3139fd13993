//! A zip archive, which is known to unpack within the limit.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::error::{Error, Result, excerpt};
use crate::model::limits::{MAX_FILE_BYTES, check_bytes};

pub(in crate::formats) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// Its files, without the shadows that macOS adds.
    pub names: Vec<String>,
}

fn broken(error: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "the zip archive can't be read ({}): save or download it again",
        excerpt(&error.to_string())
    ))
}

impl<'a> Archive<'a> {
    pub fn is_likely(bytes: &[u8]) -> bool {
        bytes.starts_with(b"PK\x03\x04")
    }

    /// An archive may lie about its sizes, so this also unpacks it, to nowhere.
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
        let too_large = || {
            Error::too_large(
                "the archive unpacks to more than the limit of 64 MiB: save only the table that is needed",
            )
        };
        let mut room = MAX_FILE_BYTES as u64;
        let mut names = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index(index).map_err(broken)?;
            if entry.size() > room {
                return Err(too_large());
            }
            names.push(entry.name().map_err(broken)?.into_owned());
            let size = std::io::copy(&mut entry.take(room + 1), &mut std::io::sink()).map_err(broken)?;
            room = room.checked_sub(size).ok_or_else(too_large)?;
        }
        names
            .iter_mut()
            .filter(|name| name.starts_with("__MACOSX") || name.starts_with("._") || name.contains("/._"))
            .for_each(String::clear);
        Ok(Self { zip, names })
    }

    /// The names that end so, in any case.
    pub fn ending_in(&self, end: &str) -> Vec<String> {
        self.names.iter().filter(|name| name.to_lowercase().ends_with(end)).cloned().collect()
    }

    /// The content of a file, whose name may be in any case.
    pub fn read(&mut self, name: &str) -> Option<Vec<u8>> {
        let index = self.names.iter().position(|other| other.eq_ignore_ascii_case(name))?;
        let mut bytes = Vec::new();
        self.zip.by_index(index).ok()?.read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }

    pub fn text(&mut self, name: &str) -> String {
        String::from_utf8_lossy(&self.read(name).unwrap_or_default()).into_owned()
    }
}

pub(in crate::formats) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x1F\x8B")
}

pub(in crate::formats) fn gunzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut unpacked = Vec::new();
    let mut decoder = flate2::read::MultiGzDecoder::new(bytes).take(MAX_FILE_BYTES as u64 + 1);
    decoder
        .read_to_end(&mut unpacked)
        .map_err(|_| Error::new("the gzip file is cut off or damaged: download it again"))?;
    check_bytes(unpacked.len())?;
    Ok(unpacked)
}
