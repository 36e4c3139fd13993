//! An instance as bytes, lossless and laid out to compress well. Version 1 is a `Packed`.
//! Version 2 adds an `Extension` after it where one is needed, which a reader of version 1 never looks at.
//! Version 3 adds a `SecondExtension` after that, and version 4 the way to travel.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::model::limits::check_points;
use crate::model::{Details, Instance, Metric, OpenTo, Point, Role};

/// Ends each text. It never occurs in UTF-8.
const END: u8 = 0xff;
const ROLES: [Role; 5] = [Role::Both, Role::Customer, Role::Site, Role::Leader, Role::Follower];
const OPEN_TO: [OpenTo; 3] = [OpenTo::Both, OpenTo::Leader, OpenTo::Follower];
const METRICS: [Metric; 6] = [
    Metric::Euclidean,
    Metric::GreatCircle,
    Metric::TsplibRounded,
    Metric::TsplibCeiling,
    Metric::TsplibAtt,
    Metric::TsplibGeo,
];
const MATRIX: u8 = METRICS.len() as u8;
const SPARSE: u8 = MATRIX + 1;
const HAS_POSITION: u8 = 8;
const HAS_ALPHA: u8 = 16;
const HAS_BETA: u8 = 32;
const HAS_ATTRACTIVENESS: u8 = 64;
/// Stands for an infinite distance, so that the others still pack as short decimals.
const OUT_OF_REACH: f64 = -1.0;
/// In place of the number of decimals: the integers are the floats' bits.
const RAW: u8 = 255;

#[derive(Serialize, Deserialize)]
struct Packed {
    name: String,
    /// An index into `METRICS`, or `MATRIX` or `SPARSE`.
    metric: u8,
    /// For each point, its index in `ROLES` plus its `HAS_` bits.
    flags: Vec<u8>,
    ids: Vec<u8>,
    names: Vec<u8>,
    /// x, y, weight, alpha and beta, of the points that have them; then the given distances.
    columns: [Numbers; 6],
}

#[derive(Default, Serialize, Deserialize)]
struct Extension {
    details: Details,
    attractiveness: Numbers,
}

#[derive(Default, Serialize, Deserialize)]
struct SecondExtension {
    /// Of sparse distances: how many each row has, and their columns.
    lengths: Numbers,
    columns: Numbers,
    /// For each point, its index in `OPEN_TO`.
    open_to: Vec<u8>,
}

impl SecondExtension {
    fn of(instance: &Instance) -> Self {
        let rows = if let Metric::Sparse(rows) = instance.metric() { &rows[..] } else { &[] };
        Self {
            open_to: instance
                .points()
                .iter()
                .map(|point| OPEN_TO.iter().position(|&other| other == point.open_to).unwrap_or(0) as u8)
                .collect(),
            lengths: Numbers::pack(&rows.iter().map(|row| row.len() as f64).collect::<Vec<_>>()),
            columns: Numbers::pack(&rows.iter().flatten().map(|pair| pair.0.into()).collect::<Vec<_>>()),
        }
    }

    fn sparse(&self, distances: impl Iterator<Item = f64>) -> Option<Metric> {
        let mut pairs = self.columns.unpack().map(|column| column as u32).zip(distances);
        let row = |length: f64| (0..length as usize).map(|_| pairs.next()).collect::<Option<Vec<_>>>();
        self.lengths.unpack().map(row).collect::<Option<_>>().map(Metric::Sparse)
    }
}

/// The next extension, which may have been left out.
fn take_extension<T: Default + DeserializeOwned>(bytes: &[u8]) -> Option<(T, &[u8])> {
    if bytes.is_empty() { Some((T::default(), bytes)) } else { postcard::take_from_bytes(bytes).ok() }
}

/// Each number is (`offset` + an integer) / 10^`decimals`. The integers' lowest bytes come first, then their next.
#[derive(Default, Serialize, Deserialize)]
struct Numbers {
    decimals: u8,
    offset: i64,
    width: u8,
    planes: Vec<u8>,
}

