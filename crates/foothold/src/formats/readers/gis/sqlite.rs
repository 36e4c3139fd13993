//! The tables of an SQLite file, from the b-tree pages of its documented format.
//!
//! SQLite's own C doesn't build for the page, and the readers in Rust trust their input. Here no page is
//! visited twice in one table, so a damaged or looping file costs no more time or memory than a sound one.

use super::create_table::{StoredColumns, stored_columns};
use crate::error::{Error, Result, excerpt, refuse};

const INTERIOR: u8 = 5;
const LEAF: u8 = 13;
const FILE_HEADER: usize = 100;

#[derive(Clone)]
pub(super) enum SqlValue {
    Null,
    Number(String),
    Text(String),
    Blob(Vec<u8>),
}

impl SqlValue {
    fn of_literal(text: String) -> Self {
        if text.parse::<f64>().is_ok() { Self::Number(text) } else { Self::Text(text) }
    }

    pub fn text(&self) -> &str {
        if let Self::Number(text) | Self::Text(text) = self { text } else { "" }
    }
}

pub(super) struct Database<'a> {
    bytes: &'a [u8],
    page_size: usize,
    /// A page's size, less what extensions reserve at its end.
    usable: usize,
}

/// A table's columns and where its rows are.
pub(super) struct SqlTable {
    pub columns: Vec<String>,
    /// The column whose value is the row's key, and so is not stored.
    key: Option<usize>,
    /// What each column has in a row that ends before it.
    defaults: Vec<SqlValue>,
    root: usize,
}

pub(super) fn damaged() -> Error {
    Error::new("the GeoPackage is cut off or damaged: export it again")
}

pub(super) fn is_likely(bytes: &[u8]) -> bool {
    bytes.starts_with(b"SQLite format 3\0")
}

fn big_endian(bytes: &[u8], start: usize, length: usize) -> Option<usize> {
    Some(
        bytes
            .get(start..start.checked_add(length)?)?
            .iter()
            .fold(0, |sum, &byte| sum << 8 | usize::from(byte)),
    )
}

/// Takes a number of up to nine bytes from the front.
fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for _ in 0..8 {
        let byte = *bytes.split_off_first()?;
        value = value << 7 | u64::from(byte & 0x7f);
        if byte < 0x80 {
            return Some(value);
        }
    }
    Some(value << 8 | u64::from(*bytes.split_off_first()?))
}

