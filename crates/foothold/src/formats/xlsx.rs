//! An Excel workbook's table as a grid.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Read};

use calamine::{Data, Reader, Xlsx};

use super::columns::Columns;
use super::detect;
use super::grid::Grid;
use crate::error::{Error, Result, excerpt, refuse};
use crate::model::limits::{MAX_FILE_BYTES, check_bytes};

pub(super) fn is_likely(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn broken(error: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "the file is a zip archive, but not a readable xlsx workbook ({})",
        excerpt(&error.to_string())
    ))
}

/// The first sheet that holds a table we know, or else the first that holds anything.
pub(super) fn read(bytes: &[u8], columns: &Columns, notes: &mut Vec<String>) -> Result<Grid> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let names = workbook.sheet_names();
    let mut chosen = None;
    for name in &names {
        let grid = match sheet(&mut workbook, name) {
            Ok(grid) if grid.rows().len() > 0 => grid,
            Err(error) if chosen.is_none() => return Err(error),
            _ => continue,
        };
        let known = detect::is_known_table(&grid, columns);
        if known || chosen.is_none() {
            chosen = Some((name, grid));
        }
        if known {
            break;
        }
    }
    let Some((name, grid)) = chosen else { refuse!("the workbook is empty") };
    if names.len() > 1 {
        notes.push(format!("sheet \"{}\" of {}", excerpt(name), names.len()));
    }
    Ok(grid)
}

/// An archive may lie about its sizes, so this also unpacks it, to nowhere.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let too_large = || Error::new("the workbook unpacks to more than the limit of 64 MiB");
    let mut room = MAX_FILE_BYTES as u64;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(broken)?;
        if entry.size() > room {
            return Err(too_large());
        }
        let size = std::io::copy(&mut entry.take(room + 1), &mut std::io::sink()).map_err(broken)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// Reads cell by cell and leaves out empty columns: one stray cell far away must not cost a huge range.
fn sheet(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Grid> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(broken)?;
    let (mut rows, mut columns, mut bytes) = (BTreeMap::<u32, BTreeMap<u32, _>>::new(), BTreeSet::new(), 0);
    while let Some(cell) = reader.next_cell().map_err(broken)? {
        let (row, column) = cell.get_position();
        let value = match Data::from(cell.get_value().clone()) {
            Data::Empty => continue,
            Data::Float(number) => (number.to_string(), true),
            Data::Int(number) => (number.to_string(), true),
            // A spreadsheet that took "1.5" for a date has lost the number: don't read its serial.
            Data::DateTime(_) => ("(a date)".to_owned(), false),
            other => (other.to_string(), false),
        };
        bytes += value.0.len();
        check_bytes(bytes)?;
        columns.insert(column);
        rows.entry(row).or_default().insert(column, value);
    }
    let mut grid = Grid::new("row");
    for (row, mut cells) in rows {
        grid.push(row as usize + 1, columns.iter().map(|column| cells.remove(column).unwrap_or_default()));
        check_bytes(grid.bytes())?;
    }
    Ok(grid)
}
