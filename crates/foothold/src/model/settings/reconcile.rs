//! What happens to the other settings when some are chosen. Links, flags, studies and the page all come here.

use super::fields::Settings;
use super::method::{Engine, Method};
use crate::model::choice::Rule;

impl Settings {
    /// Makes the other settings give way to those that were just `chosen`, which are named by their [keys](Self::keys).
    /// A chosen one never changes, so two that contradict each other are refused when they are used.
    pub fn reconcile(&mut self, chosen: &[&str]) {
        let is_chosen = |key: &str| chosen.contains(&key);
        let usual = Self::default();

        let rule_refuses_mip = is_chosen("rule") && self.rule.is_proportional();
        let method_refuses_mip = is_chosen("method") && !self.method.has_programs();
        if (rule_refuses_mip || method_refuses_mip) && !is_chosen("engine") {
            self.engine = Engine::Search;
        }

        // The mip engine needs a method that solves integer programs.
        let engine_picks_method =
            self.engine == Engine::Mip && !self.method.has_programs() && !is_chosen("method");
        if engine_picks_method {
            self.method = Method::Iterative;
        }

        let is_new_method = engine_picks_method || is_chosen("method");
        if is_new_method && self.method != Method::Exact && !is_chosen("plans") {
            self.plans = usual.plans;
        }

        if is_chosen("rule") && !self.rule.is_proportional() {
            if !is_chosen("exclusive") {
                self.exclusive = usual.exclusive;
            }
            if !is_chosen("size-power") {
                self.size_power = usual.size_power;
            }
        }
    }

    /// Sets the method, and the search engine too if the method has no integer program. Only `exact` keeps the plans.
    pub fn set_method(&mut self, method: Method) {
        self.method = method;
        self.reconcile(&["method"]);
    }

    /// Sets the rule, and resets the settings that can't be used with it.
    pub fn set_rule(&mut self, rule: Rule) {
        self.rule = rule;
        self.reconcile(&["rule"]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed(mut settings: Settings, changes: &str) -> Settings {
        let pairs = changes.split_whitespace().map(|change| change.split_once('=').unwrap());
        settings.change(pairs.map(|(key, text)| (key, text.to_owned()))).unwrap();
        settings
    }

    #[test]
    fn what_was_not_chosen_gives_way() {
        for (before, chosen, expected) in [
            ("plans=3", "engine=mip", "engine=mip method=iterative"),
            ("method=local", "engine=mip", "engine=mip method=iterative"),
            ("method=ks", "engine=mip", "engine=mip method=ks"),
            ("engine=mip", "method=exact", ""),
            ("engine=mip", "rule=huff:2", "rule=huff:2 method=iterative"),
            ("plans=3", "method=local", "method=local"),
            ("rule=mnl:1 exclusive=1 size-power=2", "rule=inverse", "rule=inverse"),
            ("rule=mnl:1 exclusive=1 size-power=2", "rule=huff:2", "rule=huff:2 exclusive=1 size-power=2"),
        ] {
            let after = changed(changed(Settings::default(), before), chosen);
            assert_eq!(after, changed(Settings::default(), expected), "{before}, then {chosen}");
            assert_eq!(after.check(), Ok(()));
        }
    }

    #[test]
    fn contradictions_among_the_chosen_are_left_to_be_refused() {
        for chosen in [
            "engine=mip method=exact",
            "engine=mip rule=huff:2",
            "engine=mip plans=2",
            "rule=inverse exclusive=1",
            "rule=inverse size-power=2",
            "method=ks plans=2",
        ] {
            assert!(changed(Settings::default(), chosen).check().is_err(), "{chosen}");
        }
    }
}
