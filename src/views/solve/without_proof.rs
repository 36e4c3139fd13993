//! What an analyst has while no proof comes, and what they can do about it.

use foothold::{Map, Outcome, Status};
use yew::prelude::*;

use crate::components::LONG_SECONDS;
use crate::state::{Store, configure};
use crate::wording::{duration, leaders_range};

/// The roundest gap between the present one and this multiple of it is offered.
const LOOSER: f64 = 2.5;

/// Nothing, unless the run has gone on for long.
pub fn reassurance(store: &Store, outcome: &Outcome) -> Html {
    if outcome.seconds < LONG_SECONDS || outcome.status == Status::Optimal {
        return Html::default();
    }
    let range = leaders_range(outcome);
    let idle = duration(outcome.seconds - outcome.seconds_to_best);
    let text = format!(
        "The best possible share for the leader lies from {range}, and these sites are sure of the lower figure. They last improved {idle} ago. A proof may take very long, and stopping is fine: you keep the sites and the range."
    );
    let gap = Map::scale_bar(LOOSER * outcome.gap_percent);
    html! {
        <div class="note baseline" data-testid="without-proof">
            <p>{store.with_brand(&text)}</p>
            if gap.is_normal() && gap <= 100.0 {
                <button class="remedy" onclick={configure(store, move |settings, _| settings.gap = Some(gap))}>{format!("Always stop at a gap of {gap} points")}</button>
            }
        </div>
    }
}
