//! A shapefile's attributes. They are read as text here, as the dbase crate rounds floats to 32 bits and long codes to 64.

use encoding_rs::Encoding;

use super::layer::Property;
use crate::error::{Error, Result};
use crate::formats::text::encoding_of;
use crate::remedy::Note;

/// A `.cpg` may name a code page by its number alone.
pub(super) fn label(cpg: &str) -> Option<&'static str> {
    let number = cpg.trim_start_matches(|c: char| !c.is_ascii_digit());
    let labels = [
        cpg.to_owned(),
        format!("windows-{number}"),
        format!("iso{number}"),
        format!("iso-{number}"),
        number.replace("65001", "utf-8"),
    ];
    labels.iter().find_map(|label| Encoding::for_label(label.as_bytes())).map(Encoding::name)
}

pub(super) struct Attributes<'a> {
    /// Each field's name, kind, and bytes in a row.
    fields: Vec<(String, u8, std::ops::Range<usize>)>,
    pub rows: Vec<&'a [u8]>,
    encoding: &'static Encoding,
}

pub(super) fn is_deleted(row: &[u8]) -> bool {
    row[0] == b'*'
}

impl<'a> Attributes<'a> {
    pub fn new(bytes: &'a [u8], encoding: Option<&str>, notes: &mut Vec<Note>) -> Result<Self> {
        let broken = || Error::new("the .dbf is cut off or damaged: export the shapefile again");
        let head = bytes.get(..32).ok_or_else(broken)?;
        let number = |places: std::ops::Range<usize>| {
            head[places].iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte))
        };
        let (count, start, width) = (number(4..8), number(8..10), number(10..12).max(1));
        let body = bytes.get(start..start.saturating_add(count.saturating_mul(width))).ok_or_else(broken)?;
        // NUL pads some tables, and would pass for UTF-16.
        let encoding =
            encoding_of(&body.iter().map(|&byte| byte.max(b' ')).collect::<Vec<_>>(), encoding, notes)?;
        let (mut fields, mut end) = (Vec::new(), 1);
        for field in
            bytes.get(32..start).ok_or_else(broken)?.chunks_exact(32).take_while(|field| field[0] != b'\r')
        {
            let name = field[..11].split(|&byte| byte == 0).next().unwrap_or_default();
            fields.push((encoding.decode(name).0.into_owned(), field[11], end..end + usize::from(field[16])));
            end += usize::from(field[16]);
        }
        if end > width {
            Err(broken())
        } else {
            Ok(Self { fields, rows: body.chunks_exact(width).collect(), encoding })
        }
    }

    /// Nothing if the row is deleted, or past the end.
    pub fn row(&self, index: usize) -> Option<Vec<Property>> {
        let row = self.rows.get(index).filter(|row| !is_deleted(row))?;
        let property = |(name, kind, places): &(String, u8, std::ops::Range<usize>)| {
            let (text, is_number) = (
                self.encoding.decode_without_bom_handling(&row[places.clone()]).0,
                matches!(kind, b'N' | b'F'),
            );
            let mut text = text.trim_matches(|c| c == ' ' || c == '\0' || (is_number && c == '*'));
            if is_number && text.contains('.') && !text.contains(['e', 'E']) {
                text = text.trim_end_matches('0').trim_end_matches('.');
            }
            (name.clone(), text.to_owned(), is_number)
        };
        Some(self.fields.iter().map(property).collect())
    }
}
