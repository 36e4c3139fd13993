//! Numbers as people and spreadsheets write them.

use crate::error::{Error, Result, excerpt};
use crate::model::limits::MAX_MAGNITUDE;
use crate::names::named_enum;

named_enum! {
    /// What separates a number's whole part from its fraction. The other mark groups thousands.
    DecimalMark, "decimal mark" {
        /// 1,234.5
        Point = "point",
        /// 1.234,5
        Comma = "comma",
    }
}

const MINUS_SIGNS: [char; 5] = ['-', '\u{2212}', '\u{2013}', '\u{2010}', '\u{2011}'];
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

impl DecimalMark {
    pub(in crate::formats) fn parse(self, text: &str) -> Option<f64> {
        let (mark, grouper) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        if !text.contains([grouper, ','])
            && let Ok(value) = text.parse::<f64>()
        {
            return value.is_finite().then_some(value);
        }
        let text = text.replace(MINUS_SIGNS, "-");
        let digits = text.strip_prefix(['-', '+']).unwrap_or(&text);
        let (whole, rest) = digits.split_at(digits.find([mark, 'e', 'E']).unwrap_or(digits.len()));
        let groups: Vec<&str> = whole.split(|c| c == grouper || GROUPERS.contains(&c)).collect();
        // Groups of three, or of two before the last as in India.
        let well_grouped = match groups.as_slice() {
            [first, middle @ .., last] => {
                let all_of = |length| middle.iter().all(|group| group.len() == length);
                (1..=3).contains(&first.len())
                    && !first.starts_with('0')
                    && last.len() == 3
                    && (all_of(3) || all_of(2))
            }
            _ => true,
        };
        let all_digits = groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
        if !well_grouped || !all_digits || rest.contains(grouper) {
            return None;
        }
        let sign = &text[..text.len() - digits.len()];
        format!("{sign}{}{}", groups.concat(), rest.replace(mark, "."))
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
    }

    pub(in crate::formats) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The only mark under which the text is a number, if there is just one.
    pub(in crate::formats) fn shown_by(text: &str) -> Option<Self> {
        if !text.contains(['.', ',']) {
            return None;
        }
        match (Self::Point.parse(text), Self::Comma.parse(text)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

pub(in crate::formats) fn is_number(text: &str) -> bool {
    DecimalMark::Point.parse(text).or_else(|| DecimalMark::Comma.parse(text)).is_some()
}

/// A time written h:mm or h:mm:ss, in minutes.
pub(in crate::formats) fn minutes(text: &str) -> Option<f64> {
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    let below_sixty = |part: &str| {
        let has_two_digits =
            part.split('.').next().is_some_and(|whole| whole.len() == 2 && count(whole).is_some());
        part.parse::<f64>().ok().filter(|value| has_two_digits && *value < 60.0)
    };
    Some(60.0 * count(hours)? as f64 + below_sixty(minutes)? + below_sixty(seconds)? / 60.0)
}

pub(in crate::formats) fn is_measure(text: &str) -> bool {
    is_number(text) || minutes(text).is_some()
}

/// Whether the cell is empty, or says so as R, pandas, a database or ArcGIS would.
pub(in crate::formats) fn is_blank(text: &str) -> bool {
    ["", "na", "n/a", "nan", "null", "<null>", "<na>", "none"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether the cell has one of the signs by which statistical offices withhold a count.
pub(in crate::formats) fn is_withheld(text: &str) -> bool {
    let is_a_sign = |c: char| MINUS_SIGNS.contains(&c) || "—*.…:".contains(c);
    let is_a_letter =
        ["x", "(x)", "c", "[c]", "d", "(d)", "s", "(s)"].iter().any(|mark| text.eq_ignore_ascii_case(mark));
    is_a_letter || (!text.is_empty() && text.chars().all(is_a_sign))
}

pub(in crate::formats) fn is_out_of_reach(text: &str) -> bool {
    is_blank(text) || text == "∞" || text.parse().is_ok_and(|value: f64| value > MAX_MAGNITUDE)
}

/// What a workbook's cell reads as, if its formula was saved without its value.
pub(in crate::formats) const UNSAVED: &str = "(a formula with no saved value)";

/// Whether it is what a spreadsheet shows for a formula that failed, such as `#N/A` or `#REF!`, in any language.
pub(in crate::formats) fn is_failure(text: &str) -> bool {
    let Some(word) = text.strip_prefix('#') else { return text == UNSAVED };
    let is_shouted = word.len() < 20
        && word.contains(char::is_alphabetic)
        && !word.contains(|c: char| c.is_lowercase() || c == ' ');
    is_shouted
        && (word.ends_with(['!', '?'])
            || word.contains('/')
            || ["NV", "NA", "YOK", "SAKNAS", "PUUTTUU"].contains(&word))
}

pub(in crate::formats) fn not_a_number(text: &str) -> Error {
    match text {
        "" => Error::new("the cell is empty, and needs a number"),
        UNSAVED => Error::new(
            "the formula has no saved value: open the workbook in a spreadsheet, and save it again",
        ),
        _ if is_failure(text) => Error::new(format!(
            "expected a number, found the spreadsheet error \"{}\": correct the cell, or delete the row",
            excerpt(text)
        )),
        _ => Error::new(format!("expected a finite number, found \"{}\"", excerpt(text))),
    }
}

/// A count in a header. One too large to hold is as good as the largest, for the limits to refuse.
pub(in crate::formats) fn count(text: &str) -> Option<usize> {
    let digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    digits.then(|| text.parse::<u32>().unwrap_or(u32::MAX) as usize)
}

/// A number in a format that has one way of writing them.
pub(in crate::formats) fn plain_number(
    word: &str,
    line: usize,
    column: usize,
    check: impl Fn(f64) -> Result<f64>,
) -> Result<f64> {
    // The format has no grouping, so a comma is a mistake whichever way it is meant.
    let number = if word.contains(',') { None } else { DecimalMark::Point.parse(word) };
    let value = number.ok_or_else(|| not_a_number(word));
    value.and_then(check).map_err(|error| error.on_line(line).in_column(&column.to_string()))
}
