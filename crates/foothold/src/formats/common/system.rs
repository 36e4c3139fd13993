//! Coordinate systems: what a file says that its numbers are.

use super::projection::Projection;
use crate::error::{Result, excerpt, refuse};

/// The codes of geographic systems in degrees, from IOGP's EPSG dataset 11.022, and Esri's two ranges.
const GEOGRAPHIC: &str = include_str!("geographic.txt");
/// Geographic systems in grads, which count from Paris.
const IN_GRADS: [u32; 9] = [4807, 4810, 4811, 4816, 4819, 4821, 4901, 4902, 7400];
const PARIS: f64 = 2.337_229_17;
const WEB_MERCATOR: [u32; 5] = [3857, 3785, 900_913, 102_100, 102_113];
/// The other geographic systems that don't count from Greenwich, by their meridians.
const MERIDIANS: [(&[u32], f64); 11] = [
    (&[4801], 7.439_583),
    (&[4802], -74.080_917),
    (&[4803, 4904], -9.131_906),
    (&[4804, 4808, 4813, 4820], 106.807_719),
    (&[4805, 4818], -17.666_667),
    (&[4806], 12.452_333),
    (&[4809], 4.367_975),
    (&[4814], 18.058_278),
    (&[4815], 23.716_338),
    (&[4817], 10.722_917),
    (&[4903], -3.687_375),
];
const MERCATOR_RADIUS: f64 = 6_378_137.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Unit {
    #[default]
    AsGiven,
    Grads,
    /// Degrees from a meridian, which lies this far east of Greenwich.
    FromMeridian(f64),
    Mercator,
}

/// By default a plane, of which nothing is known.
#[derive(Clone, Default, PartialEq)]
pub(in crate::formats) struct System {
    pub in_degrees: bool,
    /// Whether the file says what its numbers are.
    pub is_known: bool,
    /// What an export should call it. None for WGS 84, and for positions that have been converted.
    pub name: Option<String>,
    code: Option<u32>,
    unit: Unit,
}

impl System {
    pub fn degrees() -> Self {
        Self { in_degrees: true, is_known: true, ..Self::default() }
    }

    /// From an identifier such as `urn:ogc:def:crs:EPSG::25832`, well-known text, or a PROJ string.
    pub fn named(name: &str) -> Self {
        let name = name.trim();
        let upper = name.to_uppercase().replace([' ', '-'], "_");
        let has = |words: &[&str]| words.iter().any(|word| upper.contains(word));
        let is_text = upper.contains('[');
        let code = if !is_text {
            number_at_end(&upper)
        } else if has(&["AUTHORITY[", "ID["]) {
            upper.strip_suffix("]]").and_then(last_code)
        } else {
            None
        };
        let is_projected = has(&["PROJCS[", "PROJCRS[", "PROJECTEDCRS["]);
        let is_geographic = if is_text {
            !is_projected && has(&["GEOGCS[", "GEOGCRS[", "GEODCRS[", "GEOGRAPHICCRS["])
        } else {
            has(&["CRS84", "CRS83", "CRS27", "CRS:84", "=LONGLAT"])
                || ["WGS84", "WGS_84"].contains(&&*upper)
                || code.is_some_and(is_geographic)
        };
        let by_code = MERIDIANS
            .iter()
            .find(|(codes, _)| code.is_some_and(|code| codes.contains(&code)))
            .map(|known| known.1);
        let meridian =
            argument(name, "PRIMEM[", 1).and_then(|degrees| degrees.parse().ok()).or(by_code).unwrap_or(0.0);
        let converted = |unit| Self { unit, ..Self::degrees() };
        match code {
            Some(code) if WEB_MERCATOR.contains(&code) => converted(Unit::Mercator),
            _ if !is_geographic
                && has(&[
                    "PSEUDO_MERCATOR",
                    "AUXILIARY_SPHERE",
                    "WEB_MERCATOR",
                    "GOOGLE",
                    "SPHERICAL_MERCATOR",
                    "POPULAR_VISUALISATION",
                    "=WEBMERC",
                ]) =>
            {
                converted(Unit::Mercator)
            }
            _ if code.is_some_and(|code| IN_GRADS.contains(&code))
                || (is_geographic && has(&["UNIT[\"GRAD"])) =>
            {
                converted(Unit::Grads)
            }
            _ if is_geographic && meridian != 0.0 => converted(Unit::FromMeridian(meridian)),
            _ if is_geographic
                && (code == Some(4326)
                    || has(&["CRS84", "WGS84", "WGS_84", "WGS_1984"]) && !has(&["TOWGS84"])) =>
            {
                Self::degrees()
            }
            _ if upper == "PLANAR" || upper.starts_with("LOCAL_CS[") => {
                Self { is_known: true, ..Self::default() }
            }
            _ => Self {
                in_degrees: is_geographic,
                is_known: is_geographic || is_projected,
                name: Some(name.to_owned()),
                code,
                unit: Unit::AsGiven,
            },
        }
    }

    /// The system that a user names by its EPSG code.
    pub fn declared(code: &str) -> Result<Self> {
        let number = code.trim().to_uppercase().trim_start_matches("EPSG:").parse::<u32>();
        let system = number.map(|number| Self::named(&format!("EPSG:{number}")));
        match system {
            Ok(system) if system.in_degrees || system.projection().is_some() => {
                Ok(Self { is_known: true, ..system })
            }
            _ => refuse!(
                "\"{}\" is no known EPSG code, such as 27700: save the file in degrees from a GIS instead",
                excerpt(code)
            ),
        }
    }

