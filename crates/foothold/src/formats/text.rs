//! Bytes to text, with every line ending in `\n`.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result, excerpt, refuse};

/// Adds a note when the encoding is a guess.
pub(super) fn decode(bytes: &[u8], named: Option<&str>, notes: &mut Vec<String>) -> Result<String> {
    let other_kinds: [(&[u8], &str); 5] = [
        (b"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook: save it as xlsx or CSV"),
        (b"\x1F\x8B", "compressed with gzip: unpack it first"),
        (b"%PDF", "a PDF: export the table as CSV"),
        (b"\xFF\xFE\0\0", "in UTF-32: save it as UTF-8"),
        (b"\0\0\xFE\xFF", "in UTF-32: save it as UTF-8"),
    ];
    if let Some((_, kind)) = other_kinds.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        refuse!("the file is {kind}");
    }
    let encoding = match (Encoding::for_bom(bytes), named) {
        (Some((encoding, _)), _) => encoding,
        (None, Some(label)) => Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            Error::new(format!("unknown encoding \"{}\": try utf-8 or windows-1252", excerpt(label)))
        })?,
        (None, None) => guess(bytes, notes),
    };
    let (text, broken) = encoding.decode_with_bom_removal(bytes);
    let text = text
        .trim_end_matches(['\0', '\x1a'])
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if text.contains('\0') {
        refuse!("the file is not text, nor an xlsx workbook");
    }
    if broken && let Some(place) = text.find('\u{fffd}') {
        let line = text[..place].matches('\n').count() + 1;
        return Err(Error::new(format!(
            "the text is not valid {}; name its encoding with --encoding",
            encoding.name()
        ))
        .on_line(line));
    }
    // Joined files carry their byte-order marks along.
    let text = text.trim_start_matches('\u{feff}').replace("\n\u{feff}", "\n");
    if text.trim().is_empty() {
        refuse!("the file is empty");
    }
    Ok(text)
}

fn guess(bytes: &[u8], notes: &mut Vec<String>) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if 5 * odd > head.len() && 4 * even < odd => UTF_16LE,
        (even, odd) if 5 * even > head.len() && 4 * odd < even => UTF_16BE,
        _ if is_mostly_utf8(bytes) => UTF_8,
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            let encoding = detector.guess(None, Utf8Detection::Deny);
            notes.push(format!("text taken to be {} (if names look wrong, set --encoding)", encoding.name()));
            encoding
        }
    }
}

/// Text in a code page is almost never valid UTF-8, so one stray byte among accents is damage.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let accents: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    accents >= 2 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}