impl<'a> Database<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let header = bytes.get(..FILE_HEADER).ok_or_else(damaged)?;
        let page_size = big_endian(header, 16, 2).map_or(0, |size| if size == 1 { 1 << 16 } else { size });
        if page_size < 512 || !page_size.is_power_of_two() {
            return Err(damaged());
        }
        if big_endian(header, 56, 4) > Some(1) {
            return Err(Error::new(
                "the GeoPackage's text is UTF-16: export it again from a GIS such as QGIS",
            ));
        }
        Ok(Self { bytes, page_size, usable: page_size - usize::from(header[20]) })
    }

    pub fn table(&self, name: &str) -> Result<SqlTable> {
        let schema = SqlTable {
            columns: vec![String::new(); 5],
            key: None,
            defaults: vec![SqlValue::Null; 5],
            root: 1,
        };
        let mut found = None;
        self.scan(&schema, &mut |row| {
            if !row[1].text().eq_ignore_ascii_case(name) {
                return Ok(());
            }
            let statement = row[4].text();
            let options = statement.rsplit(')').next().unwrap_or_default().to_uppercase();
            let advice = "export it from a GIS as a layer of its own";
            match row[0].text() {
                "view" => {
                    refuse!("\"{}\" is a view, whose rows are not in the file: {advice}", excerpt(name))
                }
                "table" if options.contains("ROWID") => {
                    refuse!("\"{}\" is a table WITHOUT ROWID, which is not read: {advice}", excerpt(name))
                }
                "table" => {
                    let StoredColumns { names, defaults, key } = stored_columns(statement);
                    let defaults = defaults.into_iter().map(SqlValue::of_literal).collect();
                    found = row[3].text().parse().ok().map(|root| SqlTable {
                        columns: names,
                        key,
                        defaults,
                        root,
                    });
                }
                _ => {}
            }
            Ok(())
        })?;
        found.ok_or_else(|| {
            Error::new(format!(
                "the database has no table \"{}\": export the layer from a GIS as a GeoPackage",
                excerpt(name)
            ))
        })
    }

    /// Some columns of every row of a small table.
    pub fn select<const N: usize>(&self, table: &str, columns: [&str; N]) -> Result<Vec<[String; N]>> {
        let table = self.table(table)?;
        let mut rows = Vec::new();
        let places =
            columns.map(|name| table.columns.iter().position(|column| column.eq_ignore_ascii_case(name)));
        self.scan(&table, &mut |row| {
            rows.push(places.map(|place| place.map_or("", |place| row[place].text()).to_owned()));
            Ok(())
        })?;
        Ok(rows)
    }

    /// Visits each row in the order of its key, with a value for every column.
    pub fn scan(&self, table: &SqlTable, visit: &mut dyn FnMut(Vec<SqlValue>) -> Result<()>) -> Result<()> {
        let mut is_visited = vec![false; self.bytes.len() / self.page_size];
        let mut pending = vec![table.root];
        let mut room = self.bytes.len();
        while let Some(number) = pending.pop() {
            let page = self.page(number, &mut is_visited).ok_or_else(damaged)?;
            let (kind, cells, last_child) =
                cells(page, if number == 1 { FILE_HEADER } else { 0 }).ok_or_else(damaged)?;
            if kind == INTERIOR {
                let children = cells.iter().map(|cell| big_endian(cell, 0, 4).unwrap_or(0));
                pending.extend(children.chain([last_child]).rev());
                room = room.checked_sub(4 * cells.len()).ok_or_else(damaged)?;
                continue;
            }
            for cell in cells {
                let (key, payload) = self.payload(cell, &mut is_visited).ok_or_else(damaged)?;
                // Cells that overlap would hold more than the file does.
                room = room.checked_sub(payload.len() + 2).ok_or_else(damaged)?;
                let mut row = record(&payload, &table.defaults).ok_or_else(damaged)?;
                if let Some(column) = table.key.filter(|&column| matches!(row[column], SqlValue::Null)) {
                    row[column] = SqlValue::Number(key.to_string());
                }
                visit(row)?;
            }
        }
        Ok(())
    }

    fn page(&self, number: usize, is_visited: &mut [bool]) -> Option<&'a [u8]> {
        let index = number.checked_sub(1)?;
        let was_visited = std::mem::replace(is_visited.get_mut(index)?, true);
        (!was_visited).then(|| &self.bytes[index * self.page_size..][..self.usable])
    }

    /// A leaf cell's key and content, of which a long one goes on in a chain of pages.
    fn payload(&self, mut cell: &[u8], is_visited: &mut [bool]) -> Option<(i64, Vec<u8>)> {
        let length = usize::try_from(varint(&mut cell)?).ok().filter(|&length| length <= self.bytes.len())?;
        let key = varint(&mut cell)? as i64;
        let most = self.usable - 35;
        let least = (self.usable - 12) * 32 / 255 - 23;
        if length <= most {
            return Some((key, cell.get(..length)?.to_vec()));
        }
        let local = Some(least + (length - least) % (self.usable - 4))
            .filter(|&local| local <= most)
            .unwrap_or(least);
        let mut payload = cell.get(..local)?.to_vec();
        let mut next = big_endian(cell, local, 4)?;
        while payload.len() < length {
            let page = self.page(next, is_visited)?;
            payload.extend(page[4..].iter().take(length - payload.len()));
            next = big_endian(page, 0, 4)?;
        }
        Some((key, payload))
    }
}

/// A b-tree page's kind, the page from each of its cells on, and its rightmost child if it has children.
fn cells(page: &[u8], header: usize) -> Option<(u8, Vec<&[u8]>, usize)> {
    let kind = *page.get(header).filter(|kind| [INTERIOR, LEAF].contains(kind))?;
    let pointers = header + if kind == INTERIOR { 12 } else { 8 };
    let cell = |index: usize| page.get(big_endian(page, pointers + 2 * index, 2)?..);
    let cells = (0..big_endian(page, header + 3, 2)?).map(cell).collect::<Option<_>>()?;
    Some((kind, cells, big_endian(page, header + 8, 4)?))
}

/// A row's values. One from before a column was added has that column's default.
fn record(payload: &[u8], defaults: &[SqlValue]) -> Option<Vec<SqlValue>> {
    let mut rest = payload;
    let header_length = usize::try_from(varint(&mut rest)?).ok()?;
    let mut kinds = payload.get(payload.len() - rest.len()..header_length)?;
    let mut body = payload.get(header_length..)?;
    let mut values = Vec::new();
    while !kinds.is_empty() && values.len() < defaults.len() {
        let kind = usize::try_from(varint(&mut kinds)?).ok()?;
        let length =
            [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0].get(kind).copied().unwrap_or_else(|| (kind - 12) / 2);
        let bytes = body.split_off(..length)?;
        let integer =
            || bytes[1..].iter().fold(i64::from(bytes[0] as i8), |sum, &byte| sum << 8 | i64::from(byte));
        values.push(match kind {
            0 | 10 | 11 => SqlValue::Null,
            1..=6 => SqlValue::Number(integer().to_string()),
            7 => SqlValue::Number(f64::from_bits(integer() as u64).to_string()),
            8 | 9 => SqlValue::Number((kind - 8).to_string()),
            _ if kind % 2 == 0 => SqlValue::Blob(bytes.to_vec()),
            _ => SqlValue::Text(String::from_utf8_lossy(bytes).into_owned()),
        });
    }
    values.extend_from_slice(&defaults[values.len()..]);
    Some(values)
}
