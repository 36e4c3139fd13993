//! Form fields.

use web_sys::{FileList, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct NumberProps {
    pub label: AttrValue,
    /// The notation, after the plain words.
    #[prop_or_default]
    pub symbol: AttrValue,
    pub value: Option<f64>,
    /// If there is one, the field may be left empty.
    #[prop_or_default]
    pub placeholder: Option<AttrValue>,
    /// With a step of 1, the field takes only whole numbers from 0.
    #[prop_or(1.0)]
    pub step: f64,
    /// Adds buttons that step between `least` and this.
    #[prop_or_default]
    pub most: Option<usize>,
    #[prop_or(1)]
    pub least: usize,
    #[prop_or_default]
    pub disabled: bool,
    pub on_change: Callback<Option<f64>>,
}

/// Acts on each keystroke, and keeps half-typed text until the field is left.
#[function_component]
pub fn Number(props: &NumberProps) -> Html {
    let draft = use_state(|| None::<String>);
    let optional = props.placeholder.is_some();
    let whole = props.step == 1.0;
    let read = move |text: &str| match text.parse::<f64>() {
        Ok(number) => (!whole || (number >= 0.0 && number.fract() == 0.0)).then_some(Some(number)),
        Err(_) => (optional && text.is_empty()).then_some(None),
    };
    let oninput = {
        let draft = draft.setter();
        let on_change = props.on_change.clone();
        move |event: InputEvent| {
            let text = event.target_unchecked_into::<HtmlInputElement>().value();
            if let Some(value) = read(&text) {
                on_change.emit(value);
            }
            draft.set(Some(text));
        }
    };
    let stepper = |name: &'static str, word: &str, by: f64| {
        let next = props.value.unwrap_or(0.0) + by;
        let label = format!("{word} {}", props.label.to_lowercase());
        let most = props.most? as f64;
        let onclick = props.on_change.reform(move |_| Some(next.min(most)));
        Some(
            html! { <button class="icon" aria-label={label} disabled={next < props.least as f64 || (by > 0.0 && next > most)} {onclick}>{super::icons::icon(name)}</button> },
        )
    };
    let invalid = draft.as_deref().is_some_and(|text| read(text) != Some(props.value));
    let value =
        (*draft).clone().unwrap_or_else(|| props.value.map(|value| value.to_string()).unwrap_or_default());
    // Setting a number input's value while it holds half a number, such as "-", would wipe it.
    let value = (draft.is_none() || !value.is_empty()).then_some(value);
    html! {
        <div class={classes!("field", props.most.map(|_| "stepper"))}>
            <span aria-hidden="true">{&props.label}{" "}<i>{&props.symbol}</i></span>
            <div class="input">
                {stepper("minus", "Fewer", -1.0)}
                <input type="number" aria-label={&props.label} name={&props.symbol} step={props.step.to_string()} {value} placeholder={&props.placeholder}
                    aria-invalid={invalid.to_string()} disabled={props.disabled} {oninput} onblur={move |_| draft.set(None)} />
                {stepper("plus", "More", 1.0)}
            </div>
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct ChoiceProps {
    pub label: AttrValue,
    /// Each option's value and text.
    pub options: Vec<(&'static str, &'static str)>,
    pub value: AttrValue,
    #[prop_or_default]
    pub disabled: bool,
    pub on_change: Callback<String>,
}

#[function_component]
pub fn Select(props: &ChoiceProps) -> Html {
    let node = use_node_ref();
    // Once a user has chosen, the `selected` attribute no longer moves the choice.
    use_effect({
        let node = node.clone();
        let value = props.value.clone();
        move || {
            if let Some(select) = node.cast::<HtmlSelectElement>() {
                select.set_value(&value);
            }
        }
    });
    let onchange =
        props.on_change.reform(|event: Event| event.target_unchecked_into::<HtmlSelectElement>().value());
    html! {
        <div class="field">
            <span aria-hidden="true">{&props.label}</span>
            <select ref={node} aria-label={&props.label} disabled={props.disabled} {onchange}>
                for (value, text) in &props.options {
                    <option value={*value} selected={props.value == *value}>{*text}</option>
                }
            </select>
        </div>
    }
}

/// A few choices side by side.
#[function_component]
pub fn Segments(props: &ChoiceProps) -> Html {
    html! {
        <div class="segments" role="group" aria-label={&props.label}>
            for &(value, text) in &props.options {
                <button aria-pressed={(props.value == value).to_string()} onclick={props.on_change.reform(move |_| value.to_owned())}>{text}</button>
            }
        </div>
    }
}

pub fn switch(label: &'static str, is_on: bool, on_change: Callback<bool>) -> Html {
    html! { <label class="switch"><input type="checkbox" checked={is_on} onchange={on_change.reform(move |_| !is_on)} />{label}</label> }
}

/// It is invisible, and covers the label that it is put in.
pub fn file_input(on_open: Callback<Option<FileList>>) -> Html {
    let onchange = move |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        on_open.emit(input.files());
        // So that the same file, mended, can be opened again.
        input.set_value("");
    };
    html! { <input type="file" multiple=true {onchange} /> }
}
