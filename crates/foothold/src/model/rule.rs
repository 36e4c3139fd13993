//! Customer choice rules. Each rises with the distance to the leader and falls with the distance to
//! the follower, and that is all the solvers assume.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::instance::Instance;
use super::limits::{check_non_negative, check_positive};
use super::metric::Metric;
use crate::error::{Error, Result, excerpt, refuse};
use crate::random::{Random, Stream};

const TIE: f64 = 1e-10;

/// How a customer splits its demand between the firms. Written as in `binary:0.5`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Rule {
    /// The nearer firm takes all.
    Binary {
        /// The follower's fraction on a tie, from 0 to 1.
        mu: f64,
    },
    /// A piecewise quadratic S-curve in the difference of the distances, from −α·ρ to β·ρ, where ρ
    /// is the mean difference between a customer's distances to two sites.
    SShaped {
        /// α, at least 0.
        alpha: f64,
        /// β, above 0.
        beta: f64,
    },
    /// The S-curve, with α and β drawn for each customer from [0.01, 0.25].
    SShapedRandom,
    /// The S-curve, with each customer's own α and β.
    SShapedFile,
    /// In proportion to 1/(d + 1).
    Inverse,
    /// In proportion to exp(−β·d).
    Logit {
        /// β, above 0.
        beta: f64,
    },
}

impl Default for Rule {
    fn default() -> Self {
        Self::Binary { mu: 0.5 }
    }
}

impl Rule {
    pub(crate) fn check(self) -> Result<Self> {
        match self {
            Self::Binary { mu } if !(0.0..=1.0).contains(&mu) => {
                refuse!("the binary rule's MU lies between 0 and 1, found {mu}")
            }
            Self::SShaped { alpha, beta } => {
                check_non_negative("the S-curve's ALPHA", alpha)?;
                check_positive("the S-curve's BETA", beta)?;
            }
            Self::Logit { beta } => drop(check_positive("the logit rule's BETA", beta)?),
            _ => {}
        }
        Ok(self)
    }

    /// The follower's fraction at the given distances to each firm, for drawing the rule. `rho` is
    /// the instance's ρ. A rule that differs by customer is shown at the middle of [0.01, 0.25].
    pub fn sample(self, to_leader: f64, to_follower: f64, rho: f64) -> f64 {
        let choice = match self {
            Self::Binary { mu } => Choice::Binary { mu, tie: Tie { slack: 0.0, factor: 1.0 } },
            Self::SShaped { alpha, beta } => Choice::Curves(vec![(-alpha * rho, beta * rho)]),
            Self::SShapedRandom | Self::SShapedFile => Choice::Curves(vec![(-0.13 * rho, 0.13 * rho)]),
            Self::Inverse => Choice::Inverse,
            Self::Logit { beta } => Choice::Logit { beta },
        };
        choice.fraction(0, to_leader, to_follower)
    }
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let lower = text.trim().to_ascii_lowercase();
        let (name, arguments) = lower.split_once(':').unwrap_or((&lower, ""));
        let arguments: Vec<&str> = arguments.split_terminator(',').map(str::trim).collect();
        let number = |argument: &str| {
            let cause =
                || format!("\"{}\" in the rule \"{}\" is not a number", excerpt(argument), excerpt(text));
            argument.parse::<f64>().map_err(|_| Error::new(cause()))
        };
        match (name, arguments.as_slice()) {
            ("binary", []) => Self::default(),
            ("binary", [mu]) => Self::Binary { mu: number(mu)? },
            ("s-shaped", ["random"]) => Self::SShapedRandom,
            ("s-shaped", ["file"]) => Self::SShapedFile,
            ("s-shaped", [width]) => Self::SShaped { alpha: number(width)?, beta: number(width)? },
            ("s-shaped", [alpha, beta]) => Self::SShaped { alpha: number(alpha)?, beta: number(beta)? },
            ("inverse", []) => Self::Inverse,
            ("logit", [beta]) => Self::Logit { beta: number(beta)? },
            _ => {
                let forms = [
                    "binary:MU",
                    "s-shaped:ALPHA[,BETA]",
                    "s-shaped:random",
                    "s-shaped:file",
                    "inverse",
                    "logit:BETA",
                ];
                return Err(crate::names::unknown("rule", text, &forms));
            }
        }
        .check()
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Binary { mu } => format!("binary:{mu}"),
            Self::SShaped { alpha, beta } if alpha == beta => format!("s-shaped:{alpha}"),
            Self::SShaped { alpha, beta } => format!("s-shaped:{alpha},{beta}"),
            Self::SShapedRandom => "s-shaped:random".into(),
            Self::SShapedFile => "s-shaped:file".into(),
            Self::Inverse => "inverse".into(),
            Self::Logit { beta } => format!("logit:{beta}"),
        })
    }
}

