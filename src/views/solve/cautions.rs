//! What a person should know before trusting the result, with a button where one can mend it.

use foothold::Outcome;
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
                <button class="remedy" onclick={configure(store, move |settings, _| settings.rule = rule)}>{"Use an offset that fits"}</button>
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
