//! Settings that are allowed, but likely to be slow or to mislead on an instance.

use super::fields::Settings;
use super::method::Engine;
use crate::model::choice::Rule;
use crate::model::instance::Instance;
use crate::support::rounding::round_below;

/// A fitting offset is at most the usual trip divided by this: about a minute, where the trip is a quarter of an hour.
const TRIP_PER_OFFSET: f64 = 15.0;
/// With more customers and sites than about this, microlp may take hours over the integer programs.
const MIP_POINTS: usize = 40;

impl Settings {
    /// Huff's rule with an offset that fits the instance, if the present one swamps its distances, as with times in hours.
    pub fn rule_with_fitting_offset(&self, instance: &Instance) -> Option<Rule> {
        let Rule::Huff { lambda, offset } = self.rule else { return None };
        let usual = instance.usual_distance();
        (offset > usual).then(|| Rule::Huff { lambda, offset: round_below(usual / TRIP_PER_OFFSET) })
    }

    /// A caution to show before a run that is likely to be very slow, or to mislead.
    pub fn warning(&self, instance: &Instance) -> Option<String> {
        if let Some(fitting) = self.rule_with_fitting_offset(instance) {
            return Some(format!(
                "The offset of {} is longer than the usual trip, so distance hardly counts. The rule {fitting} would fit these distances.",
                self.rule
            ));
        }
        let n = instance.customers().len();
        let m = instance.sites().len();
        (self.engine == Engine::Mip && n.saturating_mul(m) > MIP_POINTS * MIP_POINTS).then(|| {
            format!(
                "The mip engine is meant for up to about {MIP_POINTS} points. With {n} customers and {m} sites it may \
                 take very long: set a time limit, or use the search engine."
            )
        })
    }
}