impl TryFrom<String> for Rule {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Rule> for String {
    fn from(rule: Rule) -> Self {
        rule.to_string()
    }
}

/// When two distances count as equal.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tie {
    slack: f64,
    factor: f64,
}

impl Tie {
    /// Computed distances err by a share of the largest. Given ones may hold a huge filler, so each pair sets its own scale.
    fn new(instance: &Instance, largest: f64) -> Self {
        match instance.metric() {
            Metric::Matrix(_) => Self { slack: 0.0, factor: 1.0 - TIE },
            _ => Self { slack: TIE * largest, factor: 1.0 },
        }
    }

    /// Of two distances that are out of reach, neither is nearer.
    #[inline(always)]
    fn is_nearer(self, distance: f64, than: f64) -> bool {
        distance + self.slack < than * self.factor
    }
}

/// A rule fitted to one instance.
#[derive(Debug)]
pub(crate) enum Choice {
    Binary {
        mu: f64,
        tie: Tie,
    },
    /// Where each customer's curve starts and ends.
    Curves(Vec<(f64, f64)>),
    Inverse,
    Logit {
        beta: f64,
    },
}

impl Choice {
    pub fn new(rule: Rule, instance: &Instance, seed: u64, largest: f64, rho: f64) -> Result<Self> {
        let tie = Tie::new(instance, largest);
        let widths: Vec<(f64, f64)> = match rule.check()? {
            Rule::Binary { mu } => return Ok(Self::Binary { mu, tie }),
            Rule::Inverse => return Ok(Self::Inverse),
            Rule::Logit { beta } => return Ok(Self::Logit { beta }),
            Rule::SShaped { alpha, beta } => vec![(alpha, beta); instance.customers().len()],
            Rule::SShapedRandom => {
                let mut random = Random::new(seed, Stream::Curves);
                let mut draw = || 0.01 + 0.24 * random.unit();
                instance.customers().map(|_| (draw(), draw())).collect()
            }
            Rule::SShapedFile => widths_from_file(instance)?,
        };
        if rho == 0.0 {
            return Ok(Self::Binary { mu: 0.5, tie });
        }
        Ok(Self::Curves(widths.into_iter().map(|(alpha, beta)| (-alpha * rho, beta * rho)).collect()))
    }

    /// The fraction of a customer's demand that goes to the follower.
    #[inline(always)]
    pub fn fraction(&self, customer: usize, to_leader: f64, to_follower: f64) -> f64 {
        // Two firms that are both out of reach tie.
        let delta = || if to_leader == to_follower { 0.0 } else { to_leader - to_follower };
        match self {
            Self::Binary { mu, tie } => {
                let short_of_a_win = if tie.is_nearer(to_leader, to_follower) { 0.0 } else { *mu };
                if tie.is_nearer(to_follower, to_leader) { 1.0 } else { short_of_a_win }
            }
            Self::Curves(ends) => s_curve(delta(), ends[customer]),
            Self::Inverse if to_leader.is_infinite() => {
                if to_follower.is_infinite() {
                    0.5
                } else {
                    1.0
                }
            }
            Self::Inverse => (to_leader + 1.0) / (to_leader + to_follower + 2.0),
            Self::Logit { beta } => 1.0 / (1.0 + libm::exp(-beta * delta())),
        }
    }

    /// Whether the rule can't tell two distances apart.
    #[inline(always)]
    pub fn ties(&self, near: f64, far: f64) -> bool {
        near == far || matches!(self, Self::Binary { tie, .. } if !tie.is_nearer(near, far))
    }

    /// For a rule that only ever gives 0, 1 or one fraction between: that fraction.
    pub fn only_fraction(&self) -> Option<f64> {
        match self {
            Self::Binary { mu, .. } => Some(*mu),
            _ => None,
        }
    }
}

#[inline(always)]
fn s_curve(delta: f64, (start, end): (f64, f64)) -> f64 {
    if delta <= start {
        0.0
    } else if delta > end {
        1.0
    } else if delta <= (start + end) / 2.0 {
        let rise = (delta - start) / (end - start);
        2.0 * rise * rise
    } else {
        let rest = (delta - end) / (end - start);
        1.0 - 2.0 * rest * rest
    }
}

fn widths_from_file(instance: &Instance) -> Result<Vec<(f64, f64)>> {
    let widths = instance.customers().map(|customer| {
        let index = instance.customer_point(customer);
        let point = &instance.points()[index];
        point.alpha.zip(point.beta).ok_or_else(|| {
            let label = excerpt(instance.label(index));
            Error::new(format!(
                "s-shaped:file needs alpha and beta columns, and customer \"{label}\" lacks a value"
            ))
        })
    });
    widths.collect()
}
