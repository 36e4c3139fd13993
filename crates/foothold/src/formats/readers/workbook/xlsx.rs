//! Excel's xlsx.

use std::io::Cursor;
use std::ops::Range;

use calamine::{Data, Reader};

use super::sheet::{Book, Sheet, broken};
use crate::error::Result;
use crate::formats::text::Archive;
use crate::formats::text::xml::{self, Tag};

pub(super) struct Xlsx<'a> {
    cells: calamine::Xlsx<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
}

impl<'a> Xlsx<'a> {
    pub fn new(bytes: &'a [u8], archive: Archive<'a>) -> Result<Self> {
        Ok(Self { cells: calamine::Xlsx::new(Cursor::new(bytes)).map_err(broken)?, archive })
    }

    /// In one of the archive's files: the `wanted` attribute of the first `element` whose `key` has a value.
    fn look_up(
        &mut self,
        file: &str,
        element: &str,
        (key, value): (&str, &str),
        wanted: &str,
    ) -> Option<String> {
        let mut found = None;
        xml::walk(&self.archive.text(file), |name, tag, _| {
            if let Tag::Open(tag) = tag
                && name == element
                && xml::attribute(tag, key).as_deref() == Some(value)
            {
                found = found.take().or(xml::attribute(tag, wanted));
            }
            Ok(())
        })
        .ok()?;
        found
    }

    fn sheets_xml(&mut self, sheet: &str) -> Option<String> {
        let id = self.look_up("xl/workbook.xml", "sheet", ("name", sheet), "id")?;
        let target = self.look_up("xl/_rels/workbook.xml.rels", "Relationship", ("Id", &id), "Target")?;
        Some(self.archive.text(&target.strip_prefix('/').map_or(format!("xl/{target}"), str::to_owned)))
    }
}

/// calamine doesn't tell.
fn hidden_rows(xml: &str) -> Option<Vec<Range<u32>>> {
    if !xml.contains("hidden") {
        return Some(Vec::new());
    }
    let mut hidden = Vec::new();
    let mut number = 0u32;
    xml::walk(xml, |name, tag, _| {
        if let ("row", Tag::Open(tag)) = (name, tag) {
            number =
                xml::attribute(tag, "r").and_then(|r| r.parse().ok()).unwrap_or(number.saturating_add(1));
            let is_hidden = matches!(xml::attribute(tag, "hidden").as_deref(), Some("1" | "true"));
            hidden.extend(is_hidden.then_some(number.saturating_sub(1)..number));
        }
        Ok(())
    })
    .ok()?;
    Some(hidden)
}

/// The row and the column of a cell such as `B7`, from 0.
fn address(cell: &str) -> Option<(u32, u32)> {
    let (letters, digits) =
        cell.split_at(cell.find(|c: char| !c.is_ascii_uppercase()).filter(|&length| length <= 3)?);
    let column = letters.bytes().fold(0, |sum, letter| 26 * sum + u32::from(letter - b'A') + 1);
    digits.parse::<u32>().ok()?.checked_sub(1).zip(column.checked_sub(1))
}

fn merge_cells(xml: &str, sheet: &mut Sheet) -> Result<()> {
    if !xml.contains("mergeCell") {
        return Ok(());
    }
    xml::walk(xml, |name, tag, _| {
        if name != "mergeCell" {
            return Ok(());
        }
        let Tag::Open(tag) = tag else { return Ok(()) };
        let corners = xml::attribute(tag, "ref").and_then(|range| {
            range.split_once(':').and_then(|(first, last)| address(first).zip(address(last)))
        });
        corners.map_or(Ok(()), |((top, left), (bottom, _))| sheet.merge(top..=bottom, left))
    })
}

impl Book for Xlsx<'_> {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.cells.sheets_metadata()
    }

    fn read(&mut self, name: &str) -> Result<Sheet> {
        let mut sheet = Sheet::default();
        let xml = self.sheets_xml(name);
        sheet.hidden = xml.as_deref().and_then(hidden_rows);
        let mut reader = self.cells.worksheet_cells_reader(name).map_err(broken)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(broken)? {
            sheet.put(cell.pos, &Data::from(cell.value), cell.formula.is_some())?;
        }
        merge_cells(&xml.unwrap_or_default(), &mut sheet).map(|()| sheet)
    }
}
