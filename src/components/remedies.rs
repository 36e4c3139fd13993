//! What a reading has to say, with a button for each remedy.

use foothold::{Import, Note, Part, ReadOption, Remedy};
use yew::prelude::*;

use crate::import::{Imported, Importer};
use crate::widgets::{Segments, icon};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub importer: Importer,
}

/// Every remedy that needs a choice opens the same dialog, so one button stands for them, and none within it.
pub fn remedy_buttons(importer: &Importer, remedies: &[Remedy]) -> Html {
    let choice = if *importer.picking { None } else { remedies.iter().find(|remedy| remedy.needs_choice) };
    html! {
        for remedy in choice.into_iter().chain(remedies.iter().filter(|remedy| !remedy.needs_choice)) {
            <button class="remedy" onclick={importer.apply(remedy).reform(drop)}>{&remedy.title}
                if !remedy.examples.is_empty() { <small aria-hidden="true">{format!(" ({}; …)", remedy.examples)}</small> }
            </button>
        }
    }
}

pub fn note_line(importer: &Importer, note: &Note) -> Html {
    // The brand picker offers these, and all the others.
    let is_about_brands = note.remedies.iter().any(|remedy| remedy.option == ReadOption::LeaderBrand);
    html! {
        if !is_about_brands {
            <div class={classes!("note", note.warns_under(importer.rule).then_some("warning"))} data-testid={if note.warns_under(importer.rule) { "warning" } else { "reading-note" }}>
                <p>if note.warns_under(importer.rule) { <b>{"Warning: "}</b> }{&note.text}</p>
                {remedy_buttons(importer, &note.remedies)}
            </div>
        }
    }
}

pub fn travel_picker(importer: &Importer, import: &Import) -> Html {
    html! {
        <Segments label="How people travel" value={import.travel.unwrap_or_default().name()} options={vec![("drive", "By car"), ("walk", "On foot")]}
            on_change={importer.change(|import, name: String| import.travel = name.parse().ok())} />
    }
}

pub fn brand_picker(importer: &Importer, last: &Imported) -> Html {
    let brands = last.result.as_ref().map_or(&[][..], |(_, account)| &account.brands);
    let button = |(brand, count): &(String, usize)| {
        let is_leaders = last.import.leader_brands.contains(brand);
        let name = brand.clone();
        let onclick = importer.change(move |import, _| {
            import.leader_brands.retain(|other| *other != name);
            import.leader_brands.extend((!is_leaders).then(|| name.clone()));
        });
        html! { <button aria-pressed={is_leaders.to_string()} {onclick}>{format!("{brand} ({count})")}</button> }
    };
    html! {
        if !brands.is_empty() {
            <div class="row brands" role="group" aria-label="The leader's brands">
                <p>{"Which stores are the leader's?"}</p>
                {for brands.iter().take(200).map(button)}
            </div>
        }
    }
}

/// Above the map until it is dismissed: the warnings, the notes that offer something, and the brands.
#[function_component]
pub fn ReadingCard(Props { importer }: &Props) -> Html {
    let Some((last, account)) = importer.fresh_account() else { return Html::default() };
    if *importer.picking {
        return Html::default();
    }
    let offers = |note: &Note| {
        note.remedies.iter().any(|remedy| !remedy.needs_choice && remedy.option == ReadOption::Columns)
    };
    let (mut notes, others): (Vec<&Note>, Vec<&Note>) =
        account.notes.iter().partition(|note| note.warns_under(importer.rule));
    notes.extend(others.into_iter().filter(|note| offers(note)));
    // Once a brand is chosen the card would only cover the stores. The dialog still has the picker.
    let asks_for_brand = importer.awaits_brand();
    let dismissed = importer.dismissed.setter();
    let shown = last.clone();
    let dismiss = Callback::from(move |_| dismissed.set(Some(shown.clone())));
    html! {
        if !notes.is_empty() || asks_for_brand {
            <div class="notice card" role="status">
                <div class="account" tabindex="0">
                    if last.import.has(Part::Roads) { {travel_picker(importer, &last.import)} }
                    {brand_picker(importer, last)}
                    if asks_for_brand { <div class="row brands"><button onclick={&dismiss}>{"None: the leader is new here"}</button></div> }
                    {for notes.into_iter().map(|note| note_line(importer, note))}
                </div>
                <button class="icon" aria-label="Dismiss the notes" onclick={&dismiss}>{icon("close")}</button>
            </div>
        }
    }
}
