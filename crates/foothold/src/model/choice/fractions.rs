//! A rule fitted to an instance. The follower's fraction rises with the distance to the leader and falls with
//! the distance to the follower, and that is all the solvers assume.

use super::rule::Rule;
use crate::error::{Error, Result, excerpt};
use crate::model::instance::Instance;
use crate::support::random::{Random, Stream};

const TIE: f64 = 1e-10;

impl Rule {
    /// The follower's fraction at the given distances to each firm, for drawing the rule. `rho` is
    /// the instance's ρ. A rule that differs by customer is shown at the middle of [0.01, 0.25].
    pub fn sample(self, to_leader: f64, to_follower: f64, rho: f64) -> f64 {
        let choice = match self {
            Self::Binary { mu } => Choice::Binary { mu, tie: Tie { slack: 0.0, factor: 1.0 } },
            Self::SShaped { alpha, beta } => Choice::Curves(vec![(-alpha * rho, beta * rho)]),
            Self::SShapedRandom | Self::SShapedFile => Choice::Curves(vec![(-0.13 * rho, 0.13 * rho)]),
            Self::Inverse => Choice::Inverse,
            Self::Logit { beta } => Choice::Logit { beta },
            Self::Huff { .. } | Self::Mnl { .. } => {
                return Choice::PULLS.fraction(0, self.decay(to_leader), self.decay(to_follower));
            }
        };
        choice.fraction(0, to_leader, to_follower)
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
            metric if metric.is_given() => Self { slack: 0.0, factor: 1.0 - TIE },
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
#[derive(Debug, Clone)]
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
    /// The proportional rules are a logit in each firm's disutility, which takes the place of its distance.
    const PULLS: Self = Self::Logit { beta: 1.0 };

    pub fn new(rule: Rule, instance: &Instance, seed: u64, largest: f64, rho: f64) -> Result<Self> {
        let tie = Tie::new(instance, largest);
        let widths: Vec<(f64, f64)> = match rule.check()? {
            Rule::Binary { mu } => return Ok(Self::Binary { mu, tie }),
            Rule::Inverse => return Ok(Self::Inverse),
            Rule::Logit { beta } => return Ok(Self::Logit { beta }),
            Rule::Huff { .. } | Rule::Mnl { .. } => return Ok(Self::PULLS),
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

    /// The same rule with the firms exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Binary { mu, tie } => Self::Binary { mu: 1.0 - mu, tie },
            Self::Curves(ends) => Self::Curves(ends.into_iter().map(|(start, end)| (-end, -start)).collect()),
            even => even,
        }
    }

    /// The rule for some of the customers. One that is none gets any curve.
    pub fn of_customers(&self, customers: &[Option<usize>]) -> Self {
        match self {
            Self::Curves(ends) => Self::Curves(customers.iter().map(|k| ends[k.unwrap_or(0)]).collect()),
            other => other.clone(),
        }
    }

    /// A distance that is past all that tie with this one.
    pub fn past_ties(&self, distance: f64) -> f64 {
        match self {
            Self::Binary { tie, .. } => {
                // The slack may be 0, or too small to change the distance.
                ((distance + 2.0 * tie.slack) / (tie.factor * tie.factor)).next_up()
            }
            _ => distance,
        }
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
