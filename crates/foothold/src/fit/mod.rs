//! Estimates a proportional rule's decay and size power from visits, by maximum likelihood.
//!
//! Under `huff` and `mnl` the logarithm of a pull is linear in the two, so this is McFadden's conditional
//! logit ("Conditional logit analysis of qualitative choice behavior", 1974), whose likelihood is concave.

mod choices;
mod newton;
mod residuals;
#[cfg(test)]
mod tests;
mod visits;

use serde::{Deserialize, Serialize};

use crate::error::{Result, refuse};
use crate::model::limits::check_non_negative;
use crate::model::{Instance, Rule, Settings};
use crate::support::rounding::significant;
use choices::Choices;
use newton::{DECAY, Likelihood, Maximum, SIZE_POWER};
pub use residuals::{DistanceBand, StoreVisits};
pub(crate) use visits::Visit;
pub use visits::Visits;

/// The significant digits of the numbers that are handed on to a solve.
const DIGITS: usize = 5;
/// Distance and size can't be told apart if each leaves less than this of the other's variance unexplained.
const LEAST_INDEPENDENCE: f64 = 1e-9;

/// A rule fitted to visits. It serialises to the command line's JSON.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// Huff's λ, or the logit's β.
    pub decay: f64,
    /// Its standard error, from the inverse Hessian.
    pub decay_error: f64,
    /// The power of attractiveness.
    pub size_power: f64,
    /// Its standard error. Nothing if it was held.
    pub size_power_error: Option<f64>,
    /// The rule with that decay, to five digits.
    pub rule: Rule,
    /// Σ visits · log(the store's share of that customer's pulls).
    pub log_likelihood: f64,
    /// McFadden's: 0 for a rule that is no better than chance, and 1 for one that foretells every visit.
    pub pseudo_r_squared: f64,
    /// All the visits.
    pub visits: f64,
    /// The customers that made any.
    pub customers: usize,
    /// Whether the errors mean anything, which they do only for whole counts.
    pub errors_are_valid: bool,
    /// Observed beside fitted shares of the visits, from near to far.
    pub bands: Vec<DistanceBand>,
    /// The places that the visits name, those that the rule gets most wrong first.
    pub stores: Vec<StoreVisits>,
    /// What the visits could not tell.
    pub notes: Vec<String>,
}

impl Fit {
    /// A rule for [`Visits::fit`] to start from. The decay is what is sought, so a bare `huff` or `mnl` will do.
    ///
    /// # Errors
    /// If the text is no rule.
    pub fn starting_rule(text: &str) -> Result<Rule> {
        text.parse().or_else(|error| format!("{text}:1").parse().map_err(|_| error))
    }

    /// Adds a note if Huff's offset, which was held, is too long for the instance's distances.
    pub fn check_offset(&mut self, instance: &Instance) {
        if let Some(fitting) = Settings::default().with_rule(self.rule).rule_with_fitting_offset(instance) {
            self.notes.push(format!(
                "the offset swamps these distances, and the decay makes up for it: fit again with --rule {fitting}"
            ));
        }
    }

    /// Sets the fitted rule and size power.
    pub fn apply(&self, settings: &mut Settings) {
        settings.set_rule(self.rule);
        settings.size_power = rounded(self.size_power);
    }

    /// The decay and the size power, as in "1.802 ± 0.088": to the second digit of each one's error.
    pub fn estimates_in_words(&self) -> [String; 2] {
        let words = |estimate: f64, error: Option<f64>| match error {
            None => format!("{estimate} (held)"),
            Some(_) if !self.errors_are_valid => rounded(estimate).to_string(),
            Some(error) => {
                let decimals = (1.0 - libm::log10(error).floor()).clamp(0.0, 20.0) as usize;
                format!("{estimate:.decimals$} ± {error:.decimals$}")
            }
        };
        [words(self.decay, Some(self.decay_error)), words(self.size_power, self.size_power_error)]
    }
}

fn rounded(number: f64) -> f64 {
    significant(number, DIGITS)
}

impl Visits {
    /// Fits `huff` or `mnl`. The rule's first number is only a start; Huff's offset and a given `size_power` are held.
    ///
    /// # Errors
    /// If the rule is not a proportional one, or if the visits can't tell its numbers.
    pub fn fit(&self, rule: Rule, size_power: Option<f64>) -> Result<Fit> {
        let start = match rule.check()?.first_number() {
            Some(start) if rule.is_proportional() => start,
            _ => refuse!("only huff and mnl can be fitted, not {rule}"),
        };
        size_power.map(|power| check_non_negative("the size power", power)).transpose()?;
        let choices = Choices::new(self, rule)?;
        choices.check_distance_shows()?;
        let chance = Likelihood::at(&choices, [0.0, 0.0]);
        let mut notes = Vec::new();
        let best = estimate(&choices, &chance, start, size_power, &mut notes)?;
        let [decay, size_power] = best.likelihood.estimates;
        if decay <= 0.0 {
            refuse!(
                "the decay comes out as {}, so in these visits farther stores are liked no less than nearer ones: \
                 check that the ids and the distances belong together",
                rounded(decay)
            );
        }
        let errors_are_valid = self.have_whole_counts();
        if !errors_are_valid {
            notes.push(
                "some counts aren't whole, as with spending or weighted answers, so the errors mean nothing"
                    .into(),
            );
        } else if decay < 2.0 * best.decay_error {
            notes.push(
                "the decay is within two errors of 0: these visits don't show that distance matters".into(),
            );
        }
        let (bands, stores) = residuals::compare(self, &choices, best.likelihood.estimates);
        Ok(Fit {
            decay,
            decay_error: best.decay_error,
            size_power,
            size_power_error: best.size_power_error,
            rule: rule.with_first_number(rounded(decay)),
            log_likelihood: best.likelihood.value,
            pseudo_r_squared: 1.0 - best.likelihood.value / chance.value,
            visits: self.total(),
            customers: choices.visitors.len(),
            errors_are_valid,
            bands,
            stores,
            notes,
        })
    }
}

/// The size power is held where the user holds it, where sizes tell nothing, and at 0 where it would be less.
fn estimate(
    choices: &Choices,
    chance: &Likelihood,
    decay: f64,
    size_power: Option<f64>,
    notes: &mut Vec<String>,
) -> Result<Maximum> {
    let holding = |power: f64| newton::maximise(choices, chance, decay, Some(power));
    if let Some(power) = size_power {
        return holding(power);
    }
    if !choices.sizes_differ {
        notes.push(
            "the stores that a customer chooses among are all of one size, or have none, \
             so the visits can't tell how much size counts: its power is held at 1"
                .into(),
        );
        return holding(1.0);
    }
    let variances = chance.information[DECAY][DECAY] * chance.information[SIZE_POWER][SIZE_POWER];
    if chance.determinant() <= LEAST_INDEPENDENCE * variances {
        refuse!(
            "size goes hand in hand with distance in these visits, so the two can't be told apart: \
             add visits from elsewhere, or hold the size power with --size-power"
        );
    }
    let free = newton::maximise(choices, chance, decay, None)?;
    let power = free.likelihood.estimates[SIZE_POWER];
    if power >= 0.0 {
        return Ok(free);
    }
    notes.push(format!(
        "the size power comes out as {}, as if smaller stores pulled more: it is held at 0, the least that a rule takes",
        rounded(power)
    ));
    holding(0.0)
}
