//! Customer choice rules, as users write them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, excerpt, refuse};
use crate::model::instance::limits::{check_non_negative, check_positive};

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
    /// Huff's gravity model: every store pulls with its attractiveness over (d + offset)^λ.
    Huff {
        /// λ, above 0.
        lambda: f64,
        /// At least 0. It keeps the pull of a store next door finite.
        offset: f64,
    },
    /// Multinomial logit: every store pulls with its attractiveness times exp(−β·d).
    Mnl {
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
            Self::Huff { lambda, offset } => {
                check_positive("the Huff rule's LAMBDA", lambda)?;
                check_non_negative("the Huff rule's OFFSET", offset)?;
            }
            Self::Mnl { beta } => drop(check_positive("the multinomial logit's BETA", beta)?),
            _ => {}
        }
        Ok(self)
    }

    /// Whether every store pulls on a customer. Under the other rules only each firm's nearest counts.
    pub fn is_proportional(self) -> bool {
        matches!(self, Self::Huff { .. } | Self::Mnl { .. })
    }

    /// The first number of its written form, if it has one.
    pub fn first_number(self) -> Option<f64> {
        match self {
            Self::Binary { mu: number }
            | Self::SShaped { alpha: number, .. }
            | Self::Logit { beta: number }
            | Self::Huff { lambda: number, .. }
            | Self::Mnl { beta: number } => Some(number),
            Self::SShapedRandom | Self::SShapedFile | Self::Inverse => None,
        }
    }

    /// The same rule with another first number. An even S-curve stays even.
    pub fn with_first_number(self, number: f64) -> Self {
        match self {
            Self::Binary { .. } => Self::Binary { mu: number },
            Self::SShaped { alpha, beta } => {
                Self::SShaped { alpha: number, beta: if alpha == beta { number } else { beta } }
            }
            Self::Logit { .. } => Self::Logit { beta: number },
            Self::Huff { offset, .. } => Self::Huff { lambda: number, offset },
            Self::Mnl { .. } => Self::Mnl { beta: number },
            Self::SShapedRandom | Self::SShapedFile | Self::Inverse => self,
        }
    }

    pub(crate) fn is_s_shaped(self) -> bool {
        matches!(self, Self::SShaped { .. } | Self::SShapedRandom | Self::SShapedFile)
    }

    /// Under a proportional rule, minus the logarithm of the pull of a store of attractiveness 1.
    pub fn decay(self, distance: f64) -> f64 {
        match self {
            Self::Huff { lambda, offset } => lambda * libm::log((distance + offset).max(f64::MIN_POSITIVE)),
            Self::Mnl { beta } => beta * distance,
            _ => distance,
        }
    }
}

/// The logarithm of a store's attractiveness.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Utility(pub f64);

impl Utility {
    /// A store of an attractiveness, which is 1 if none is given, when size counts to a power.
    pub fn new(attractiveness: Option<f64>, size_power: f64) -> Self {
        Self(size_power * libm::log(attractiveness.unwrap_or(1.0)))
    }

    /// Minus the logarithm of the store's pull at a distance.
    pub fn disutility(self, rule: Rule, distance: f64) -> f64 {
        rule.decay(distance) - self.0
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
            ("huff", [lambda]) => Self::Huff { lambda: number(lambda)?, offset: 1.0 },
            ("huff", [lambda, offset]) => Self::Huff { lambda: number(lambda)?, offset: number(offset)? },
            ("mnl", [beta]) => Self::Mnl { beta: number(beta)? },
            _ => {
                let forms = [
                    "binary:MU",
                    "s-shaped:ALPHA[,BETA]",
                    "s-shaped:random",
                    "s-shaped:file",
                    "inverse",
                    "logit:BETA",
                    "huff:LAMBDA[,OFFSET]",
                    "mnl:BETA",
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
            Self::Huff { lambda, offset: 1.0 } => format!("huff:{lambda}"),
            Self::Huff { lambda, offset } => format!("huff:{lambda},{offset}"),
            Self::Mnl { beta } => format!("mnl:{beta}"),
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
