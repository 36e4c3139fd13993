//! The Save menu.

use foothold::{Experiment, Instance, Market, Step, export};
use yew::prelude::*;

use crate::browser;
use crate::jobs::Answer;
use crate::state::{Action, Notice, State, Store};
use crate::widgets::Menu;

/// The instance's name without its extension, and the given ending.
fn file_name(state: &State, ending: &str) -> String {
    let name = state.data.instance.name();
    let stem: String = name
        .rsplit_once('.')
        .map_or(name, |(stem, _)| stem)
        .chars()
        .map(|c| if c.is_alphanumeric() { c } else { '-' })
        .collect();
    format!("{}-{ending}", stem.trim_matches('-'))
}

fn report(store: &Store, saved: Result<(), String>) {
    if let Err(cause) = saved {
        store.dispatch(Action::Notify(Some(Notice::Error(format!("Nothing was saved: {cause}")))));
    }
}

/// A callback that makes a text only when asked, and saves it.
pub fn save_text(
    store: &Store,
    ending: &'static str,
    text: impl Fn(&State) -> foothold::Result<String> + 'static,
) -> Callback<MouseEvent> {
    let store = store.clone();
    Callback::from(move |_| {
        let save = |text: String| {
            browser::download_text(&file_name(&store, ending), &text)
                .map_err(|error| browser::describe(&error))
        };
        report(&store, text(&store).map_err(|error| error.to_string()).and_then(save));
    })
}

pub fn save_experiment(store: &Store) -> Callback<MouseEvent> {
    save_text(store, "experiment.json", |state| {
        Experiment::new(state.data.instance.clone(), state.settings.clone())
            .with_note((!state.note.is_empty()).then(|| state.note.clone()))
            .to_json()
    })
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub answer: Answer,
}

#[function_component]
pub fn SaveMenu(Props { store, answer }: &Props) -> Html {
    let of_market = |ending, write: fn(&Instance, &Market) -> String| {
        answer
            .market
            .clone()
            .map(|market| save_text(store, ending, move |state| Ok(write(&state.data.instance, &market))))
    };
    let result = answer.outcome.clone().zip(answer.market.clone()).map(|(outcome, market)| {
        save_text(store, "result.json", move |state| {
            // A run that is stopped, or still going, has not described its stores.
            let mut outcome = (*outcome).clone();
            outcome.describe(&state.data.instance, &market);
            Ok(serde_json::to_string(&outcome).unwrap_or_default() + "\n")
        })
    });
    let steps = Some(answer.steps.clone()).filter(|steps| !steps.is_empty()).map(|steps| {
        save_text(store, "steps.jsonl", move |_| {
            Ok(export::steps_json_lines(&steps.iter().map(|step| Step::clone(step)).collect::<Vec<_>>()))
        })
    });
    let picture = Callback::from({
        let store = store.clone();
        move |_| {
            report(
                &store,
                crate::canvas::picture()
                    .and_then(|url| browser::download(&file_name(&store, "map.png"), &url))
                    .map_err(|error| browser::describe(&error)),
            )
        }
    });
    let rows = [
        ("Experiment", vec![("JSON", Some(save_experiment(store)))]),
        ("Result", vec![("JSON", result)]),
        ("Map", vec![("PNG", Some(picture)), ("SVG", of_market("map.svg", export::map_svg))]),
        (
            "Chosen sites",
            vec![
                ("CSV", of_market("sites.csv", export::sites_csv)),
                ("GeoJSON", of_market("sites.geojson", export::sites_geojson)),
            ],
        ),
        (
            "Customers",
            vec![
                ("CSV", of_market("customers.csv", export::customers_csv)),
                ("GeoJSON", of_market("customers.geojson", export::customers_geojson)),
            ],
        ),
        (
            "Distances",
            vec![(
                "CSV",
                Some(save_text(store, "distances.csv", |state| {
                    Ok(export::distances_csv(&state.data.instance))
                })),
            )],
        ),
        ("Steps of the run", vec![("JSON lines", steps)]),
    ];
    html! {
        <Menu label="Save" icon="save">
            for (what, formats) in rows {
                <div class="save-row">
                    <span>{what}</span>
                    for (format, onclick) in formats {
                        <button aria-label={format!("{what} as {format}")} disabled={onclick.is_none()} {onclick}>{format}</button>
                    }
                </div>
            }
        </Menu>
    }
}
