//! The settings that are folded away.

use foothold::{Link, Outside, Rule, Settings};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use crate::state::{Action, Store, configure, on};
use crate::widgets::{Menu, Number, Select, switch};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
}

#[function_component]
pub fn Advanced(Props { store }: &Props) -> Html {
    let settings = &store.settings;
    let kernel = &store.settings.kernel;
    let count = |label: &'static str,
                 value: Option<usize>,
                 placeholder: Option<&'static str>,
                 set: fn(&mut Settings, Option<usize>)| {
        let on_change = configure(store, move |settings, value: Option<f64>| {
            set(settings, value.map(|count| count as usize))
        });
        html! { <Number {label} value={value.map(|count| count as f64)} placeholder={placeholder.map(AttrValue::Static)} {on_change} /> }
    };
    let set_engine =
        configure(store, |settings, name: String| settings.engine = name.parse().unwrap_or_default());
    html! {
        <Menu label="Advanced" icon="settings">
            <div>
                if let Some(obstacle) = store.obstacle_to_swapping() && !settings.swap {
                    <p class="aside">{obstacle}</p>
                } else {
                    {switch("Swap the firms: the other one moves first", settings.swap, configure(store, |settings, is_on| settings.swap = is_on))}
                }
                if settings.rule.is_proportional() {
                    {switch("The follower can't open where the leader does", settings.exclusive, configure(store, |settings, is_on| settings.exclusive = is_on))}
                }
            </div>
            <div class="pairs">
                <Number label="Time limit, seconds" step=0.5 value={settings.time_limit} placeholder="none" on_change={configure(store, |settings, seconds| settings.time_limit = seconds)} />
                <Number label="Stop at a gap of, in points" step=0.1 value={settings.gap} placeholder="none" on_change={configure(store, |settings, points| settings.gap = points)} />
                <Number label="Random seed" value={settings.seed as f64} on_change={configure(store, |settings, seed: Option<f64>| settings.seed = seed.unwrap_or(1.0) as u64)} />
                {count("Cores, for exact search", Some(settings.threads), None, |settings, threads| settings.threads = threads.unwrap_or(1))}
                {count("Iteration limit", settings.max_iterations, Some("usual"), |settings, limit| settings.max_iterations = limit)}
                <Select label="Engine" value={settings.engine.name()} options={vec![("search", "Tree search"), ("mip", "MIP (small maps)")]} on_change={set_engine} />
                if let Rule::SShaped { alpha, beta } = settings.rule {
                    <Number label="S-curve's upper width" symbol="β" step=0.05 value={beta}
                        on_change={configure(store, move |settings, beta: Option<f64>| settings.rule = Rule::SShaped { alpha, beta: beta.unwrap_or(alpha) })} />
                }
                if let Rule::Huff { lambda, offset } = settings.rule {
                    <Number label="Added to every distance" step=0.1 value={offset}
                        on_change={configure(store, move |settings, offset: Option<f64>| settings.rule = Rule::Huff { lambda, offset: offset.unwrap_or(1.0) })} />
                }
                if settings.rule.is_proportional() {
                    <Number label="How much size counts" symbol="G" step=0.1 value={settings.size_power}
                        on_change={configure(store, |settings, power: Option<f64>| settings.size_power = power.unwrap_or(1.0))} />
                }
                if !settings.swap {
                <Number label="Stay at home beyond distance" step=0.5 value={settings.outside.map(|outside| outside.distance)} placeholder="nobody stays"
                    on_change={configure(store, |settings, distance: Option<f64>| settings.outside = distance.map(|distance| {
                        let mut outside = settings.outside.unwrap_or(Outside::at(distance));
                        outside.distance = distance;
                        outside
                }))} />
                }
                if let Some(outside) = settings.outside && settings.rule.is_proportional() {
                    <Number label="Home's attractiveness" step=0.5 value={outside.attractiveness} placeholder="the median site"
                        on_change={configure(store, |settings, size| if let Some(outside) = &mut settings.outside { outside.attractiveness = size })} />
                }
            </div>
            <label class="field"><span>{"A note beside the map, which links keep"}</span>
                <textarea rows="2" maxlength={Link::MAX_NOTE_LENGTH.to_string()} value={store.note.clone()} placeholder="A question for your class, or a remark"
                    oninput={on(store, |_, event: InputEvent| Action::Note(event.target_unchecked_into::<HtmlTextAreaElement>().value()))} />
            </label>
            <h2>{"Kernel search"}</h2>
            <div class="pairs">
                {count("Kernel size", kernel.size, Some("automatic"), |settings, size| settings.kernel.size = size)}
                {count("Bucket size", kernel.bucket_size, Some("as the kernel"), |settings, size| settings.kernel.bucket_size = size)}
                {count("Buckets tried", Some(kernel.buckets), None, |settings, buckets| settings.kernel.buckets = buckets.unwrap_or(0))}
                {count("Times unused before a site leaves", Some(kernel.drop_after), None, |settings, passes| settings.kernel.drop_after = passes.unwrap_or(1))}
                <Select label="Bucket order" value={kernel.order.name()} options={vec![("reduced-cost", "Reduced cost"), ("marginal-gain", "Marginal gain"), ("random", "Random")]}
                    on_change={configure(store, |settings, name: String| settings.kernel.order = name.parse().unwrap_or_default())} />
            </div>
        </Menu>
    }
}
