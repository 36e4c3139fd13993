//! A shapefile's attributes. They are read as text here, as the dbase crate rounds floats to 32 bits and long codes to 64.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use super::layer::Property;
use crate::error::{Error, Result};
use crate::formats::note::Note;
use crate::formats::text::{encoding_called, encoding_of};

/// A `.cpg` may name a code page by its number alone.
fn label(cpg: &str) -> Option<&'static str> {
    let number = cpg.trim_start_matches(|c: char| !c.is_ascii_digit());
    let labels = [
        cpg.to_owned(),
        format!("windows-{number}"),
        format!("iso{number}"),
        format!("iso-{number}"),
        number.replace("65001", "utf-8"),
    ];
    labels.iter().find_map(|label| encoding_called(label)).map(Encoding::name)
}

pub(super) struct Attributes<'a> {
    /// Each field's name, kind, and bytes in a row.
    fields: Vec<(String, u8, std::ops::Range<usize>)>,
    pub rows: Vec<&'a [u8]>,
    text: CodePage,
}

/// The web's encodings lack the code pages of DOS.
enum CodePage {
    Web(&'static Encoding),
    Dos(&'static TableType),
}

/// The code pages that a table's language driver byte names.
const DRIVERS: [(u8, u16); 28] = [
    (0x01, 437),
    (0x02, 850),
    (0x03, 1252),
    (0x08, 865),
    (0x0A, 850),
    (0x0E, 850),
    (0x10, 850),
    (0x12, 850),
    (0x13, 932),
    (0x14, 850),
    (0x1F, 852),
    (0x26, 866),
    (0x37, 850),
    (0x4D, 936),
    (0x4E, 949),
    (0x4F, 950),
    (0x58, 1252),
    (0x59, 1252),
    (0x64, 852),
    (0x65, 866),
    (0x78, 950),
    (0x79, 949),
    (0x7A, 936),
    (0x7B, 932),
    (0xC8, 1250),
    (0xC9, 1251),
    (0xCA, 1254),
    (0xCB, 1253),
];

impl CodePage {
    /// The user's word comes first, then the `.cpg`'s, then the driver byte's, unless the text is plainly UTF-8.
    fn of(
        text: &[u8],
        named: Option<&str>,
        cpg: Option<&str>,
        driver: u8,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let by_driver = DRIVERS
            .iter()
            .find(|known| known.0 == driver && str::from_utf8(text).is_err())
            .map(|known| known.1.to_string());
        let page = named.or(cpg).or(by_driver.as_deref());
        let number =
            page.and_then(|page| page.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<u16>().ok());
        match number.and_then(|number| DECODING_TABLE_CP_MAP.get(&number)) {
            Some(table) => Ok(Self::Dos(table)),
            None => encoding_of(text, named.or(page.and_then(label)), notes).map(Self::Web),
        }
    }

    fn decode(&self, bytes: &[u8]) -> String {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            Self::Dos(table) => table.decode_string_lossy(bytes),
        }
    }
}

pub(super) fn is_deleted(row: &[u8]) -> bool {
    row[0] == b'*'
}

impl<'a> Attributes<'a> {
    pub fn new(
        bytes: &'a [u8],
        encoding: Option<&str>,
        cpg: Option<&str>,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let broken = || Error::new("the .dbf is cut off or damaged: export the shapefile again");
        let head = bytes.get(..32).ok_or_else(broken)?;
        let number = |places: std::ops::Range<usize>| {
            head[places].iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte))
        };
        let count = number(4..8);
        let start = number(8..10);
        let width = number(10..12).max(1);
        let body = bytes.get(start..start.saturating_add(count.saturating_mul(width))).ok_or_else(broken)?;
        let descriptors =
            bytes.get(32..start).ok_or_else(broken)?.chunks_exact(32).take_while(|field| field[0] != b'\r');
        let name_of = |field: &'a [u8]| field[..11].split(|&byte| byte == 0).next().unwrap_or_default();
        // NUL pads some tables, and would pass for UTF-16.
        let all_text: Vec<u8> =
            descriptors.clone().flat_map(name_of).chain(body).map(|&byte| byte.max(b' ')).collect();
        let text = CodePage::of(&all_text, encoding, cpg, head[29], notes)?;
        let mut fields = Vec::new();
        let mut end = 1;
        for field in descriptors {
            let name = name_of(field);
            fields.push((text.decode(name), field[11], end..end + usize::from(field[16])));
            end += usize::from(field[16]);
        }
        if end > width {
            Err(broken())
        } else {
            Ok(Self { fields, rows: body.chunks_exact(width).collect(), text })
        }
    }

    /// Nothing if the row is deleted, or past the end.
    pub fn row(&self, index: usize) -> Option<Vec<Property>> {
        let row = self.rows.get(index).filter(|row| !is_deleted(row))?;
        let property = |(name, kind, places): &(String, u8, std::ops::Range<usize>)| {
            let text = self.text.decode(&row[places.clone()]);
            let is_number = matches!(kind, b'N' | b'F');
            let mut text = text.trim_matches(|c| c == ' ' || c == '\0' || (is_number && c == '*'));
            if is_number && text.contains('.') && !text.contains(['e', 'E']) {
                text = text.trim_end_matches('0').trim_end_matches('.');
            }
            (name.clone(), text.to_owned(), is_number)
        };
        Some(self.fields.iter().map(property).collect())
    }
}
