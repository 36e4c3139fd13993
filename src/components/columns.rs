//! A preview of one table, where its columns and its format can be chosen.

use foothold::{Columns, Field, Format, Input, Preview};
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::import::Importer;
use crate::widgets::Select;

const ENCODINGS: [&str; 8] = [
    "utf-8",
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "windows-1254",
    "macintosh",
    "shift_jis",
    "gbk",
];

/// Every column as the preview has it, but for one.
fn columns_with(preview: &Preview, changed: usize, field: Option<Field>) -> Columns {
    let mut columns = Columns::default();
    // That a status means nothing is for the user to say, and for no other change to imply.
    let is_implied =
        |field: &&Field| **field != Field::Status || preview.fields.contains(&Some(Field::Status));
    for &field in Field::ALL.iter().filter(is_implied) {
        columns.set(field, "-");
    }
    let kept = preview
        .fields
        .iter()
        .enumerate()
        .filter(|(column, _)| *column != changed)
        .map(|(column, field)| (column, *field));
    for (column, field) in kept.chain([(changed, field)]) {
        if let Some(field) = field {
            columns.set(field, reference(column));
        }
    }
    columns
}

fn with_automatic<T: Copy>(
    text: &'static str,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Vec<(&'static str, &'static str)> {
    [("", text)].into_iter().chain(all.iter().map(|&value| (name(value), name(value)))).collect()
}

/// The pickers for one of the importer's files. One that is no table has only its format and encoding.
pub fn pickers(importer: &Importer, index: usize, file: &foothold::File, preview: Option<&Preview>) -> Html {
    let change = |change: fn(&mut Input, String)| {
        importer.change(move |import, value| change(&mut import.files[index].input, value))
    };
    let picker = |preview: &Preview, column: usize| {
        let heading = &preview.headings[column];
        let known = preview.clone();
        let label = if heading.is_empty() { format!("Column {}", column + 1) } else { heading.clone() };
        let on_change = importer.change(move |import, name: String| {
            import.files[index].input.columns = columns_with(&known, column, name.parse().ok())
        });
        html! { <th scope="col"><Select {label} value={preview.fields[column].map_or("", Field::name)} options={with_automatic("—", Field::ALL, Field::name)} {on_change} /></th> }
    };
    let input = &file.input;
    let set_crs = change(|input, code| input.crs = Some(code).filter(|code| !code.is_empty()));
    let has_plain_axes = preview.is_some_and(|preview| preview.fields.contains(&Some(Field::X)));
    let set_sheet = change(|input, name| input.sheet = Some(name).filter(|name| !name.is_empty()));
    html! {
        <>
            if let Some(preview) = preview {
                <div class="scroll" tabindex="0">
                    <table class="preview">
                        <thead><tr>{for (0..preview.headings.len()).map(|column| picker(preview, column))}</tr></thead>
                        <tbody>for row in &preview.rows { <tr>for cell in row { <td>{cell}</td> }</tr> }</tbody>
                    </table>
                </div>
            }
            <div class="row">
                <Select label="Format" value={input.format.map_or("", Format::name)} options={with_automatic("from the content", Format::ALL, Format::name)}
                    on_change={change(|input, name| input.format = name.parse().ok())} />
                <Select label="Decimal mark" value={input.decimal.map_or("", |mark| mark.name())} options={vec![("", "from the cells"), ("point", "1,234.5"), ("comma", "1.234,5")]}
                    on_change={change(|input, name| input.decimal = name.parse().ok())} />
                <Select label="Encoding" value={input.encoding.clone().unwrap_or_default()} options={with_automatic("from the bytes", &ENCODINGS, |name| name)}
                    on_change={change(|input, name| input.encoding = Some(name).filter(|name| !name.is_empty()))} />
                if has_plain_axes {
                    <label class="field"><span>{"EPSG code of x and y"}</span>
                        <input value={input.crs.clone().unwrap_or_default()} placeholder="as the file says"
                            onchange={set_crs.reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().value())} />
                    </label>
                }
                if file.is_packed() {
                    <label class="field"><span>{"Sheet, by name or number"}</span>
                        <input value={input.sheet.clone().unwrap_or_default()} placeholder="the first table"
                            onchange={set_sheet.reform(|event: Event| event.target_unchecked_into::<HtmlInputElement>().value())} />
                    </label>
                }
            </div>
        </>
    }
}

/// How the reader is told a column, whatever its heading.
pub(super) fn reference(column: usize) -> String {
    format!("#{}", column + 1)
}
