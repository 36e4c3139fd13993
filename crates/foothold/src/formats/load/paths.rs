//! Files from a disk, with those beside them that are read with them.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::error::{Error, ErrorKind, Result, printable};
use crate::formats::common::import::{File, Input, Part};
use crate::model::limits::{MAX_EXTRACT_BYTES, MAX_FILE_BYTES};

/// The others of [`File::SISTERS`] are indices and metadata.
const SISTERS_READ: usize = 4;

/// The path `-` is standard input.
pub(super) fn open_all(paths: &[(&Path, Part)]) -> Result<Vec<File>> {
    let mut files = Vec::new();
    for &(main, part) in paths {
        // Two shapefiles of one name, from two folders, must not take each other's sisters.
        let is_namesake = part != Part::Customers
            && paths.iter().any(|(other, _)| *other != main && name_of(other) == name_of(main));
        let limit = if part == Part::Roads { MAX_EXTRACT_BYTES } else { MAX_FILE_BYTES };
        for path in [main.to_owned()].into_iter().chain(sisters_of(main)) {
            let whole_path = path.display().to_string();
            let unreadable = |error| {
                Error::new(format!("can't read {}: {error}", printable(&whole_path))).of_kind(ErrorKind::File)
            };
            let bytes = bytes_of(&path, limit).map_err(unreadable)?;
            let name = if is_namesake { whole_path } else { name_of(&path) };
            files.push(File::new(Input { part, ..Input::new(name) }, bytes));
        }
    }
    Ok(files)
}

fn name_of(path: &Path) -> String {
    path.file_name()
        .filter(|name| *name != "-")
        .map_or("stdin".into(), |name| name.to_string_lossy().into_owned())
}

/// The files beside a `.shp` or a GeoPackage that are read with it.
fn sisters_of(path: &Path) -> Vec<PathBuf> {
    let beside = |extension: &&str| {
        [extension.to_string(), extension.to_uppercase()]
            .into_iter()
            .map(|form| path.with_extension(form))
            .find(|path| path.is_file())
    };
    let is_shp = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shp"));
    if !is_shp {
        let log = PathBuf::from(format!("{}-wal", path.display()));
        return if log.is_file() { vec![log] } else { Vec::new() };
    }
    File::SISTERS[..SISTERS_READ].iter().filter_map(beside).collect()
}

/// Reads at most a byte past the limit, which is enough for the file to be refused.
fn bytes_of(path: &Path, limit: usize) -> std::io::Result<Vec<u8>> {
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(path)?)
    };
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
