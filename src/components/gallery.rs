//! Ways to start: an example, the generator, pasted cells, or a blank map.

use foothold::{Example, Generator, Instance, Map, Metric, Settings, Shape, Source};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::stored::Stored;
use crate::data::Data;
use crate::state::{Action, Store};
use crate::widgets::{Dialog, Number, Select};
use crate::wording::sentence;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    pub paste: Callback<String>,
    pub on_close: Callback<()>,
}

fn thumbnail(example: &Example) -> Html {
    let instance = example.instance();
    let map = Map::new(&instance);
    let [low, high] = map.bounds();
    let total = instance.total_demand();
    let scale = (136.0 / (high[0] - low[0])).min(62.0 / (high[1] - low[1]));
    let dot = |(at, point): (&[f64; 2], &foothold::Point)| {
        let [x, y] = [0, 1].map(|axis| (at[axis] - (low[axis] + high[axis]) / 2.0) * scale);
        html! { <circle cx={format!("{x:.1}")} cy={format!("{:.1}", -y)} r={format!("{:.1}", (13.0 * (point.weight / total).sqrt()).max(0.7))} /> }
    };
    html! { <svg viewBox="-80 -40 160 80" aria-hidden="true">{for map.positions().iter().zip(instance.points()).map(dot)}</svg> }
}

#[function_component]
pub fn Gallery(Props { store, paste, on_close }: &Props) -> Html {
    let generator = use_state(Generator::default);
    let error = use_state(|| None);
    let cells = use_node_ref();
    let thumbnails = use_memo((), |()| Example::all().iter().map(thumbnail).collect::<Vec<_>>());
    let open = Callback::from({
        let store = store.clone();
        let on_close = on_close.clone();
        let error = error.setter();
        move |(data, stores): (foothold::Result<Data>, Option<Settings>)| match data {
            Ok(data) => {
                store.dispatch(Action::Open(data, stores));
                on_close.emit(());
            }
            Err(cause) => error.set(Some(sentence(&cause.to_string()))),
        }
    });
    let change = |change: fn(&mut Generator, f64)| {
        let generator = generator.clone();
        Callback::from(move |value: Option<f64>| {
            let mut changed = *generator;
            change(&mut changed, value.unwrap_or(0.0));
            generator.set(changed);
        })
    };
    let set_shape =
        change(|generator, index| generator.shape = Shape::ALL[index as usize]).reform(|name: String| {
            Shape::ALL.iter().position(|shape| shape.name() == name).map(|index| index as f64)
        });
    let read_cells = {
        let cells = cells.clone();
        let paste = paste.clone();
        let on_close = on_close.clone();
        move |_| {
            paste.emit(cells.cast::<HtmlTextAreaElement>().map(|cells| cells.value()).unwrap_or_default());
            on_close.emit(());
        }
    };
    let made = *generator;
    let blank = || Instance::new("my map", Vec::new(), Metric::Euclidean).map(Data::new);
    html! {
        <Dialog title="Start from an example" {on_close}>
            <div class="gallery">
                for (example, thumbnail) in Example::all().iter().zip(thumbnails.iter()) {
                    <button onclick={open.reform(move |_| (Data::from_source(Source::Example(example)), Some(example.settings())))}>
                        {thumbnail.clone()}<strong>{example.title}</strong><span>{example.lesson}</span>
                    </button>
                }
            </div>
            <h3>{"Or generate places"}</h3>
            <div class="row">
                <Select label="Spread" value={made.shape.name()} options={Shape::ALL.iter().map(|shape| (shape.name(), shape.name())).collect::<Vec<_>>()} on_change={set_shape} />
                <Number label="Customers" value={made.customers as f64} on_change={change(|generator, count| generator.customers = count as usize)} />
                <Number label="Separate sites" placeholder="none" value={(made.sites > 0).then_some(made.sites as f64)} on_change={change(|generator, count| generator.sites = count as usize)} />
                <Number label="Largest demand" value={f64::from(made.max_weight)} on_change={change(|generator, weight| generator.max_weight = weight as u32)} />
                <Number label="Generator's seed" value={made.seed as f64} on_change={change(|generator, seed| generator.seed = seed as u64)} />
                <button class="primary" onclick={open.reform(move |_| (Data::from_source(Source::Generated(made)), None))}>{"Generate"}</button>
            </div>
            if let Some(error) = &*error {
                <p class="problem" role="alert">{error}</p>
            }
            <h3>{"Or use your own"}</h3>
            <div class="row">
                <textarea ref={cells} rows="2" aria-label="Cells from a spreadsheet" placeholder="Paste cells here: name, x and y (or lon and lat), and population" />
                <button onclick={read_cells}>{"Read the cells"}</button>
                <button onclick={open.reform(move |_| (blank(), Some(Settings::new(1, 1))))}>{"Draw on a blank map"}</button>
            </div>
            <Stored store={store.clone()} on_open={on_close} />
        </Dialog>
    }
}
