//! Longitudes and latitudes as people write them: with minutes and seconds, with a hemisphere, or two in one cell.

/// What may stand between degrees, minutes and seconds.
const MARKS: &str = "°º˚'′’\"″”: ";

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::formats) struct Angle {
    pub degrees: f64,
    /// Whether it is a longitude, if a letter says which it is.
    pub is_longitude: Option<bool>,
}

impl Angle {
    /// Reads `58°21'32.3"N`, `W 3 42.5` or `-3.7`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let is_hemisphere = |c: &char| "NSEW".contains(*c);
        let letter =
            text.chars().next().filter(is_hemisphere).or(text.chars().next_back().filter(is_hemisphere));
        let signed = match letter {
            Some(letter) => text.strip_prefix(letter).or(text.strip_suffix(letter))?.trim(),
            None => text,
        };
        let unsigned = signed.strip_prefix(['-', '\u{2212}']).unwrap_or(signed);
        let has_minus = unsigned.len() < signed.len();
        let parts = unsigned.split(|c| MARKS.contains(c)).filter(|part| !part.is_empty());
        let parts: Vec<f64> = parts.map(unsigned_number).collect::<Option<_>>()?;
        let (_, larger_units) = parts.split_last()?;
        let is_well_formed = parts.len() <= 3
            && larger_units.iter().all(|part| part.fract() == 0.0)
            && parts[1..].iter().all(|&part| part < 60.0)
            && !(has_minus && matches!(letter, Some('N' | 'E')));
        let size: f64 =
            parts.iter().zip([1.0, 60.0, 3_600.0]).map(|(part, per_degree)| part / per_degree).sum();
        let is_negative = has_minus || matches!(letter, Some('S' | 'W'));
        is_well_formed.then_some(Self {
            degrees: if is_negative { -size } else { size },
            is_longitude: letter.map(|letter| matches!(letter, 'E' | 'W')),
        })
    }
}

fn unsigned_number(text: &str) -> Option<f64> {
    let is_plain = text.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',');
    if is_plain { text.replace(',', ".").parse().ok() } else { None }
}

/// The two angles of a cell, in the order written. They may stand in brackets at the end of an address.
pub(in crate::formats) fn pair_of_angles(cell: &str) -> Option<[Angle; 2]> {
    let bracketed = cell.strip_suffix([')', ']']).and_then(|text| text.rsplit_once(['(', '[']));
    let pair = bracketed.map_or(cell, |(_, inner)| inner).trim();
    // Whole numbers could be anything, such as a decimal comma's two halves.
    let has_decimal_commas = pair.contains(';');
    let angle = |text: &str| {
        let has_fraction = text.contains(['.', '°', 'º']) || (has_decimal_commas && text.contains(','));
        if has_fraction { Angle::parse(text) } else { None }
    };
    let split_at = |(place, separator): (usize, &str)| {
        let first = angle(&pair[..place])?;
        let second = angle(&pair[place + separator.len()..])?;
        let are_alike = first.is_longitude.map(|is_longitude| !is_longitude) == second.is_longitude;
        are_alike.then_some([first, second])
    };
    const LONGEST_PAIR: usize = 80;
    if pair.len() > LONGEST_PAIR {
        return None;
    }
    let angles =
        [';', ',', ' '].into_iter().find_map(|separator| pair.match_indices(separator).find_map(split_at))?;
    let [smaller, larger] =
        [f64::min, f64::max].map(|pick| pick(angles[0].degrees.abs(), angles[1].degrees.abs()));
    (smaller <= 90.0 && larger <= 180.0).then_some(angles)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_read_in_every_usual_spelling() {
        for text in [
            "46.5,-93.25",
            "1 Mill Road\nAsh, ZZ\n(46.5, -93.25)",
            "46°30'N 93°15'0\"W",
            "N 46° 30', W 93° 15'",
            "46,5; -93,25",
            "46.5 -93.25",
        ] {
            assert_eq!(
                pair_of_angles(text).map(|pair| pair.map(|angle| angle.degrees)),
                Some([46.5, -93.25]),
                "{text}"
            );
        }
        for text in [
            "46,5",
            "1,234.5",
            "1.234,5",
            "12, 14",
            "46°61'N 9°E",
            "46.5N 47.5N",
            "95.5, 96.5",
            "-46.5N 9.5E",
        ] {
            assert_eq!(pair_of_angles(text), None, "{text}");
        }
    }
}
