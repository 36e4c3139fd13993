//! Bytes to text, with every line ending in `\n`.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result, excerpt, refuse};
use crate::formats::note::Note;
use crate::remedy::{ReadOption, Remedy};

/// The encoding that is named, or else a guess. Adds a note when the guess is a code page.
pub(in crate::formats) fn encoding_of(
    bytes: &[u8],
    named: Option<&str>,
    notes: &mut Vec<Note>,
) -> Result<&'static Encoding> {
    let Some(label) = named else { return Ok(guess(bytes, notes)) };
    encoding_called(label).ok_or_else(|| {
        Error::new(format!("unknown encoding \"{}\": try utf-8 or windows-1252", excerpt(label)))
    })
}

/// Windows and shapefiles know the encodings of East Asia by their numbers.
pub(in crate::formats) fn encoding_called(label: &str) -> Option<&'static Encoding> {
    let by_number = || match label.trim_start_matches(|c: char| !c.is_ascii_digit()) {
        "932" => Some(encoding_rs::SHIFT_JIS),
        "936" => Some(encoding_rs::GBK),
        "949" => Some(encoding_rs::EUC_KR),
        "950" => Some(encoding_rs::BIG5),
        "54936" => Some(encoding_rs::GB18030),
        _ => None,
    };
    Encoding::for_label(label.as_bytes()).or_else(by_number)
}

fn name_it(title: &str) -> [Remedy; 1] {
    [Remedy::choose(title, ReadOption::Encoding, "NAME")]
}

pub(in crate::formats) fn decode(bytes: &[u8], named: Option<&str>, notes: &mut Vec<Note>) -> Result<String> {
    let encoding =
        Encoding::for_bom(bytes).map_or_else(|| encoding_of(bytes, named, notes), |(found, _)| Ok(found))?;
    let (text, broken) = encoding.decode_with_bom_removal(bytes);
    let text = text
        .trim_end_matches(['\0', '\x1a'])
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    if text.contains('\0') {
        refuse!("the file is not text, a workbook or a shapefile: export its table as CSV");
    }
    if broken && let Some(place) = text.find('\u{fffd}') {
        let line = text[..place].matches('\n').count() + 1;
        let error = Error::new(format!("the text is not valid {}", encoding.name())).on_line(line);
        // A byte-order mark overrules any name.
        return Err(if Encoding::for_bom(bytes).is_some() {
            error.advise("save it again")
        } else {
            error.offer(name_it("Name its encoding"))
        });
    }
    // Joined files carry their byte-order marks along.
    let text = text.trim_start_matches('\u{feff}').replace("\n\u{feff}", "\n");
    if text.trim().is_empty() {
        refuse!("the file is empty");
    }
    Ok(text)
}

fn guess(bytes: &[u8], notes: &mut Vec<Note>) -> &'static Encoding {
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
            notes.push(
                Note::new(format!("text taken to be {}", encoding.name()))
                    .offer(name_it("Choose another encoding")),
            );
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
