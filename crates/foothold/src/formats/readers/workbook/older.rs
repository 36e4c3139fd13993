//! Excel's xls and OpenDocument's ods, which calamine reads whole.

use std::collections::HashMap;
use std::io::Cursor;
use std::ops::{Range, RangeInclusive};

use calamine::{Data, Ods, Reader, Xls};

use super::sheet::{Book, Sheet, broken};
use crate::error::{Result, refuse};
use crate::formats::text::is_failure;
use crate::formats::text::xml::{self, Tag};
use crate::model::limits::check_bytes;

/// calamine takes about 60 bytes for each.
const MAX_CELLS: u64 = 8_000_000;

/// What calamine doesn't tell of a sheet.
#[derive(Clone, Default)]
struct Extras {
    hidden: Option<Vec<Range<u32>>>,
    /// The rows and the first column of each merged cell.
    merged: Vec<(RangeInclusive<u32>, u32)>,
    /// Formulas that failed, which OpenOffice saves with the value 0.
    failures: Vec<((u32, u32), String)>,
}

type BySheet = HashMap<String, Extras>;

pub(super) struct Whole<R> {
    cells: R,
    extras: BySheet,
}

pub(super) fn xls(bytes: &[u8]) -> Result<impl Book> {
    let cells = Xls::new(Cursor::new(bytes)).map_err(broken)?;
    let extras = |name: String| {
        let merged = cells
            .merge_cells_by_sheet_name(&name)
            .unwrap_or_default()
            .into_iter()
            .map(|cell| (cell.start.0..=cell.end.0, cell.start.1))
            .collect();
        (name, Extras { merged, ..Extras::default() })
    };
    Ok(Whole { extras: cells.sheet_names().into_iter().map(extras).collect(), cells })
}

/// `content` is the archive's `content.xml`.
pub(super) fn ods<'a>(bytes: &'a [u8], content: &str) -> Result<impl Book + use<'a>> {
    let extras = survey(content)?;
    Ok(Whole { cells: Ods::new(Cursor::new(bytes)).map_err(broken)?, extras })
}

/// Finds the extras. A few bytes can repeat a cell a billion times, so it also refuses what would not fit in memory.
fn survey(content: &str) -> Result<BySheet> {
    let mut extras = BySheet::new();
    let mut sheet = String::new();
    // Each has the next row or column first, and then how many times the current one stands.
    let mut rows = [0u64; 2];
    let mut columns = [0u64; 2];
    let mut width = 0;
    let mut height = 0;
    let mut cells = 0;
    let mut bytes = 0u64;
    xml::walk(content, |name, tag, _| {
        let count = |key: &str| {
            if let Tag::Open(tag) = &tag {
                xml::attribute(tag, key).and_then(|count| count.parse::<u32>().ok()).unwrap_or(1).into()
            } else {
                0u64
            }
        };
        let mut length = 0;
        match (name, &tag) {
            ("table", Tag::Open(tag)) => {
                sheet = xml::attribute(tag, "name").unwrap_or_default();
                rows = [0; 2];
                cells += width * height;
                width = 0;
                height = 0;
                extras.entry(sheet.clone()).or_default().hidden = Some(Vec::new());
            }
            ("table-row", Tag::Open(tag)) => {
                rows = [rows[0] + count("number-rows-repeated"), count("number-rows-repeated")];
                columns = [0; 2];
                if matches!(xml::attribute(tag, "visibility").as_deref(), Some("collapse" | "filter")) {
                    extras
                        .entry(sheet.clone())
                        .or_default()
                        .hidden
                        .get_or_insert_default()
                        .push((rows[0] - rows[1]) as u32..rows[0] as u32);
                }
            }
            ("table-cell" | "covered-table-cell", Tag::Open(tag)) => {
                columns = [columns[0] + count("number-columns-repeated"), count("number-columns-repeated")];
                if count("number-rows-spanned") > 1 {
                    let top = rows[0] - rows[1];
                    let span = top as u32..=(top + count("number-rows-spanned") - 1) as u32;
                    extras
                        .entry(sheet.clone())
                        .or_default()
                        .merged
                        .push((span, (columns[0] - columns[1]) as u32));
                }
                let is_filled = [
                    "value-type",
                    "value",
                    "string-value",
                    "date-value",
                    "time-value",
                    "boolean-value",
                    "formula",
                ]
                .iter()
                .any(|key| xml::attribute(tag, key).is_some());
                length = if is_filled { tag.len() as u64 / 8 + 1 } else { 0 };
            }
            ("s", Tag::Open(_)) => length = count("c"),
            ("p", Tag::Close(text)) if is_failure(text) || text.starts_with("Err:") => {
                let place = ((rows[0] - rows[1]) as u32, (columns[0] - columns[1]) as u32);
                extras.entry(sheet.clone()).or_default().failures.push((place, (*text).to_owned()));
                length = text.len() as u64;
            }
            (_, Tag::Close(text)) => length = text.trim().len() as u64,
            _ => {}
        }
        if length > 0 {
            width = width.max(columns[0]);
            height = height.max(rows[0]);
            bytes = bytes.saturating_add(length.saturating_mul(rows[1]).saturating_mul(columns[1]));
        }
        if width.saturating_mul(height) > MAX_CELLS - cells {
            refuse!("the workbook spans more than {MAX_CELLS} cells: save its table as CSV");
        }
        check_bytes(bytes.try_into().unwrap_or(usize::MAX))
    })?;
    Ok(extras)
}

impl<'a, R: Reader<Cursor<&'a [u8]>, Error: std::fmt::Display>> Book for Whole<R> {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.cells.sheets_metadata()
    }

    fn read(&mut self, name: &str) -> Result<Sheet> {
        let values = self.cells.worksheet_range(name).map_err(broken)?;
        let formulas = self.cells.worksheet_formula(name).map_err(broken)?;
        let at = |start: Option<(u32, u32)>, row: usize, column: usize| {
            start.map_or((0, 0), |start| (start.0 + row as u32, start.1 + column as u32))
        };
        let mut sheet = Sheet::default();
        let Extras { hidden, merged, failures } = self.extras.get(name).cloned().unwrap_or_default();
        sheet.hidden = hidden;
        for (row, column, value) in values.used_cells() {
            sheet.put(at(values.start(), row, column), value, false)?;
        }
        for place in formulas.used_cells().map(|(row, column, _)| at(formulas.start(), row, column)) {
            sheet.put(place, values.get_value(place).unwrap_or(&Data::Empty), true)?;
        }
        failures.into_iter().try_for_each(|(place, text)| sheet.put(place, &Data::String(text), false))?;
        merged.into_iter().try_for_each(|(rows, column)| sheet.merge(rows, column)).map(|()| sheet)
    }
}
