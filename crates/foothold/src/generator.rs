//! Seeded instances. Links name them by their settings, so the output must never change.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result, excerpt, refuse};
use crate::model::limits::{MAX_CUSTOMERS, check_counts, check_size};
use crate::model::{Instance, Metric, Point, Role};
use crate::names::named_enum;
use crate::support::random::{Random, Stream};

const SIDE: f64 = 7_000.0;

named_enum! {
    /// How generated points are spread over a square of side 7,000.
    #[derive(Default)]
    Shape, "shape" {
        /// Evenly at random.
        #[default]
        Uniform = "uniform",
        /// In a few towns of different sizes.
        Clusters = "clusters",
        /// On a square grid.
        Grid = "grid",
        /// At equal steps along one line.
        Street = "street",
    }
}

/// The settings of a generated instance. Written as in `uniform,100,0,200,1`: the fields in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// How the points are spread.
    pub shape: Shape,
    /// The number of customers.
    pub customers: usize,
    /// The number of separate candidate sites, spread alike; or 0 to make every customer a site.
    pub sites: usize,
    /// Weights are whole numbers from 1 to this. The positions don't depend on it.
    pub max_weight: u32,
    /// The seed.
    pub seed: u64,
}

impl Default for Generator {
    fn default() -> Self {
        Self { shape: Shape::Uniform, customers: 100, sites: 0, max_weight: 200, seed: 1 }
    }
}

impl Generator {
    /// The instance, the same on every machine and in every release.
    ///
    /// # Errors
    /// If a count or the largest weight is out of range.
    pub fn generate(&self) -> Result<Instance> {
        if self.customers == 0 || self.max_weight == 0 {
            refuse!("the number of customers and the largest weight must be at least 1");
        }
        let sites = if self.sites == 0 { self.customers } else { self.sites };
        check_counts(self.customers, sites, 0).and(check_size(self.customers, sites)).map_err(|error| {
            if self.customers <= MAX_CUSTOMERS {
                error.advise("ask for a smaller number of separate sites")
            } else {
                error
            }
        })?;
        let mut random = Random::new(self.seed, Stream::Positions);
        let mut weights = Random::new(self.seed, Stream::Weights);
        let towns: Vec<[f64; 3]> = match self.shape {
            Shape::Clusters => (0..6)
                .map(|_| {
                    [0.15 + 0.7 * random.unit(), 0.15 + 0.7 * random.unit(), 0.04 + 0.07 * random.unit()]
                })
                .collect(),
            _ => Vec::new(),
        };
        let customer_role = if self.sites == 0 { Role::Both } else { Role::Customer };
        let mut points = Vec::new();
        for (count, role) in [(self.customers, customer_role), (self.sites, Role::Site)] {
            for index in 0..count {
                let [x, y] =
                    self.place(index, count, &towns, &mut random).map(|share| (share * SIDE).round() + 0.0);
                let weight = if role.is_customer() { 1 + weights.below(self.max_weight as usize) } else { 1 };
                points.push(Point::new(x, y, weight as f64).with_role(role));
            }
        }
        Instance::new(
            format!("{}-{}-seed-{}", self.shape, self.customers, self.seed),
            points,
            Metric::Euclidean,
        )
    }

    /// A position in the unit square, or just outside it.
    fn place(&self, index: usize, count: usize, towns: &[[f64; 3]], random: &mut Random) -> [f64; 2] {
        // Whole steps, so that equal spacing survives the rounding and ties stay ties.
        let step = |place: usize, places: usize| {
            (place as f64 + 0.5) * (SIDE / 2.0 / places as f64).floor().max(1.0) * 2.0 / SIDE
        };
        match self.shape {
            Shape::Uniform => [random.unit(), random.unit()],
            Shape::Clusters => {
                let [x, y, spread] = towns[random.below(towns.len())];
                [x, y].map(|centre| {
                    centre + spread * (random.unit() + random.unit() + random.unit() - 1.5) * 2.0
                })
            }
            Shape::Grid => {
                let side = (count - 1).isqrt() + 1;
                [step(index % side, side), step(index / side, side)]
            }
            Shape::Street => [step(index, count), 0.0],
        }
    }
}

impl fmt::Display for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{},{},{}", self.shape, self.customers, self.sites, self.max_weight, self.seed)
    }
}

impl FromStr for Generator {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let wrong = || {
            Error::new(format!(
                "a generator is written SHAPE,CUSTOMERS,SITES,MAX_WEIGHT,SEED, found \"{}\"",
                excerpt(text)
            ))
        };
        let [shape, customers, sites, max_weight, seed] = text.split(',').collect::<Vec<_>>()[..] else {
            return Err(wrong());
        };
        Ok(Self {
            shape: shape.parse()?,
            customers: customers.parse().map_err(|_| wrong())?,
            sites: sites.parse().map_err(|_| wrong())?,
            max_weight: max_weight.parse().map_err(|_| wrong())?,
            seed: seed.parse().map_err(|_| wrong())?,
        })
    }
}