/// Exact up to 10^22, unlike `powi`, whose rounding is the platform's.
fn power_of_ten(decimals: u8) -> f64 {
    (0..decimals).fold(1.0, |power, _| power * 10.0)
}

impl Numbers {
    fn pack(values: &[f64]) -> Self {
        let as_integer = |value: f64, power: f64| (value * power).round() as i64;
        let fits = |&decimals: &u8| {
            let power = power_of_ten(decimals);
            values.iter().all(|&value| {
                (value * power).abs() < 1e15
                    && (as_integer(value, power) as f64 / power).to_bits() == value.to_bits()
            })
        };
        let decimals = (0..=15).find(fits).unwrap_or(RAW);
        let power = power_of_ten(decimals);
        let integers = values
            .iter()
            .map(|&value| if decimals == RAW { value.to_bits() as i64 } else { as_integer(value, power) });
        let offset = if decimals == RAW { 0 } else { integers.clone().min().unwrap_or(0) };
        let integers: Vec<u64> = integers.map(|integer| (integer - offset) as u64).collect();
        let width =
            integers.iter().max().and_then(|largest| largest.checked_ilog2()).map_or(1, |bit| bit / 8 + 1);
        let planes = (0..width)
            .flat_map(|plane| integers.iter().map(move |integer| (integer >> (8 * plane)) as u8))
            .collect();
        Self { decimals, offset, width: width as u8, planes }
    }

    fn len(&self) -> usize {
        if (1..=8).contains(&self.width) { self.planes.len() / usize::from(self.width) } else { 0 }
    }

    fn unpack(&self) -> impl Iterator<Item = f64> {
        let count = self.len();
        let power = power_of_ten(self.decimals);
        (0..count).map(move |index| {
            let integer = (0..usize::from(self.width))
                .fold(0, |sum, plane| sum | u64::from(self.planes[plane * count + index]) << (8 * plane));
            if self.decimals == RAW {
                f64::from_bits(integer)
            } else {
                self.offset.wrapping_add(integer as i64) as f64 / power
            }
        })
    }
}

impl Instance {
    /// The instance in the compact, lossless form that links compress. Every later release reads it.
    pub fn to_bytes(&self) -> Vec<u8> {
        let points = self.points();
        let column =
            |of: fn(&Point) -> Option<f64>| Numbers::pack(&points.iter().filter_map(of).collect::<Vec<_>>());
        let texts =
            |of: fn(&Point) -> &str| points.iter().flat_map(|point| of(point).bytes().chain([END])).collect();
        let flags = |point: &Point| {
            let has = [
                (point.position.is_some(), HAS_POSITION),
                (point.alpha.is_some(), HAS_ALPHA),
                (point.beta.is_some(), HAS_BETA),
                (point.attractiveness.is_some(), HAS_ATTRACTIVENESS),
            ];
            let role = ROLES.iter().position(|&role| role == point.role).unwrap_or(0) as u8;
            has.into_iter().filter(|(has, _)| *has).fold(role, |flags, (_, bit)| flags | bit)
        };
        let matrix: Vec<f64> =
            self.metric().given_distances().map(|d| if d.is_finite() { d } else { OUT_OF_REACH }).collect();
        let metric = match self.metric() {
            Metric::Matrix(_) => MATRIX,
            Metric::Sparse(_) => SPARSE,
            metric => METRICS.iter().position(|other| other == metric).unwrap_or(0) as u8,
        };
        let packed = Packed {
            name: self.name().to_owned(),
            metric,
            flags: points.iter().map(flags).collect(),
            ids: texts(|point| &point.id),
            names: texts(|point| &point.name),
            columns: [
                column(|point| Some(point.position?[0])),
                column(|point| Some(point.position?[1])),
                column(|point| Some(point.weight)),
                column(|point| point.alpha),
                column(|point| point.beta),
                Numbers::pack(&matrix),
            ],
        };
        let extension = Extension {
            details: self.details().clone(),
            attractiveness: column(|point| point.attractiveness),
        };
        let bytes = match self.version() {
            4.. => postcard::to_allocvec(&(packed, extension, SecondExtension::of(self), self.travel())),
            3 => postcard::to_allocvec(&(packed, extension, SecondExtension::of(self))),
            _ if self.is_extended() => postcard::to_allocvec(&(packed, extension)),
            _ => postcard::to_allocvec(&packed),
        };
        bytes.expect("every field has a known length")
    }

