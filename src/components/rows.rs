//! Boxes to tick for the values of a table's columns, which choose the rows that are read.

use foothold::{Condition, Input, Preview};
use yew::prelude::*;

use super::columns::reference;
use crate::import::Importer;

fn unticked(input: &Input, column: usize) -> Vec<String> {
    let condition = input.conditions.iter().find(|condition| condition.column == reference(column));
    condition.map(|condition| condition.values.clone()).unwrap_or_default()
}

fn toggle(input: &mut Input, column: usize, value: &str) {
    let mut values = unticked(input, column);
    match values.iter().position(|other| other == value) {
        Some(place) => drop(values.remove(place)),
        None => values.push(value.to_owned()),
    }
    input.conditions.retain(|condition| condition.column != reference(column));
    if !values.is_empty() {
        input.conditions.push(Condition::excluding(reference(column), values));
    }
}

/// A group of boxes for each column that has only a few different values.
pub fn row_choices(importer: &Importer, index: usize, input: &Input, preview: &Preview) -> Html {
    let tick_box = |column: usize, (value, rows): &(String, usize)| {
        let toggled = value.clone();
        let onchange =
            importer.change(move |import, _| toggle(&mut import.files[index].input, column, &toggled));
        let shown = if value.is_empty() { "(blank)" } else { value };
        html! {
            <label><input type="checkbox" checked={!unticked(input, column).contains(value)} {onchange} />{format!(" {shown} ({rows})")}</label>
        }
    };
    let columns: Vec<_> =
        preview.values.iter().enumerate().filter(|(_, values)| !values.is_empty()).collect();
    html! {
        if !columns.is_empty() {
            <details class="row-choices">
                <summary>{"Choose rows"}</summary>
                for (column, values) in columns {
                    <fieldset>
                        <legend>{&preview.headings[column]}</legend>
                        {for values.iter().map(|value| tick_box(column, value))}
                    </fieldset>
                }
            </details>
        }
    }
}
