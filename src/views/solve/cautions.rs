//! What a person should know before trusting the result, with a button where one can mend it.

use foothold::{Outcome, Rule};
use yew::prelude::*;

use crate::components::starting_rule;
use crate::state::{Store, configure};
use crate::wording::sentence;

pub fn cautions(store: &Store, outcome: Option<&Outcome>) -> Html {
    let settings = &store.settings;
    let instance = store.data.instance.clone();
    let has_unused_sizes = !settings.rule.is_proportional()
        && instance.points().iter().any(|point| point.attractiveness.is_some());
    // The offer below says that in plain words.
    let notes = outcome
        .iter()
        .flat_map(|outcome| &outcome.notes)
        .filter(|note| !note.starts_with("attractiveness is ignored"));
    html! {
        <>
            for caution in settings.warning(&instance).into_iter().chain(notes.map(|note| sentence(note))) {
                <p class="problem">{caution}</p>
            }
            if let Some(rule) = settings.rule_with_fitting_offset(&instance) {
                <button class="remedy" onclick={configure(store, move |settings, _| settings.rule = rule)}>{"Fit the rule to these distances"}</button>
            }

            if has_unused_sizes {
                <div class="note">
                    <p class="aside">{"These stores have sizes, which this rule leaves out."}</p>
                    <button class="remedy" onclick={configure(store, move |settings, _| settings.rule = starting_rule("huff", instance.usual_distance()))}>{"Let larger stores pull more"}</button>
                </div>
            }
        </>
    }
}

/// Says why both firms open on one plot, if they do, and offers the way out.
pub fn shared_plots(store: &Store, outcome: &Outcome) -> Html {
    let shared = outcome.leader_sites.iter().filter(|site| outcome.follower_sites.contains(site));
    let names: Vec<String> =
        shared.map(|&site| store.data.name_of(store.data.instance.site_point(site))).collect();
    let rule = store.settings.rule;
    let place = match names.as_slice() {
        [] => return Html::default(),
        [name] => name.clone(),
        several => format!("{} plots", several.len()),
    };
    let (reason, remedy) = match rule {
        _ if rule.is_proportional() => {
            ("a plot that is good for one is good for the other", Some("Allow one store to a plot"))
        }
        Rule::Binary { mu: 0.0 } => ("no other site would win the follower more", None),
        _ => ("the follower ties there, and gets part of every customer", Some("Give ties to the leader")),
    };
    let way_out = configure(store, move |settings, _| {
        if rule.is_proportional() {
            settings.exclusive = true;
        } else {
            settings.rule = Rule::Binary { mu: 0.0 };
        }
    });
    html! {
        <details class="shared-plot" data-testid="shared-plot">
            <summary>{format!("Both firms open at {place}. Why?")}</summary>
            <p class="aside">{format!("They do so as {reason}.")}</p>
            if let Some(title) = remedy { <button class="remedy" onclick={way_out}>{title}</button> }
        </details>
    }
}