    /// Whether it holds anything that version 1 has no field for.
    pub(super) fn is_extended(&self) -> bool {
        !self.details().is_empty() || self.points().iter().any(|point| point.attractiveness.is_some())
    }

    /// The oldest version whose reader would neither refuse it, nor give another answer or another map.
    pub(super) fn version(&self) -> u32 {
        let has_details = !Details { system: None, ..self.details().clone() }.is_empty();
        match self.metric() {
            _ if self.travel().is_some() => 4,
            Metric::Sparse(_) => 3,
            _ if self.points().iter().any(|point| !point.open_to.is_both()) => 3,
            Metric::Matrix(distances) if distances.contains(&f64::INFINITY) => 2,
            _ if has_details => 2,
            _ => 1,
        }
    }

    /// The instance that [`Self::to_bytes`] wrote.
    ///
    /// # Errors
    /// If the bytes are cut off or corrupt.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let corrupt = || Error::new("the instance's data is corrupt");
        let (packed, rest): (Packed, _) = postcard::take_from_bytes(bytes).map_err(|_| corrupt())?;
        let (Extension { details, attractiveness }, rest) = take_extension(rest).ok_or_else(corrupt)?;
        let (second, rest): (SecondExtension, _) = take_extension(rest).ok_or_else(corrupt)?;
        let (travel, _) = take_extension(rest).ok_or_else(corrupt)?;
        let mut open_to = second.open_to.iter().map(|&index| usize::from(index));
        let mut sizes = attractiveness.unpack();
        check_points(packed.flags.len())?;
        let [mut x, mut y, mut weights, mut alphas, mut betas, matrix] =
            packed.columns.each_ref().map(Numbers::unpack);
        let [mut ids, mut names] = [&packed.ids, &packed.names]
            .map(|texts| texts.split(|&byte| byte == END).map(|text| String::from_utf8(text.to_vec()).ok()));
        let point = |&flags: &u8| {
            let has = |bit: u8| flags & bit != 0;
            Some(Point {
                id: ids.next()??,
                name: names.next()??,
                position: if has(HAS_POSITION) { Some([x.next()?, y.next()?]) } else { None },
                weight: weights.next()?,
                role: *ROLES.get(usize::from(flags & 7))?,
                alpha: if has(HAS_ALPHA) { Some(alphas.next()?) } else { None },
                beta: if has(HAS_BETA) { Some(betas.next()?) } else { None },
                attractiveness: if has(HAS_ATTRACTIVENESS) { Some(sizes.next()?) } else { None },
                open_to: *OPEN_TO.get(open_to.next().unwrap_or(0))?,
            })
        };
        let points: Vec<Point> = packed.flags.iter().map(point).collect::<Option<_>>().ok_or_else(corrupt)?;
        let count = |test: fn(Role) -> bool| points.iter().filter(|point| test(point.role)).count();
        let customers = count(Role::is_customer);
        let destinations = count(Role::is_destination);
        let metric = match METRICS.get(usize::from(packed.metric)) {
            Some(metric) => metric.clone(),
            None if packed.metric == SPARSE && second.lengths.len() == customers => {
                second.sparse(matrix).ok_or_else(corrupt)?
            }
            None if packed.metric == MATRIX
                && packed.columns[5].len() == customers.saturating_mul(destinations) =>
            {
                Metric::Matrix(matrix.map(|d| if d == OUT_OF_REACH { f64::INFINITY } else { d }).collect())
            }
            None => return Err(corrupt()),
        };
        Self::new(packed.name, points, metric)?.with_details(Details { travel, ..details })
    }
}
