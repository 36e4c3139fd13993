//! Sites that the leader must or must not open at, and what that costs.

use foothold::{Outcome, Settings, Site, Status};
use yew::prelude::*;

use crate::jobs::{Job, Phase, use_answer};
use crate::state::{Store, configure};
use crate::widgets::icon;
use crate::wording::{percent, points};

/// Puts a site in a list or takes it out, and takes it out of the other.
fn toggle(settings: &mut Settings, id: &String, is_required: bool) {
    let (list, other) = if is_required {
        (&mut settings.require, &mut settings.forbid)
    } else {
        (&mut settings.forbid, &mut settings.require)
    };
    other.retain(|known| known != id);
    match list.iter().position(|known| known == id) {
        Some(place) => drop(list.remove(place)),
        None => list.push(id.clone()),
    }
}

#[derive(PartialEq, Properties)]
pub struct OfferProps {
    pub store: Store,
    pub site: Site,
    pub on_close: Callback<()>,
}

/// Over the map, for the site that was picked.
#[function_component]
pub fn SiteOffer(OfferProps { store, site, on_close }: &OfferProps) -> Html {
    let point = store.data.instance.site_point(*site);
    let settings = &store.settings;
    let id = store.data.instance.label(point).to_owned();
    let button = |title: &'static str, is_required: bool| {
        let is_on = if is_required { &settings.require } else { &settings.forbid }.contains(&id);
        let id = id.clone();
        let on_close = on_close.clone();
        let onclick = configure(store, move |settings, _| {
            toggle(settings, &id, is_required);
            on_close.emit(());
        });
        html! { <button aria-pressed={is_on.to_string()} {onclick}>{title}</button> }
    };
    html! {
        <div class="notice offer" role="group" aria-label="Decide on the site" aria-live="polite">
            <b>{store.data.name_of(point)}</b>
            {button("Must open here", true)}
            {button("Not here", false)}
            <button class="icon" aria-label="Leave the site undecided" onclick={on_close.reform(drop)}>{icon("close")}</button>
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub outcome: Option<std::rc::Rc<Outcome>>,
}

#[function_component]
pub fn Decisions(Props { store, outcome }: &Props) -> Html {
    let settings = &store.settings;
    let decided = [(true, "Must open at", &settings.require), (false, "Not at", &settings.forbid)];
    let has_any = decided.iter().any(|(.., ids)| !ids.is_empty());
    let free = use_answer((has_any && outcome.is_some()).then(|| {
        Job::variant(store, |settings| {
            settings.require = Default::default();
            settings.forbid = Default::default();
        })
    }));
    let free = if free.answer.phase == Phase::Done { free.answer.outcome } else { None };
    let chip = |is_required: bool, title: &str, id: &String| {
        let text = format!("{title} {id}");
        let id = id.clone();
        html! { <button class="remedy" aria-label={format!("Undo: {text}")} onclick={configure(store, move |settings, _| toggle(settings, &id, is_required))}>{text}{icon("close")}</button> }
    };
    // Always an element: Yew loses its place before an empty component whose next sibling goes in the same render.
    html! {
        <div class="note" data-testid="decisions" hidden={!has_any}>
            for (is_required, title, ids) in decided { {for ids.iter().map(|id| chip(is_required, title, id))} }
            if let Some((found, free)) = outcome.as_deref().zip(free.as_deref()) {
                <p class="aside" data-testid="cost">{cost(found, free)}</p>
            }
        </div>
    }
}

fn cost(found: &Outcome, free: &Outcome) -> String {
    let about =
        if [found, free].iter().all(|outcome| outcome.status == Status::Optimal) { "" } else { "about " };
    let lost = points((free.leader_demand - found.leader_demand).max(0.0), found.total_demand);
    format!(
        "That costs {about}{lost} points: free to choose, the leader would keep {}.",
        percent(free.leader_demand, free.total_demand)
    )
}