    /// The way to degrees on WGS 84, if the system is another and that way is known.
    pub fn projection(&self) -> Option<Projection> {
        Projection::new(self.code, self.name.as_deref()?)
    }

    /// Whether the user's word may replace it: the file names no system, or one that can't be put on the globe exactly.
    pub fn is_open_to_correction(&self) -> bool {
        !self.in_degrees && !self.projection().is_some_and(|projection| projection.knows_datum())
    }

    /// Whether the two have one name or one code.
    pub fn is_called_like(&self, other: &Self) -> bool {
        self.name == other.name || (self.code.is_some() && self.code == other.code)
    }

    /// A position as the file has it, as the instance will.
    pub(in crate::formats) fn convert(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        match self.unit {
            Unit::AsGiven => [x, y],
            Unit::Grads => [0.9 * x + PARIS, 0.9 * y],
            Unit::FromMeridian(meridian) => [x + meridian, y],
            Unit::Mercator => {
                [x / MERCATOR_RADIUS, libm::atan(libm::sinh(y / MERCATOR_RADIUS))].map(f64::to_degrees)
            }
        }
    }

    /// Whether the file's own numbers are longitudes, which wrap round.
    pub(in crate::formats) fn wraps(&self) -> bool {
        self.in_degrees && self.unit == Unit::AsGiven
    }

    /// What the reading says of it, if anything.
    pub(in crate::formats) fn account(&self) -> Option<String> {
        match self.unit {
            Unit::Mercator => Some("Web Mercator is turned back into degrees".into()),
            Unit::Grads => Some("grads from Paris are turned into degrees".into()),
            Unit::FromMeridian(meridian) => {
                Some(format!("longitudes from the meridian at {meridian:.4}° are counted from Greenwich"))
            }
            Unit::AsGiven if self.in_degrees => self.title().map(|title| format!("degrees in {title}")),
            Unit::AsGiven => None,
        }
    }

    pub fn title(&self) -> Option<String> {
        let name = self.name.as_deref()?;
        let from_code = || self.code.map(|code| format!("EPSG:{code}"));
        Some(name.split('"').nth(1).map(excerpt).or_else(from_code).unwrap_or_else(|| excerpt(name)))
    }

    /// For a message about two files.
    pub fn describe(&self) -> String {
        let title = self.title().or((self.unit == Unit::Mercator).then(|| "from Web Mercator".into()));
        let kind = if self.in_degrees { "longitude and latitude" } else { "x and y" };
        title.map_or(kind.to_owned(), |title| format!("{kind} ({title})"))
    }
}

fn is_geographic(code: u32) -> bool {
    GEOGRAPHIC.split_whitespace().any(|range| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        first.parse().is_ok_and(|first| code >= first) && last.parse().is_ok_and(|last| code <= last)
    })
}

/// Of a compound system, the first part is the horizontal one.
fn number_at_end(name: &str) -> Option<u32> {
    let horizontal = name
        .split(',')
        .find(|part| part.contains(|c: char| c.is_ascii_digit()))?
        .trim_start_matches('+')
        .split('+')
        .next()?;
    horizontal.rsplit([':', '/', '#']).next()?.parse().ok()
}

/// The code of the whole system stands last, as in `AUTHORITY["EPSG","25832"]]`.
fn last_code(text: &str) -> Option<u32> {
    let (before, code) = text.rsplit_once(',').filter(|(before, _)| before.ends_with("\"EPSG\""))?;
    let depth = before.matches('[').count().checked_sub(before.matches(']').count())?;
    if depth == 2 { code.trim_matches('"').parse().ok() } else { None }
}

/// One of the arguments of a keyword in well-known text.
fn argument<'a>(text: &'a str, keyword: &str, index: usize) -> Option<&'a str> {
    Some(text.split_once(keyword)?.1.split([',', ']']).nth(index)?.trim().trim_matches('"'))
}

/// If the positions look like degrees: which axis has the longitudes, and which the latitudes.
///
/// Degrees have fractions and a narrow range. Planar numbers like those mostly start near 0 on both axes.
pub(in crate::formats) fn look_like_degrees(positions: &[[f64; 2]]) -> Option<[usize; 2]> {
    let along = |axis: usize| positions.iter().map(move |position| position[axis]);
    let [low, high] =
        [f64::min, f64::max].map(|pick| [0, 1].map(|axis| along(axis).reduce(pick).unwrap_or(0.0)));
    let fits = |axis: usize, limit: f64| low[axis] >= -limit && high[axis] <= limit;
    let starts_at_zero = (0..2).all(|axis| {
        low[axis].abs() <= 0.25 * (high[axis] - low[axis]) || (low[axis] >= 0.0 && high[axis] <= 1.0)
    });
    let has_fractions =
        (0..2).all(|axis| 2 * along(axis).filter(|value| value.fract() != 0.0).count() > positions.len());
    let [lon, lat] = if fits(1, 90.0) { [0, 1] } else { [1, 0] };
    (!starts_at_zero && has_fractions && fits(lon, 180.0) && fits(lat, 90.0)).then_some([lon, lat])
}
