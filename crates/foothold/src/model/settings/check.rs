//! Refuses settings that are wrong whatever the instance.

use super::fields::Settings;
use super::method::{Engine, Method};
use crate::error::{Result, refuse};
use crate::model::choice::Rule;
use crate::model::instance::limits::check_non_negative;

/// Past this, a size's logarithm would leave too few digits for distances.
const MAX_SIZE_POWER: f64 = 1_000.0;
const MAX_THREADS: usize = 256;

impl Settings {
    pub(crate) fn check(&self) -> Result<()> {
        self.check_swap()?;
        self.check_rule()?;
        self.check_method()?;
        self.check_limits()
    }

    fn check_swap(&self) -> Result<()> {
        let of_one_firm = [
            (!self.require.is_empty(), "--require", "required sites belong to one firm"),
            (!self.forbid.is_empty(), "--forbid", "forbidden sites belong to one firm"),
            (self.outside.is_some(), "--outside", "those who stay at home count as the follower's"),
        ];
        for (is_given, flag, reason) in of_one_firm {
            if self.swap && is_given {
                refuse!("--swap can't be combined with {flag}, because {reason}: drop one of the two");
            }
        }
        Ok(())
    }

    fn check_rule(&self) -> Result<()> {
        let rule = self.rule.check()?;
        if let Some(outside) = self.outside {
            outside.check()?;
            if outside.distance == 0.0 && matches!(rule, Rule::Huff { offset: 0.0, .. }) {
                refuse!(
                    "staying at home at distance 0 pulls infinitely with OFFSET 0: make one of them larger"
                );
            }
        }
        if !(0.0..=MAX_SIZE_POWER).contains(&self.size_power) {
            refuse!("the size power must be between 0 and {MAX_SIZE_POWER}, found {}", self.size_power);
        }
        if self.size_power != 1.0 && !rule.is_proportional() {
            refuse!("a size power is for huff and mnl, not {rule}, under which sizes don't count");
        }
        if self.exclusive && !rule.is_proportional() {
            refuse!(
                "exclusive sites are for huff and mnl, not {rule}: to make a shared site worthless to the follower, use binary:0"
            );
        }
        Ok(())
    }

    fn check_method(&self) -> Result<()> {
        let Self { method, rule, .. } = self;
        if let Some(count) = self.plans
            && !(1..=Self::MAX_PLANS).contains(&count)
        {
            refuse!("plans must be between 1 and {}, found {count}", Self::MAX_PLANS);
        }
        if self.plans.is_some() && *method != Method::Exact {
            refuse!("only the method exact lists plans, not {method}");
        }
        if self.engine == Engine::Mip && rule.is_proportional() {
            refuse!("the rule {rule} has no linear program for the mip engine: use the search engine");
        }
        if self.engine == Engine::Mip && !method.has_programs() {
            refuse!(
                "the method {method} has no integer program for the mip engine: use iterative, ks or rks"
            );
        }
        Ok(())
    }

    fn check_limits(&self) -> Result<()> {
        if let Some(seconds) = self.time_limit {
            check_non_negative("the time limit", seconds)?;
        }
        if let Some(points) = self.gap
            && !(0.0..=100.0).contains(&points)
        {
            refuse!(
                "the gap is in points of demand, so it must be between 0 and 100, found {points}: 0.5 is half a percent"
            );
        }
        if !(1..=MAX_THREADS).contains(&self.threads) {
            refuse!("threads must be between 1 and {MAX_THREADS}, found {}", self.threads);
        }
        let counts = [
            ("the kernel size", self.kernel.size),
            ("the bucket size", self.kernel.bucket_size),
            ("drop-after", Some(self.kernel.drop_after)),
            ("the iteration limit", self.max_iterations),
        ];
        match counts.into_iter().find(|(_, count)| *count == Some(0)) {
            Some((name, _)) => refuse!("{name} must be at least 1"),
            None => Ok(()),
        }
    }
}
