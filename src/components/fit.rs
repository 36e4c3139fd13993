//! What the visits say: the fitted rule, how well it fits, and the button that uses it.

use foothold::{Fit, Rule};
use yew::prelude::*;

use crate::import::Importer;
use crate::state::{Action, Store};
use crate::widgets::{Chart, Dialog, Segments, Series};
use crate::wording::{amount, sentence};

const RULES: [(&str, &str); 2] = [("huff", "Huff"), ("mnl", "Logit")];
const LISTED_STORES: usize = 5;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub importer: Importer,
}

fn estimates(fit: &Fit) -> Html {
    let [decay, size_power] = fit.estimates_in_words();
    let mut rows = vec![
        ("Distance decay", decay),
        ("How much size counts", size_power),
        ("Fit, from 0 to 1 (pseudo R²)", format!("{:.3}", fit.pseudo_r_squared)),
    ];
    if let Rule::Huff { offset, .. } = fit.rule {
        rows.push(("Added to every distance", format!("{offset}, not fitted")));
    }
    html! {
        <dl class="estimates" data-testid="estimates">
            for (name, value) in rows { <div><dt>{name}</dt><dd>{value}</dd></div> }
        </dl>
    }
}

fn by_distance(fit: &Fit, unit: &str) -> Html {
    let width = fit.bands.get(1).map_or(1.0, |second| second.from);
    let series = |class, name, share: fn(&foothold::DistanceBand) -> f64| Series {
        class,
        name,
        points: fit.bands.iter().map(|band| [band.from + width / 2.0, 100.0 * share(band)]).collect(),
    };
    let series = vec![
        series("leader", "Visits observed", |band| band.observed),
        series("present", "Visits predicted", |band| band.fitted),
    ];
    let far = width * fit.bands.len() as f64;
    let ends = [(0.0, "Distance 0".to_owned()), (far, format!("{}{unit} and more", amount(far)))];
    html! { <Chart label="The share of visits by distance, observed beside fitted" {series} {ends} height=170.0 /> }
}

fn most_wrong(fit: &Fit) -> Html {
    html! {
        <table class="misses" data-testid="most-wrong">
            <thead><tr><th scope="col">{"Stores that fit worst"}</th><th scope="col">{"Visits"}</th><th scope="col">{"Predicted"}</th></tr></thead>
            <tbody>
                for store in fit.stores.iter().take(LISTED_STORES) {
                    <tr><th scope="row">{&store.name}</th><td>{amount(store.observed.round())}</td><td>{amount(store.fitted.round())}</td></tr>
                }
            </tbody>
        </table>
    }
}

#[function_component]
pub fn FitDialog(Props { store, importer }: &Props) -> Html {
    let chosen = use_state_eq(|| usize::from(matches!(store.settings.rule, Rule::Mnl { .. })));
    if !*importer.fitting || *importer.picking || importer.awaits_brand() {
        return Html::default();
    }
    let Some(fits) = importer.fits() else {
        return Html::default();
    };
    let choose = chosen.setter();
    let fitting = importer.fitting.setter();
    let use_fit = |fit: &Fit| {
        let store = store.clone();
        let fitting = fitting.clone();
        let fit = fit.clone();
        move |_| {
            store.dispatch(Action::UseFit(fit.clone()));
            fitting.set(false);
        }
    };
    let unit = store.data.unit();
    let found = match &fits[*chosen] {
        Ok(fit) => html! {
            <>
                <p>{format!("Fitted to {} visits from {} customers to {} stores.", amount(fit.visits.round()), amount(fit.customers as f64), amount(fit.stores.len() as f64))}</p>
                {estimates(fit)}
                for note in &fit.notes { <p class="problem">{sentence(note)}</p> }
                <div class="fit-checks">{by_distance(fit, unit)}{most_wrong(fit)}</div>
                <button class="primary" onclick={use_fit(fit)}>{"Use the fitted rule"}</button>
            </>
        },
        Err(error) => html! {
            <p class="problem" role="alert">{sentence(&error.message())}</p>
        },
    };
    html! {
        <Dialog title="What the visits say" on_close={move |()| fitting.set(false)}>
            <div class="fit">
                <Segments label="The rule to fit" value={RULES[*chosen].0} options={RULES.to_vec()}
                    on_change={move |name: String| choose.set(usize::from(name == RULES[1].0))} />
                {found}
            </div>
        </Dialog>
    }
}
