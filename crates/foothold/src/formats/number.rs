//! Numbers as people and spreadsheets write them.

use crate::error::{Error, excerpt};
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
    pub(super) fn parse(self, text: &str) -> Option<f64> {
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

    pub(super) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }

    /// The only mark under which the text is a number, if there is just one.
    pub(super) fn shown_by(text: &str) -> Option<Self> {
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

pub(super) fn is_number(text: &str) -> bool {
    DecimalMark::Point.parse(text).or_else(|| DecimalMark::Comma.parse(text)).is_some()
}

pub(super) fn not_a_number(text: &str) -> Error {
    match text {
        "" => Error::new("the cell is empty, and needs a number"),
        _ => Error::new(format!("expected a finite number, found \"{}\"", excerpt(text))),
    }
}

/// A count in a header. One too large to hold is as good as the largest, for the limits to refuse.
pub(super) fn count(text: &str) -> Option<usize> {
    let digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    digits.then(|| text.parse::<u32>().unwrap_or(u32::MAX) as usize)
}
